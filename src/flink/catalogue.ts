// Which options each release reads. The data is generated: see conformance/catalogue.ts.
import { memoised } from "../memoised.js";
import data from "./data/options.json" with { type: "json" };
import { covers, rowsOf, type Span, spanOf } from "./spans.js";
import { RELEASE_LINES, type Version } from "./versions.js";

export interface FlinkOption {
  key: string;
  /** The class of its value or of its items, in lower case: "integer", "duration", "memorysize", "enum", "map". */
  type: string;
  list: boolean;
  deprecated: boolean;
  /** The keys that Flink tries, in order, when `key` is not set. */
  fallbacks: string[];
  /** Those of them that are marked as deprecated. */
  replaces: string[];
  /** An enum's. */
  values: string[];
  /** Empty where there is none, or it is longer than a number or a word. */
  defaultValue: string;
}

/** What a release makes of a key that some release has read. */
export type Fate =
  | { kind: "read"; as: FlinkOption | undefined }
  | { kind: "replaced"; by: FlinkOption[]; stillRead: boolean }
  | { kind: "dropped"; since: string }
  | { kind: "unknown" };

/** All that the catalogue says of one key. */
interface Facts {
  own: Span<FlinkOption>[];
  /** The spans of the options that fall back on it. */
  uses: Span<FlinkOption>[];
  /** By release. */
  fates: Fate[];
}

/** Options that Flink renamed without keeping the old key as an alias. */
const SUCCESSORS: ReadonlyMap<string, string> = new Map([
  ["execution.async-state.buffer-size", "execution.async-state.active-buffer-size"],
  ["execution.async-state.buffer-timeout", "execution.async-state.active-buffer-timeout"],
  ["execution.async-state.in-flight-records-limit", "execution.async-state.total-buffer-size"],
  ["sql-client.display.max-column-width", "table.display.max-column-width"],
  ["table.exec.deduplicate.mini-batch.compact-changes", "table.exec.deduplicate.mini-batch.compact-changes-enabled"],
  ["table.exec.insert-and-updateafter-sensitive", "table.exec.deduplicate.insert-update-after-sensitive-enabled"],
  ["table.exec.topn.cache-size", "table.exec.rank.topn-cache-size"],
  ["taskmanager.network.bounded-blocking-subpartition-type", "taskmanager.network.blocking-shuffle.type"],
]);

/** After its releases, a row of `options` has the type, fallback keys, values and default. "!" marks what is deprecated. */
function spansOf(key: string): Span<FlinkOption>[] {
  const read = ([type = "", fallbacks = "", values = "", defaultValue = ""]: string[]): FlinkOption => ({
    key,
    type: type.replace(/\W+$/, ""),
    list: type.includes("[]"),
    deprecated: type.endsWith("!"),
    fallbacks: fallbacks.match(/[^ !]+/g) ?? [],
    replaces: fallbacks.match(/[^ !]+(?=!)/g) ?? [],
    values: values.match(/[^|]+/g) ?? [],
    defaultValue,
  });
  return rowsOf(data.options, key).map((row) => spanOf(row, read));
}

/** A row of `aliases` is a fallback key and the key of its option. */
const factsOf = memoised((key: string): Facts => {
  const uses = rowsOf(data.aliases, key)
    .flatMap(([user = ""]) => spansOf(user))
    .filter(({ facts }) => facts.fallbacks.includes(key));
  return { own: spansOf(key), uses, fates: [] };
});

function optionAt(key: string, release: number): FlinkOption | undefined {
  return factsOf(key).own.find((span) => covers(span, release))?.facts;
}

export function optionOn(key: string, version: Version): FlinkOption | undefined {
  return optionAt(key, version.release);
}

/** The option as the first release to have it declared it. */
export function firstDeclared(key: string): FlinkOption | undefined {
  return factsOf(key).own[0]?.facts;
}

/** Whether any release has read the key. */
export function isFlinkKey(key: string): boolean {
  const { own, uses } = factsOf(key);
  return own.length + uses.length > 0;
}

export function flinkKeys(): string[] {
  return [...new Set([...data.options, ...data.aliases].map((row) => row.slice(0, row.indexOf("\t"))))].sort();
}

/** The options that took over from a key in one release. A key that is an option in its own right has none. */
function heirs(key: string, release: number): FlinkOption[] {
  const own = optionAt(key, release);
  if (own && !own.deprecated) return [];
  const users = factsOf(key)
    .uses.filter((use) => use.facts.key !== key && covers(use, release))
    .map((use) => use.facts);
  // An option that merely falls back on the key goes on falling back on its replacement.
  const replacing = users.filter((user) => user.replaces.includes(key));
  return replacing.length > 0 || own ? replacing : users;
}

function fateAt(key: string, release: number): Fate {
  const by = heirs(key, release);
  if (by.length > 0) return { kind: "replaced", by, stillRead: true };
  const { own, uses } = factsOf(key);
  const spans = [...own, ...uses];
  if (spans.some((span) => covers(span, release))) return { kind: "read", as: optionAt(key, release) };
  const last = Math.max(...spans.map((span) => span.last));
  if (last < 0 || last > release) return { kind: "unknown" };
  // The key is gone, but what replaced it may live on, perhaps under a third name.
  const successors = [...heirs(key, last).map((heir) => heir.key), SUCCESSORS.get(key) ?? []].flat();
  const chained = successors.flatMap((successor) => {
    const fate = fateAt(successor, release);
    return fate.kind === "replaced" ? fate.by : (optionAt(successor, release) ?? []);
  });
  return chained.length > 0
    ? { kind: "replaced", by: chained, stillRead: false }
    : { kind: "dropped", since: RELEASE_LINES[last + 1] ?? "" };
}

export function fateOf(key: string, { release }: Version): Fate {
  const { fates } = factsOf(key);
  fates[release] ??= fateAt(key, release);
  return fates[release];
}

/** The option through which a release reads a key, if it reads it. */
export function readerOf(key: string, version: Version): FlinkOption | undefined {
  const fate = fateOf(key, version);
  if (fate.kind === "read") return fate.as;
  if (fate.kind !== "replaced" || !fate.stillRead) return undefined;
  // Of several, one that takes any text refuses nothing.
  return fate.by.find(({ type }) => type !== "string") ?? fate.by[0];
}

/** The name that a release has for a key. */
export function currentName(key: string, version: Version): string {
  const fate = fateOf(key, version);
  return fate.kind === "replaced" ? (fate.by[0]?.key ?? key) : key;
}
