// Which options each release reads. The data is generated: see conformance/catalogue.ts.
import { memoised } from "../memoised.js";
import data from "./data/options.json" with { type: "json" };
import { RELEASE_LINES, type Version } from "./versions.js";

export interface FlinkOption {
  key: string;
  type: string;
  deprecated: boolean;
  /** The keys that Flink tries, in order, when `key` is not set. */
  fallbacks: string[];
}

/** What a release makes of a key that some release has read. */
export type Fate =
  | { kind: "read"; as: FlinkOption | undefined }
  | { kind: "replaced"; by: FlinkOption[] }
  | { kind: "dropped"; since: string }
  | { kind: "unknown" };

/** An option over a run of releases, given as indexes into RELEASES. */
interface Span {
  first: number;
  last: number;
  option: FlinkOption;
  /** The fallback keys that are marked as deprecated. */
  replaces: string[];
}

/** All that the catalogue says of one key. */
interface Facts {
  known: boolean;
  own: Span[];
  /** The spans of the options that fall back on it. */
  uses: Span[];
  /** By release. */
  fates: Fate[];
}

const UNKNOWN: Fate = { kind: "unknown" };

/** The words of the rows that start with a key. The rows are sorted text, so that a short run parses only a few. */
function rowsOf(rows: readonly string[], key: string): string[][] {
  if (key.includes(" ")) return [];
  let low = 0;
  for (let high = rows.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((rows[middle] ?? "") < key) low = middle + 1;
    else high = middle;
  }
  const found: string[][] = [];
  for (let row = rows[low]; row?.[key.length] === " " && row.startsWith(key); row = rows[++low])
    found.push(row.split(" "));
  return found;
}

/**
 * A row of `options` is "key first last type fallback...", with the fallback keys in order of precedence. A "!" after
 * the type or a fallback key marks it as deprecated.
 */
function spansOf(name: string): Span[] {
  const bare = (word: string) => word.replace("!", "");
  return rowsOf(data.options, name).map(([key = "", first, last, type = "", ...fallbacks]) => ({
    first: Number(first),
    last: Number(last),
    option: { key, type: bare(type), deprecated: type.endsWith("!"), fallbacks: fallbacks.map(bare) },
    replaces: fallbacks.filter((word) => word.endsWith("!")).map(bare),
  }));
}

/** A row of `aliases` is "fallback key". */
const factsOf = memoised((key: string): Facts => {
  const own = spansOf(key);
  const uses = rowsOf(data.aliases, key)
    .flatMap(([, user = ""]) => spansOf(user))
    .filter(({ option }) => option.fallbacks.includes(key));
  return { known: own.length + uses.length > 0, own, uses, fates: [] };
});

function covers({ first, last }: Span, release: number): boolean {
  return first <= release && release <= last;
}

function optionAt(key: string, release: number): FlinkOption | undefined {
  return factsOf(key).own.find((span) => covers(span, release))?.option;
}

export function optionOn(key: string, version: Version): FlinkOption | undefined {
  return optionAt(key, version.release);
}

/** Whether any release has read the key. */
export function isFlinkKey(key: string): boolean {
  return factsOf(key).known;
}

export function flinkKeys(): string[] {
  return [...new Set([...data.options, ...data.aliases].map((row) => row.slice(0, row.indexOf(" "))))].sort();
}

/** The options that took over from a key in one release. A key that is an option in its own right has none. */
function heirs(key: string, release: number): FlinkOption[] {
  const own = optionAt(key, release);
  if (own && !own.deprecated) return [];
  const uses = factsOf(key).uses.filter((use) => use.option.key !== key && covers(use, release));
  // An option that merely falls back on the key goes on falling back on its replacement.
  const replacing = uses.filter((use) => use.replaces.includes(key));
  return (replacing.length > 0 || own ? replacing : uses).map((use) => use.option);
}

function fateAt(key: string, release: number): Fate {
  const by = heirs(key, release);
  if (by.length > 0) return { kind: "replaced", by };
  const { own, uses } = factsOf(key);
  const spans = [...own, ...uses];
  if (spans.some((span) => covers(span, release))) return { kind: "read", as: optionAt(key, release) };
  const last = Math.max(...spans.map((span) => span.last));
  if (last < 0 || last > release) return UNKNOWN;
  // The key is gone, but what replaced it may live on, perhaps under a third name.
  const chained = heirs(key, last).flatMap((heir) => {
    const fate = fateAt(heir.key, release);
    return fate.kind === "replaced" ? fate.by : (optionAt(heir.key, release) ?? []);
  });
  return chained.length > 0
    ? { kind: "replaced", by: chained }
    : { kind: "dropped", since: RELEASE_LINES[last + 1] ?? "" };
}

export function fateOf(key: string, { release }: Version): Fate {
  const { known, fates } = factsOf(key);
  if (!known) return UNKNOWN;
  fates[release] ??= fateAt(key, release);
  return fates[release];
}
