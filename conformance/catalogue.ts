// Makes src/flink/data from Flink's released jars. Releases given as arguments are added first.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { lineOf, RELEASES, version } from "../src/flink/versions.js";
import { ROOT, runJava } from "./flink-jars.js";

type Span = [first: number, last: number, type: string, fallbacks: string];

interface Declared {
  type: string;
  deprecated: boolean;
  defaultValue: string;
  fallbacks: string;
  owner: string;
}

/** One key can be declared several times: the declaration that is not deprecated and has most fallbacks speaks for it. */
function rank({ deprecated, fallbacks }: Declared): number {
  return (deprecated ? 0 : 1000) + fallbacks.length;
}

function listOptions(release: string, previous: Map<string, Declared>): Map<string, Declared> {
  const options = new Map<string, Declared>();
  const rows = runJava("ListOptions", release, "all").map((row) => row.split("\t"));
  const named = (kind: string) => new Set(rows.filter((row) => row[0] === kind).map((row) => row[1]));
  for (const [kind, key = "", type = "", deprecated, defaultValue = "", fallbacks = "", owner = ""] of rows) {
    // Keys with a wildcard or without a namespace are parts of keys: a reporter's "interval", say.
    if (kind !== "option" || !/^[a-z]\w*[.-][\w.-]+$/.test(key)) continue;
    const declared = { type, deprecated: deprecated === "true", defaultValue, fallbacks, owner };
    const rival = options.get(key);
    if (!rival || rank(declared) > rank(rival)) options.set(key, declared);
  }
  const aliases = new Set([...options.values()].flatMap(({ fallbacks }) => fallbacks.replaceAll("!", "").split(",")));
  const [literals, unloadable] = [named("literal"), named("unloadable")];
  for (const [key, before] of previous) {
    const now = options.get(key);
    if (!now && !aliases.has(key) && (literals.has(key) || unloadable.has(before.owner))) options.set(key, before);
    if (now?.type === "duration" && /integer|long/.test(before.type) && now.defaultValue !== before.defaultValue) {
      console.warn(
        `${release}: check that ${key} was in milliseconds (default ${before.defaultValue}, now ${now.defaultValue} ms)`,
      );
    }
  }
  return options;
}

const byLine = new Map([...RELEASES, ...process.argv.slice(2)].map((release) => [lineOf(release), release]));
const releases = [...byLine.values()].sort((a, b) => version(a).order - version(b).order);
const spans = new Map<string, Span[]>();
let options = new Map<string, Declared>();
for (const [index, release] of releases.entries()) {
  options = listOptions(release, options);
  console.log(`${release}: ${options.size} options`);
  for (const [key, { type, deprecated, fallbacks }] of options) {
    const known = spans.get(key) ?? [];
    const last = known.at(-1);
    const facts = `${type}${deprecated ? "!" : ""}`;
    if (last?.[1] === index - 1 && last[2] === facts && last[3] === fallbacks) last[1] = index;
    else spans.set(key, [...known, [index, index, facts, fallbacks]]);
  }
}

// The rows are described where they are read, in src/flink/catalogue.ts.
const rows = [...spans.keys()].sort().flatMap((key) => (spans.get(key) ?? []).map((span) => ({ key, span })));
const aliases = rows.flatMap(({ key, span }) => (span[3].match(/[^,!]+/g) ?? []).map((alias) => `${alias} ${key}`));
const data = {
  options: rows.map(({ key, span }) => [key, ...span].join(" ").replaceAll(",", " ").trim()),
  aliases: [...new Set(aliases)].sort(),
};
writeFileSync(join(ROOT, "src/flink/data/options.json"), `${JSON.stringify(data, null, 1)}\n`);
writeFileSync(join(ROOT, "src/flink/data/releases.json"), `${JSON.stringify(releases)}\n`);
