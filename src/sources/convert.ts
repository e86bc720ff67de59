// From flink-conf.yaml to config.yaml, line by line. Keys stay flat, so that one may be the prefix of another.
import { type Finding, finding } from "../findings.js";
import { readerOf } from "../flink/catalogue.js";
import { portableMap } from "../flink/collections.js";
import type { Version } from "../flink/versions.js";
import type { TextEdit } from "../syntax/edits.js";
import { effectiveEntries, type Pair } from "../syntax/entries.js";
import { FILLER, hasPlaceholder } from "../syntax/template.js";
import type { View } from "../syntax/view.js";
import { escapeUnprintable, isPlainString, quote, yamlScalar } from "../syntax/yaml/spelling.js";
import type { LineEntry, Lines } from "./flink-conf.js";

/** The value as config.yaml must have it. The old start scripts stripped the quotes around JVM options. */
export function understoodValue({ key, value }: Pair, target: Version): string {
  if (key.startsWith("env.java.opts")) return value.replace(/^"(.*)"$/, "$1");
  const option = readerOf(key, target);
  return (option?.type === "map" && !option.list && !hasPlaceholder(value) && portableMap(value)) || value;
}

/** A list option that looks like a YAML list was one item, and must not become several. */
export function readsAsYamlList({ key, value }: Pair, target: Version): boolean {
  return /^(?:\[.*\]|- .*)$/.test(value) && readerOf(key, target)?.list === true;
}

function convertValue(view: View, entry: LineEntry, target: Version): string {
  if (readsAsYamlList(entry, target))
    return `[${entry.value
      .split(";")
      .map((item) => quote(item.trim()))
      .join(", ")}]`;
  const value = understoodValue(entry, target);
  const tagged = view.masked.slice(entry.valueStart, entry.valueEnd).includes(FILLER);
  // Quotes within a tag belong to the template, and must not be doubled.
  if (tagged) return `'${value.replace(/(\{\{.*?\}\}|<%.*?%>)|'/g, (_, tag?: string) => tag ?? "''")}'`;
  return hasPlaceholder(value) ? quote(value) : yamlScalar(value);
}

/** `indent` is that of the block that holds the text, if any. */
export function convertLines(
  view: View,
  { entries }: Lines,
  target: Version,
  indent = "",
): { edits: TextEdit[]; findings: Finding[] } {
  const effective = effectiveEntries(entries);
  const byStart = new Map(entries.map((entry) => [view.lineAround(entry.keyStart).start, entry]));
  const edits: TextEdit[] = [];
  const findings: Finding[] = [];
  const refuse = (entry: LineEntry, why: string) =>
    findings.push(finding("cannot-rewrite", entry.line, `${entry.key} cannot be converted for config.yaml: ${why}`));

  const convertLine = (start: number, end: number): string => {
    const text = view.text.slice(start, end);
    const masked = view.masked.slice(start, end).trim();
    const entry = byStart.get(start);
    // Flink's YAML parser refuses a tab outside a value or comment.
    if (!entry && (masked === "" || masked.startsWith("#"))) {
      return escapeUnprintable(text.replace(/^[\0- ]+/, (space) => space.replace(/[^ ]/g, " ")));
    }
    const winner = entry && effective.get(entry.key);
    if (entry?.locked) refuse(entry, `${entry.locked}. Put the logic on lines of its own.`);
    else if (entry && entry !== winner && winner?.conditional && !entry.conditional) {
      refuse(
        entry,
        `line ${winner.line} may set it again, and config.yaml refuses duplicates. Put this line in an "else".`,
      );
    }
    if (!entry || (entry !== winner && !winner?.conditional)) return `${indent}# ${escapeUnprintable(text.trim())}`;
    const gap = view.text.slice(entry.keyStart + entry.key.length, entry.valueStart).replace(/[^ :]/g, " ");
    const rest = view.text.slice(entry.valueEnd, end).replace(/^[\0- ]+/, (space) => " ".repeat(space.length));
    const key = isPlainString(entry.key) || hasPlaceholder(entry.key) ? entry.key : quote(entry.key);
    return indent + key + gap + convertValue(view, entry, target) + escapeUnprintable(rest.replace(/^#/, " #"));
  };

  for (const lineStart of view.lineStarts) {
    const { start, end } = view.lineAround(lineStart);
    const text = convertLine(start, end);
    if (text !== view.text.slice(start, end)) edits.push(view.toFile({ start, end, text }));
  }
  return { edits, findings };
}

/** The name that a converted file takes. A name that is not Flink's own stays. */
export function convertedName(path: string): string {
  return path
    .replace(/(?<=^|[\\/])flink-conf(?=[-_.][^\\/]*$)/, "config")
    .replace(/(?<=(?:^|[\\/])config)\.yml$/, ".yaml");
}
