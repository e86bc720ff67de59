// Gives a process more of one component, and finds the total that leaves it the heap that it had.

import { type Runtime, usesCurrentModel } from "../flink/deployments.js";
import { CURRENT, firstSet, LEGACY_HEAP, type Options, type Process } from "../flink/keys.js";
import { heapOf, isCurrent, isRefusal, type Memory, ownHeapOf } from "../flink/memory.js";
import { resolveProcess } from "../flink/resolve.js";
import { MIB, parseSize } from "../flink/sizes.js";
import { least, MAX_MIB } from "../sizing/search.js";

/** A key's new value, or null to remove it. */
export type Assignments = Record<string, string | null>;

export interface Patient {
  options: Options;
  process: Process;
  runtime: Runtime;
}

export function assigned(options: Options, set: Assignments): Options {
  const result = new Map(options);
  for (const [key, value] of Object.entries(set)) {
    if (value === null) result.delete(key);
    else result.set(key, value);
  }
  return result;
}

export function memoryWith({ options, process, runtime }: Patient, set: Assignments = {}): Memory {
  return resolveProcess(assigned(options, set), process, runtime);
}

/** The heap that is the job's own. */
export function heapIn(memory: Memory): number {
  return isCurrent(memory) ? ownHeapOf(memory) : (heapOf(memory) ?? 0);
}

/** The keys that hold a total, from the inside out. */
function totalKeys({ options, process, runtime }: Patient): string[] {
  const { totalFlink, totalProcess } = CURRENT[process];
  const current = usesCurrentModel(process, runtime.version)
    ? [totalFlink, totalProcess].filter((key) => options.has(key))
    : [];
  const { size, mb } = LEGACY_HEAP[process];
  const legacy = firstSet(options, [size, mb]) ?? (usesCurrentModel(process, runtime.version) ? undefined : size);
  return current.length > 0 || !legacy ? current : [legacy];
}

/** `set`, and the least totals that then leave `heap`. No total is lowered. */
export function grown(patient: Patient, set: Assignments, heap: number): Assignments {
  const result = { ...set };
  const keys = totalKeys(patient);
  for (const [index, key] of keys.entries()) {
    const unit = key.endsWith(".mb") ? "" : "m";
    const now = Math.ceil((parseSize(patient.options.get(key) ?? "", unit ? 1 : MIB) ?? 0) / MIB);
    const outer = Object.fromEntries(keys.slice(index + 1).map((later) => [later, null]));
    const fits = (mebibytes: number) => {
      const memory = memoryWith(patient, { ...result, ...outer, [key]: `${mebibytes}${unit}` });
      return isRefusal(memory) ? memory.imbalance?.room === "spare" : heapIn(memory) >= heap;
    };
    const needed = least(now, MAX_MIB, fits) ?? now;
    if (needed > now) result[key] = `${needed}${unit}`;
  }
  return result;
}
