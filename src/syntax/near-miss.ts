// Lines that were meant as "key: value", and that Flink does not read as one.
import type { Pair } from "./entries.js";

function whySkipped(separator: string, value: string): string {
  if (!value) return "it has no value";
  if (separator.includes("：")) return "its colon is a full-width one";
  if (separator.includes("=")) return 'it has "=" in place of ": "';
  if (!separator.includes(":")) return "it has no colon";
  return separator.endsWith(":")
    ? "it has no space after the colon"
    : "the character after its colon is not a plain space";
}

/** What a line seems meant to set, and why it would not, if its separator is at fault. */
export function nearMiss(line: string): (Pair & { reason: string }) | undefined {
  const [, key, separator = "", value = ""] =
    /^\s*(?:-D)?["']?([\w.-]+)["']?(\s*[:=\uff1a]\s*|\s+)(.*)$/.exec(line) ?? [];
  return key === undefined ? undefined : { key, value, reason: whySkipped(separator, value) };
}
