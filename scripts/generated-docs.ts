// The parts of the docs that come from the program: the output of each console block, and the reference tables.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { FINDINGS, type FindingId, meaningOf } from "../src/findings.js";
import { RELEASES } from "../src/flink/versions.js";
import { SYMPTOMS } from "../src/logs/symptoms.js";
import { RULES } from "../src/rules/table.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export const PAGES = [
  "README.md",
  "MIGRATION.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const code = (text: string) => `\`${text}\``;

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

const SECTIONS: Record<string, string> = {
  rules: table(
    ["Rule", "Key", "From target", "Becomes", "Why"],
    RULES.map(({ id, keys, since, result, why }) => [code(id), keys.map(code).join(", "), since, result, why]),
  ),
  findings: table(
    ["Finding", "Severity", "Meaning"],
    Object.entries(FINDINGS).map(([id, [severity]]) => [code(id), severity, meaningOf(id as FindingId)]),
  ),
  symptoms: table(
    ["Symptom", "The log says", "What `diagnose` proposes"],
    SYMPTOMS.map(({ id, example, cure }) => [code(id), code(example), cure]),
  ),
  releases: `${RELEASES.join(", ")}.\n`,
};

/** A console block is one command, run from the top of the repository by the built program. */
function outputOf(command: string): string {
  const args = command.replace(/^flink-migrate /, "bin/flink-migrate.cjs ").split(" ");
  const { stdout, stderr, error } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  if (error || stderr) throw new Error(`${command}: ${error?.message ?? stderr}`);
  return stdout;
}

/** A page as it should be. */
export function regenerated(page: string): string {
  return readFileSync(join(ROOT, page), "utf8")
    .replace(/(?<=^```console\n)\$ (.*)\n[\s\S]*?(?=^```$)/gm, (_, command) => `$ ${command}\n${outputOf(command)}`)
    .replace(/^(<!-- generated: (\w+) -->\n)[\s\S]*?(?=^<!-- end -->)/gm, (_, start, name) => {
      if (!SECTIONS[name]) throw new Error(`${page}: there is no generated section "${name}".`);
      return start + SECTIONS[name];
    });
}
