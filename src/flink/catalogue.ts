// Which options each release reads. The data is generated: see conformance/catalogue.ts.
import data from "./data/options.json" with { type: "json" };
import { lineOf, RELEASES, type Version } from "./versions.js";

/**
 * An option over a run of releases, given as indexes into RELEASES. The fallback keys are comma-separated, in order
 * of precedence. A "!" after the type or a fallback key marks it as deprecated.
 */
export type Span = [first: number, last: number, type: string, fallbacks: string];

export interface FlinkOption {
  key: string;
  type: string;
  deprecated: boolean;
  /** The keys that Flink tries, in order, when `key` is not set. */
  fallbacks: string[];
}

/** What a release makes of a key that some release has read. */
export type Fate =
  { kind: "read" } | { kind: "replaced"; by: FlinkOption[] } | { kind: "dropped"; since: string } | { kind: "unknown" };

const SPANS = data as unknown as Record<string, Span[]>;
const LINES = RELEASES.map(lineOf);

interface Alias {
  key: string;
  span: Span;
  deprecated: boolean;
}

let aliasIndex: Map<string, Alias[]> | undefined;

function aliases(): Map<string, Alias[]> {
  if (aliasIndex) return aliasIndex;
  aliasIndex = new Map();
  for (const key in SPANS) {
    for (const span of SPANS[key] ?? []) {
      if (!span[3]) continue;
      for (const marked of span[3].split(",")) {
        const name = marked.replace("!", "");
        aliasIndex.set(name, [...(aliasIndex.get(name) ?? []), { key, span, deprecated: name !== marked }]);
      }
    }
  }
  return aliasIndex;
}

function spansOf(key: string): Span[] {
  return (Object.hasOwn(SPANS, key) && SPANS[key]) || [];
}

function covers([first, last]: Span, release: number): boolean {
  return first <= release && release <= last;
}

function optionAt(key: string, release: number): FlinkOption | undefined {
  const span = spansOf(key).find((candidate) => covers(candidate, release));
  if (!span) return undefined;
  const [, , type, fallbacks] = span;
  return {
    key,
    type: type.replace("!", ""),
    deprecated: type.endsWith("!"),
    fallbacks: fallbacks ? fallbacks.replaceAll("!", "").split(",") : [],
  };
}

export function optionOn(key: string, version: Version): FlinkOption | undefined {
  return optionAt(key, LINES.indexOf(lineOf(version.label)));
}

/** Whether any release has read the key. */
export function isFlinkKey(key: string): boolean {
  return Object.hasOwn(SPANS, key) || aliases().has(key);
}

export function flinkKeys(): string[] {
  return [...new Set([...Object.keys(SPANS), ...aliases().keys()])].sort();
}

/** The options that took over from a key in one release. A key that is an option in its own right has none. */
function heirs(key: string, release: number): FlinkOption[] {
  const own = optionAt(key, release);
  if (own && !own.deprecated) return [];
  const uses = (aliases().get(key) ?? []).filter((use) => use.key !== key && covers(use.span, release));
  // An option that merely falls back on the key goes on falling back on its replacement.
  const replacing = uses.filter((use) => use.deprecated);
  return (replacing.length > 0 || own ? replacing : uses).flatMap((use) => optionAt(use.key, release) ?? []);
}

function fateAt(key: string, release: number): Fate {
  const by = heirs(key, release);
  if (by.length > 0) return { kind: "replaced", by };
  const spans = [...spansOf(key), ...(aliases().get(key) ?? []).map((use) => use.span)];
  if (spans.some((span) => covers(span, release))) return { kind: "read" };
  const last = Math.max(...spans.map((span) => span[1]));
  if (last < 0 || last > release) return { kind: "unknown" };
  // The key is gone, but what replaced it may live on, perhaps under a third name.
  const chained = heirs(key, last).flatMap((heir) => {
    const fate = fateAt(heir.key, release);
    return fate.kind === "replaced" ? fate.by : (optionAt(heir.key, release) ?? []);
  });
  return chained.length > 0 ? { kind: "replaced", by: chained } : { kind: "dropped", since: LINES[last + 1] ?? "" };
}

const fates = new Map<string, Map<string, Fate>>();

export function fateOf(key: string, version: Version): Fate {
  if (!isFlinkKey(key)) return { kind: "unknown" };
  const known = fates.get(version.label) ?? new Map<string, Fate>();
  const fate = known.get(key) ?? fateAt(key, LINES.indexOf(lineOf(version.label)));
  fates.set(version.label, known.set(key, fate));
  return fate;
}
