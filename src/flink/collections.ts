// Lists and maps within one value: "a;b" and "a:1,b:2", or YAML where the configuration is a config.yaml.
import { loadYaml } from "../parsers.js";
import { javaTrim } from "./java.js";

/** The items between delimiters, each of which may be in quotes. Undefined if the quoting is wrong. */
export function splitItems(text: string, delimiter: ";" | "," | ":"): string[] | undefined {
  const token = new RegExp(
    String.raw`\s*(?:(${delimiter})|'((?:''|[^'])*)'(?!')|"((?:""|[^"])*)"(?!")|([^\s'"][^${delimiter}]*))`,
    "y",
  );
  const items: string[] = [];
  let previous: "delimiter" | "item" | undefined;
  const end = text.trimEnd().length;
  while (token.lastIndex < end) {
    const [matched, separator, single, double, bare = ""] = token.exec(text) ?? [];
    if (matched === undefined || (!separator && previous === "item")) return undefined;
    if (!separator) items.push(single?.replaceAll("''", "'") ?? double?.replaceAll('""', '"') ?? javaTrim(bare));
    else if (previous === "delimiter") items.push("");
    previous = separator ? "delimiter" : "item";
  }
  return items;
}

/** A map as flink-conf.yaml spells it. Undefined if Flink refuses it. */
export function splitPairs(text: string): Map<string, string> | undefined {
  const items = splitItems(text, ",");
  const pairs = new Map<string, string>();
  for (const item of items ?? []) {
    const [key, value, ...more] = splitItems(item, ":") ?? [];
    if (key === undefined || value === undefined || more.length > 0 || pairs.has(key)) return undefined;
    pairs.set(key, value);
  }
  return items && pairs;
}

/** What YAML makes of a text that may be a collection: an array, a Map, or undefined. */
export function yamlCollection(text: string): unknown[] | Map<unknown, unknown> | undefined {
  if (!/^\s*[[{-]|:\s/.test(text)) return undefined;
  try {
    const value: unknown = loadYaml().parse(text, { mapAsMap: true, logLevel: "error" });
    return Array.isArray(value) || value instanceof Map ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Flink tries YAML first on a map from a config.yaml, and so misreads "a: 1,b:2". This is such a map spelt so that it
 * keeps its meaning, or undefined for one that needs no change.
 */
export function portableMap(text: string): string | undefined {
  const pairs = text.startsWith("{") ? undefined : splitPairs(text);
  if (!pairs || !(yamlCollection(text) instanceof Map)) return undefined;
  const quote = (item: string) => `'${item.replaceAll("'", "''")}'`;
  if ([...pairs].flat().every((item) => /^[^\s'",:]+(?: [^\s'",:]+)*$/.test(item)))
    return [...pairs].map((pair) => pair.join(":")).join(",");
  return `{${[...pairs].map((pair) => pair.map(quote).join(": ")).join(", ")}}`;
}
