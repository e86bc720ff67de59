// Workflow commands, which GitHub Actions shows as annotations.
import { annotationsOf } from "./annotations.js";
import { eachFile, type ReportContext, type Reporter } from "./report.js";
import { headline } from "./summary.js";
import { printable } from "./terminal.js";

const COMMAND = { error: "error", warning: "warning", info: "notice" } as const;

const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

export function githubReporter({ out, details, check }: ReportContext): Reporter {
  return {
    group: eachFile((file) => {
      // An annotation on every migrated line would bury those that matter.
      for (const { severity, id, line, message } of annotationsOf(file, check)) {
        if (severity === "info" && !details) continue;
        out.write(
          `::${COMMAND[severity]} file=${escapeProperty(file.path)},line=${line},title=${id}::${escapeData(message)}\n`,
        );
      }
    }),
    end(summary) {
      out.write(`flink-migrate: ${headline(summary)}\n`);
    },
  };
}
