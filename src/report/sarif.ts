// SARIF 2.1.0, for code scanning.
import { FINDINGS } from "../findings.js";
import { RULES } from "../rules/table.js";
import { annotationsOf } from "./annotations.js";
import { eachFile, type ReportContext, type Reporter } from "./report.js";

const LEVEL = { error: "error", warning: "warning", info: "note" } as const;

export function sarifReporter({ out, version, check }: ReportContext): Reporter {
  const rule = (id: string, text: string, level: string) => ({
    id,
    shortDescription: { text },
    defaultConfiguration: { level },
  });
  const rules = [
    ...Object.entries(FINDINGS).map(([id, [severity, meaning]]) => rule(id, meaning, LEVEL[severity])),
    ...RULES.filter(({ id }) => !Object.hasOwn(FINDINGS, id)).map(({ id, why }) => rule(id, why, "warning")),
  ];
  const tool = JSON.stringify({ driver: { name: "flink-migrate", version, rules } });
  let start = `{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":${tool},"results":[`;
  let separator = "\n";
  return {
    group: eachFile((file) => {
      out.write(start);
      start = "";
      const uri = (file.path.startsWith("/") ? "file://" : "") + file.path.split("/").map(encodeURIComponent).join("/");
      for (const { id, severity, line, message } of annotationsOf(file, check)) {
        // In SARIF's plain text, brackets make a link and braces a placeholder.
        const text = message.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
        const locations = [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: line } } }];
        out.write(separator + JSON.stringify({ ruleId: id, level: LEVEL[severity], message: { text }, locations }));
        separator = ",\n";
      }
    }),
    end() {
      out.write("\n]}]}\n");
    },
  };
}
