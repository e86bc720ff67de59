// Workflow commands, which GitHub Actions shows as annotations.
import { annotationsOf, Shortlist } from "./annotations.js";
import { printable } from "./printable.js";
import { eachFile, type ReportContext, type Reporter } from "./report.js";
import { headline } from "./summary.js";

const COMMAND = { error: "error", warning: "warning", info: "notice" } as const;

const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);

/** GitHub shows this many of each severity for a step. */
const SHOWN = 10;

export function githubReporter({ out, details, check }: ReportContext): Reporter {
  const shortlist = new Shortlist<string>(SHOWN);
  return {
    group: eachFile((file) => {
      // An annotation on every migrated line would bury those that matter.
      for (const { severity, id, line, message } of annotationsOf(file, check)) {
        if (severity === "info" && !details) continue;
        shortlist.add(
          severity,
          () =>
            `::${COMMAND[severity]} file=${escapeProperty(file.path)},line=${line},title=${id}::${escapeData(message)}\n`,
        );
      }
    }),
    end(summary) {
      const { items, leftOut } = shortlist.take();
      out.write(`${items.join("")}${leftOut ? `${leftOut}\n` : ""}flink-migrate: ${headline(summary)}\n`);
    },
  };
}
