// All that is known of one configuration before any rule runs.
import type { Finding } from "../findings.js";
import { type Deployment, type Runtime, usesCurrentModel } from "../flink/deployments.js";
import {
  CURRENT,
  LEGACY,
  LEGACY_HEAP,
  LEGACY_KEYS,
  MEMORY_KEYS,
  type Options,
  type Process,
  processOf,
  sizingBasis,
} from "../flink/keys.js";
import type { Version } from "../flink/versions.js";
import type { Choices, Workload } from "../settings.js";
import { type Entry, type Evidence, effectiveEntries, type OuterTotal, type Source } from "../sources/source.js";
import { hasPlaceholder } from "../sources/template.js";
import { inferFrom, inferWorkload, isUnsetSize } from "./infer.js";
import { repair } from "./repair.js";

/** What a configuration is applied on: as it is written, as it was meant, and once it is migrated too. */
export interface Layers {
  written: Options;
  meant: Options;
  migrated: Options;
}

export interface Situation {
  source: Source;
  choices: Choices;
  deployment: Deployment;
  target: Runtime;
  from: Record<Process, Evidence<Version>>;
  workload: Evidence<Workload>;
  /** The entry that counts for each key. */
  own: ReadonlyMap<string, Entry>;
  /** The repaired value of each legacy entry, and the finding that it earns if it is used. */
  repairs: ReadonlyMap<Entry, { value: string; finding?: Finding }>;
  base: Layers;
  /** The base and the source together, as they were meant. */
  meant: Options;
  /** Per process, an entry or total whose value or presence only a template knows, or that cannot be edited. */
  unknown: Partial<Record<Process, { name: string; line: number }>>;
}

const copy = (options: Options) => (options.size > 0 ? new Map(options) : new Map<string, string>());

export function overlay(base: Options, top: Iterable<readonly [string, string]>): Map<string, string> {
  const options = copy(base);
  for (const [key, value] of top) options.set(key, value);
  return options;
}

export function writtenOptions({ entries }: Source, base: Options): Map<string, string> {
  const options = copy(base);
  for (const { key, value } of entries) options.set(key, value);
  return options;
}

/** The options with the totals that an operator or a flag adds on the given version. */
export function withOuterTotals(
  options: Options,
  { outerTotals }: Source,
  process: Process,
  version: Version,
): Options {
  const outer = outerTotals?.findLast((total) => total.process === process);
  if (!outer) return options;
  const current = version.order >= outer.since.order;
  const key = current ? CURRENT[process].totalProcess : LEGACY_HEAP[process].size;
  return options.has(key) && !outer.overrides
    ? options
    : overlay(options, [[key, current ? outer.value : outer.legacyValue]]);
}

export function overridingTotal({ outerTotals }: Source, process: Process): OuterTotal | undefined {
  return outerTotals?.findLast((total) => total.process === process && total.overrides);
}

export function isUncertain(entry: Entry): boolean {
  return entry.conditional || entry.locked !== undefined || hasPlaceholder(entry.value);
}

/** Whether anything says how large the process is, or we are free to. */
export function hasTotal({ source, meant }: Situation, process: Process): boolean {
  const { size, mb } = LEGACY_HEAP[process];
  return (
    source.scope === "whole" ||
    meant.has(size) ||
    meant.has(mb) ||
    (process === "taskManager" && meant.has(LEGACY.mesosTotal)) ||
    sizingBasis(meant, process) !== undefined ||
    source.outerTotals?.some((total) => total.process === process) === true
  );
}

function unknowns(source: Source, base: Options, own: Situation["own"]): Situation["unknown"] {
  const unknown: Situation["unknown"] = {};
  for (const entry of source.entries) {
    const { key, line } = entry;
    if (!MEMORY_KEYS.has(key) || (own.get(key) !== entry && !own.get(key)?.conditional)) continue;
    const uncertain = LEGACY_KEYS.has(key) ? isUncertain(entry) : entry.conditional || hasPlaceholder(entry.value);
    if (uncertain) unknown[processOf(key)] ??= { name: key, line };
  }
  for (const total of source.outerTotals ?? []) if (hasPlaceholder(total.value)) unknown[total.process] ??= total;
  for (const [key, value] of base) {
    if (MEMORY_KEYS.has(key) && !own.has(key) && hasPlaceholder(value))
      unknown[processOf(key)] ??= { name: key, line: source.line };
  }
  return unknown;
}

export function situate(source: Source, base: Layers, choices: Choices, target: Runtime): Situation {
  const { deployment, version } = target;
  const own = effectiveEntries(source.entries);
  const repairs = new Map<Entry, ReturnType<typeof repair>>();
  const meant = copy(base.meant);
  for (const entry of source.entries) {
    // A target of 1.10 still reads the JobManager's legacy keys, so they stay as they are written.
    const repaired =
      LEGACY_KEYS.has(entry.key) && usesCurrentModel(processOf(entry.key), version) ? repair(entry) : undefined;
    if (repaired) repairs.set(entry, repaired);
    meant.set(entry.key, repaired?.value ?? entry.value);
  }
  const from = inferFrom(source, meant, choices, deployment, version);
  const managed = meant.get(LEGACY.managed);
  if (
    managed === "-1" ||
    (managed && isUnsetSize(managed) && !usesCurrentModel("taskManager", from.taskManager.value))
  ) {
    meant.delete(LEGACY.managed);
  }
  const workload = choices.workload ? { value: choices.workload, evidence: "" } : inferWorkload(meant);
  return {
    source,
    choices,
    deployment,
    target,
    from,
    workload,
    own,
    repairs,
    base,
    meant,
    unknown: unknowns(source, base.meant, own),
  };
}
