// Makes src/flink/data from Flink's distributions. A release given as an argument takes its line's place, or is added.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { lineOf, RELEASES, version } from "../src/flink/versions.js";
import { ROOT } from "./cache.js";
import { type Declared, listOptions } from "./declared.js";
import { distribution } from "./distributions.js";
import { runJava } from "./flink-jars.js";

/** The plug-ins, of which a release may have more than could be obtained. */
const pluginOf = ({ jar }: Declared) => /^flink-(?:s3|gs|metrics-[a-z]+)/.exec(jar)?.[0];

/** An option is gone only where the release shows it: no class or script names it, and its place could be looked at. */
function optionsOf(release: string, previous: ReadonlyMap<string, Declared>): Map<string, Declared> {
  const { options, literals, unloadable } = listOptions(release);
  const aliases = new Set([...options.values()].flatMap(({ fallbacks }) => fallbacks.replaceAll("!", "").split(" ")));
  const plugins = new Set([...options.values()].map(pluginOf));
  for (const [key, before] of previous) {
    const now = options.get(key);
    if (
      now?.type === "duration" &&
      /integer|long/.test(before.type) &&
      now.defaultValue !== (before.defaultValue && `${before.defaultValue} ms`)
    )
      console.warn(
        `${release}: check that ${key} was in milliseconds (default ${before.defaultValue}, now ${now.defaultValue})`,
      );
    if (now || aliases.has(key)) continue;
    const plugin = pluginOf(before);
    if (unloadable.has(basename(before.owner)) || (plugin && !plugins.has(plugin))) options.set(key, before);
    // What reads a key without declaring it parses the value in its own way.
    else if (literals.has(key)) options.set(key, { ...before, type: "string", values: "", defaultValue: "" });
  }
  return options;
}

/** A default is kept where it is a number or a word. Longer ones are paths and patterns, and some are the machine's. */
function facts({ type, deprecated, fallbacks, values, defaultValue }: Declared): string {
  const kept = /^[\w .-]{1,24}$/.test(defaultValue) ? defaultValue : "";
  return [type + (deprecated ? "!" : ""), fallbacks, values, kept].join("\t").trimEnd();
}

/** Rows of "name, first release, last release, facts", for each run of releases in which a name's facts are the same. */
function spansOf(byRelease: readonly (readonly [name: string, facts: string])[][]): string[] {
  const spans: { name: string; first: number; last: number; facts: string }[] = [];
  const latest = new Map<string, (typeof spans)[number]>();
  for (const [index, rows] of byRelease.entries()) {
    for (const [name, text] of rows) {
      const span = latest.get(name);
      if (span?.last === index - 1 && span.facts === text) span.last = index;
      else {
        const opened = { name, first: index, last: index, facts: text };
        spans.push(opened);
        latest.set(name, opened);
      }
    }
  }
  return spans
    .sort((a, b) => (a.name === b.name ? a.first - b.first : a.name < b.name ? -1 : 1))
    .map((span) => Object.values(span).join("\t").trimEnd());
}

function flagsOf(release: string): [string, string][] {
  return runJava("AskClient", release).map((row) => {
    const [command, short, ...rest] = row.split("\t");
    return [`${command}\t${short}`, rest.join("\t")];
  });
}

function moduleFlagsOf(release: string): [string, string][] {
  const file = ["config.yaml", "flink-conf.yaml"]
    .map((name) => join(distribution(release), "conf", name))
    .find(existsSync);
  const flags = readFileSync(file ?? "", "utf8").match(/--add-(?:opens|exports)=\S+/g) ?? [];
  return flags.length > 0 ? [[flags.join(" "), ""]] : [];
}

const byLine = new Map([...RELEASES, ...process.argv.slice(2)].map((release) => [lineOf(release), release]));
const releases = [...byLine.values()].sort((a, b) => version(a).order - version(b).order);
const write = (name: string, data: unknown, indent = 1) =>
  writeFileSync(join(ROOT, `src/flink/data/${name}.json`), `${JSON.stringify(data, null, indent)}\n`);

let options = new Map<string, Declared>();
const aliases = new Set<string>();
const optionRows = releases.map((release) => {
  options = optionsOf(release, options);
  console.log(`${release}: ${options.size} options`);
  for (const [key, { fallbacks }] of options)
    for (const alias of fallbacks.match(/[^ !]+/g) ?? []) aliases.add(`${alias}\t${key}`);
  return [...options].map(([key, declared]) => [key, facts(declared)] as const);
});

// The rows are described where they are read, in src/flink.
write("options", { options: spansOf(optionRows), aliases: [...aliases].sort() });
write("launch", { flags: spansOf(releases.map(flagsOf)), modules: spansOf(releases.map(moduleFlagsOf)) });
write("releases", releases, 0);
