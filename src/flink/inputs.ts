// The options of the current model, read into numbers with the version's defaults.
import { legacyTotalMeans, type Runtime } from "./deployments.js";
import { CURRENT, firstSet, LEGACY, type Options, type Process, RELATED, TM } from "./keys.js";
import { countsBuffers, LEGACY_DEFAULTS, legacyHeapBytes } from "./legacy.js";
import type { Refusal } from "./memory.js";
import { OptionReader } from "./option-reader.js";
import { GIB, MIB, showApart } from "./sizes.js";
import { has } from "./versions.js";

export const DEFAULTS = {
  frameworkHeap: 128 * MIB,
  frameworkOffHeap: 128 * MIB,
  jobManagerOffHeap: 128 * MIB,
  managedFraction: 0.4,
  metaspace: 256 * MIB,
  overheadMin: 192 * MIB,
  overheadMax: GIB,
  overheadFraction: 0.1,
} as const;

/** A share of a total, held between two sizes. */
export interface Capped {
  min: number;
  max: number;
  fraction: number;
}

/** Sizes are bytes, and undefined where Flink is to derive them. A JobManager uses the first group only. */
export interface Inputs {
  process: Process;
  totalProcess: number | undefined;
  totalFlink: number | undefined;
  /** Task heap, or the JobManager's JVM heap. */
  heap: number | undefined;
  offHeap: number | undefined;
  metaspace: number;
  overhead: Capped;
  checksSumWrongly: boolean;

  frameworkHeap: number;
  frameworkOffHeap: number;
  managed: number | undefined;
  managedFraction: number;
  network: Capped;
}

const NO_NETWORK: Capped = { min: 0, max: 0, fraction: 0 };

function readCapped(
  reader: OptionReader,
  minKey: string,
  maxKey: string,
  fractionKey: string,
  defaults: Capped,
): Capped {
  const min = reader.size(minKey);
  const capped = {
    min: min ?? defaults.min,
    max: reader.size(maxKey) ?? defaults.max,
    fraction: reader.fraction(fractionKey, defaults.fraction),
  };
  if (capped.min > capped.max) {
    const [low, high] = showApart(capped.min, capped.max);
    const error = `${minKey} (${low}) is above ${maxKey} (${high})`;
    reader.refuse(min === undefined ? maxKey : minKey, error);
  }
  return capped;
}

/** Whether the current model takes its network memory from `numberOfBuffers`. */
export function usesBufferCount(options: Options, { version }: Runtime): boolean {
  return (
    countsBuffers(options) &&
    !has(version, "noLegacyTotals") &&
    !firstSet(options, [TM.networkMin, TM.networkMax, TM.networkFraction])
  );
}

function readNetwork(reader: OptionReader, runtime: Runtime): Capped {
  if (usesBufferCount(reader.options, runtime)) {
    const bytes = (reader.integer(LEGACY.buffers) ?? 0) * reader.segmentSize();
    if (bytes < 0) reader.refuse(LEGACY.buffers, `${LEGACY.buffers} must not be negative`);
    return { min: bytes, max: bytes, fraction: 0 };
  }
  return readCapped(reader, TM.networkMin, TM.networkMax, TM.networkFraction, {
    min: LEGACY_DEFAULTS.networkMin,
    max: has(runtime.version, "unboundedNetwork") ? Infinity : LEGACY_DEFAULTS.networkMax,
    fraction: LEGACY_DEFAULTS.networkFraction,
  });
}

/** On 1.10, Mesos still had its own total, which had to agree with `process.size`. */
function mesosTotal(reader: OptionReader): number {
  const mebibytes = reader.integer(LEGACY.mesosTotal);
  const current = reader.size(TM.totalProcess);
  if (mebibytes === undefined) return current ?? LEGACY_DEFAULTS.total;
  if (current !== undefined && current !== mebibytes * MIB) {
    reader.refuse(LEGACY.mesosTotal, `${LEGACY.mesosTotal} and ${TM.totalProcess} differ`);
  }
  return mebibytes * MIB;
}

export function readInputs(options: Options, process: Process, runtime: Runtime): Inputs | Refusal {
  const reader = new OptionReader(options);
  const { version } = runtime;
  const keys = CURRENT[process];
  const worker = process === "taskManager";
  const fromLegacy = has(version, "noLegacyTotals") ? undefined : legacyTotalMeans(process, runtime);
  const total = (key: string) =>
    key === fromLegacy && !options.has(key) ? legacyHeapBytes(reader, process) : reader.size(key);
  const ownMesosTotal = worker && runtime.deployment === "mesos" && !has(version, "jobManagerModel");
  const managed = worker ? reader.size(TM.managed) : 0;
  const inputs: Inputs = {
    process,
    totalProcess: ownMesosTotal ? mesosTotal(reader) : total(keys.totalProcess),
    totalFlink: total(keys.totalFlink),
    heap: total(keys.heap),
    offHeap: reader.size(keys.offHeap),
    metaspace: reader.size(keys.metaspace) ?? (has(version, "largerMetaspace") ? DEFAULTS.metaspace : 96 * MIB),
    overhead: readCapped(reader, keys.overheadMin, keys.overheadMax, keys.overheadFraction, {
      min: DEFAULTS.overheadMin,
      max: DEFAULTS.overheadMax,
      fraction: DEFAULTS.overheadFraction,
    }),
    checksSumWrongly: !has(version, "jobManagerSumFixed"),
    frameworkHeap: worker ? (reader.size(TM.frameworkHeap) ?? DEFAULTS.frameworkHeap) : 0,
    frameworkOffHeap: worker ? (reader.size(TM.frameworkOffHeap) ?? DEFAULTS.frameworkOffHeap) : 0,
    managed,
    managedFraction: managed === undefined ? reader.fraction(TM.managedFraction, DEFAULTS.managedFraction) : 0,
    network: worker ? readNetwork(reader, runtime) : NO_NETWORK,
  };
  return reader.refusal ?? inputs;
}

/** What stops a TaskManager after its memory has been worked out. */
export function lateRefusal(options: Options): Refusal | undefined {
  const reader = new OptionReader(options);
  reader.segmentSize();
  if ((reader.integer(RELATED.slots) ?? 1) < 1) reader.refuse(RELATED.slots, `${RELATED.slots} must be at least 1`);
  return reader.refusal;
}
