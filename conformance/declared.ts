// The options that a release's distribution declares.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { distribution } from "./distributions.js";
import { runJava } from "./flink-jars.js";

export interface Declared {
  /** The key as Flink declares it. That of a reporter's option lacks the reporter's prefix. */
  key: string;
  type: string;
  deprecated: boolean;
  defaultValue: string;
  fallbacks: string;
  values: string;
  owner: string;
  jar: string;
}

export interface Listing {
  /** By their keys in the catalogue. */
  options: Map<string, Declared>;
  /** The dotted strings in its classes and start scripts. */
  literals: Set<string>;
  /** The names of the classes that could not be loaded. */
  unloadable: Set<string>;
}

/** The options of a table, a format or a query hint are not a cluster's. */
const NOT_A_CLUSTERS =
  /\/(?:connectors?|formats|gpu)\/|\/table\/(?:catalog|factories|filesystem|module|runtime|secret|sinks|utils|descriptors)\/|(?:Hint|RuntimeConfig)Options|StreamConfig|CollectSink/;
const REPORTERS: Record<string, string> = { MetricOptions: "metrics", TraceOptions: "traces", EventOptions: "events" };

/** A reporter's options go under "<name>" if every reporter has them, and otherwise under its kind, as in "<influxdb>". */
function catalogueKey({ key, owner }: Declared): string | undefined {
  const name = basename(owner, ".class");
  const kind = /^(\w+)ReporterOptions$/.exec(name)?.[1]?.toLowerCase();
  if (kind) return `metrics.reporter.<${kind}>.${key}`;
  const space = REPORTERS[name];
  const whole = space && !/^(?:metrics|traces|events)\./.test(key) ? `${space}.reporter.<name>.${key}` : key;
  // Any other key with a wildcard or without a namespace is a part of one.
  const isWhole = /^[a-z]\w*[.-][\w.-]+$/.test(whole.replace(".reporter.<name>.", "."));
  return isWhole && !NOT_A_CLUSTERS.test(owner) ? whole : undefined;
}

/** One key can be declared several times: the declaration that is not deprecated and has most fallbacks speaks for it. */
function rank({ deprecated, fallbacks }: Declared): number {
  return (deprecated ? 0 : 1000) + fallbacks.length;
}

/** The keys that the start scripts read for themselves. */
function scriptKeys(release: string): string[] {
  const script = readFileSync(join(distribution(release), "bin/config.sh"), "utf8");
  return script.match(/(?<=^KEY_\w+="|readFromConfig ")[a-z][\w.-]+(?=")/gm) ?? [];
}

export function listOptions(release: string): Listing {
  const rows = runJava("ListOptions", release).map((row) => row.split("\t"));
  const named = (kind: string) => rows.filter((row) => row[0] === kind).map((row) => row[1] ?? "");
  const options = new Map<string, Declared>();
  for (const row of rows.filter(([kind]) => kind === "option")) {
    const [, key = "", type = "", deprecated, defaultValue = "", fallbacks = "", values = "", owner = "", jar = ""] =
      row;
    const declared = { key, type, deprecated: deprecated === "true", defaultValue, fallbacks, values, owner, jar };
    const name = catalogueKey(declared);
    const rival = options.get(name ?? "");
    if (name && (!rival || rank(declared) > rank(rival))) options.set(name, declared);
  }
  return {
    options,
    literals: new Set([...named("literal"), ...scriptKeys(release)]),
    unloadable: new Set(named("unloadable").map((path) => basename(path))),
  };
}
