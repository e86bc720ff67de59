// `rules`, for people.
import { FINDINGS, isFindingId, meaningOf } from "../findings.js";
import { fateOf } from "../flink/catalogue.js";
import { lineOf, RELEASES, version } from "../flink/versions.js";
import { SYMPTOMS, symptomsNamed } from "../logs/symptoms.js";
import { RULES, type Rule, rulesNamed } from "../rules/table.js";
import { SEVERITY_STYLE, Terminal } from "./terminal.js";

const plain = (markdown: string) => markdown.replaceAll("`", "");

function showRule(terminal: Terminal, { id, keys, since, result, why }: Rule): void {
  terminal.line(id, "bold");
  const fields = { Applies: keys.join(", "), Result: result, Targets: `${since} and later`, Why: why };
  for (const [label, text] of Object.entries(fields)) {
    if (text) terminal.paragraph(plain(text), { lead: `  ${label.padEnd(9)}`, indent: " ".repeat(11) });
  }
}

/** What the releases have made of an option, a line for each change. */
function history(key: string): string[] {
  const fates = RELEASES.map((release) => {
    const fate = fateOf(key, version(release));
    const words = { read: "read", dropped: "no longer read", unknown: "" };
    return {
      line: lineOf(release),
      text:
        fate.kind === "replaced"
          ? `replaced by ${fate.by.map((option) => option.key).join(" and ")}`
          : words[fate.kind],
    };
  });
  return fates
    .filter(({ text }) => text)
    .filter(({ text }, index, known) => text !== known[index - 1]?.text)
    .map(({ line, text }) => `from ${line}: ${text}`);
}

/** The whole table, or all that is known under one rule id, finding id or key. Undefined if nothing is. */
export function renderRules(name: string | undefined, color: boolean, width: number): string | undefined {
  const terminal = new Terminal(color, width);
  if (name === undefined) {
    terminal.line("Rules", "bold");
    for (const { id, keys, result } of RULES) {
      terminal.paragraph(plain(keys.length > 0 ? `${keys.join(", ")} → ${result}` : result), {
        lead: id.padEnd(26),
        indent: " ".repeat(26),
        style: "cyan",
      });
    }
    terminal.gap();
    terminal.line("Findings", "bold");
    for (const severity of ["error", "warning", "info"] as const) {
      const ids = Object.entries(FINDINGS)
        .filter(([, [own]]) => own === severity)
        .map(([id]) => id);
      terminal.paragraph(ids.join(", "), {
        lead: severity.padEnd(9),
        indent: " ".repeat(9),
        style: SEVERITY_STYLE[severity],
      });
    }
    terminal.gap();
    terminal.line("Symptoms", "bold");
    terminal.paragraph(SYMPTOMS.map(({ id }) => id).join(", "));
    terminal.gap();
    terminal.paragraph(
      '"flink-migrate rules NAME" describes a rule, a finding, a symptom, a Flink key or the text of an error.',
      { style: "dim" },
    );
    return terminal.toString();
  }
  const rules = rulesNamed(name);
  for (const rule of rules) showRule(terminal, rule);
  if (isFindingId(name)) {
    const [severity] = FINDINGS[name];
    terminal.gap();
    terminal.paragraph(plain(meaningOf(name)), {
      lead: `${severity} ${name}  `,
      indent: "  ",
      style: SEVERITY_STYLE[severity],
    });
  }
  const symptoms = symptomsNamed(name);
  for (const { id, example, cure } of symptoms) {
    terminal.gap();
    terminal.line(`symptom ${id}`, "bold");
    for (const [label, text] of Object.entries({
      Reads: example,
      Cure: `${cure} "flink-migrate diagnose LOG" gives the figures.`,
    }))
      terminal.paragraph(plain(text), { lead: `  ${label.padEnd(9)}`, indent: " ".repeat(11) });
  }
  const changes = rules.length > 0 ? [] : history(name);
  if (changes.length > 0) terminal.line(name, "bold");
  for (const change of changes) terminal.paragraph(change, { lead: "  ", indent: "    " });
  return rules.length + changes.length + symptoms.length > 0 || isFindingId(name) ? terminal.toString() : undefined;
}
