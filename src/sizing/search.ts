import { derive, share } from "../flink/current.js";
import type { Inputs } from "../flink/inputs.js";
import { isRefusal, ownHeapOf } from "../flink/memory.js";
import { MIB } from "../flink/sizes.js";

/** The least heap that is left for a job, and the least managed memory for one that needs some. */
export const FLOOR = 128 * MIB;

/** The field of `Inputs` that holds a total. */
export type TotalField = "totalProcess" | "totalFlink";

/** The least whole number from `low` to `high` that passes a test, which must pass for all that are larger. */
export function least(low: number, high: number, passes: (value: number) => boolean): number | undefined {
  // The answer is usually near the start, so the range is widened before it is halved.
  let [failing, step] = [low - 1, Math.max(1, low >> 2)];
  let passing = low;
  while (!passes(passing)) {
    if (passing >= high) return undefined;
    failing = passing;
    passing = Math.min(high, passing + step);
    step *= 2;
  }
  while (passing - failing > 1) {
    const middle = Math.floor((failing + passing) / 2);
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}

/** 16 TiB: no machine that Flink runs on has more. */
export const MAX_MIB = 2 ** 24;

function leastBytes(from: number, passes: (bytes: number) => boolean): number | undefined {
  const mebibytes = least(Math.ceil(from / MIB), MAX_MIB, (candidate) => passes(candidate * MIB));
  return mebibytes === undefined ? undefined : mebibytes * MIB;
}

/** Whether the total is large enough for the components and `heap` bytes of the job's own heap. */
export function hasRoom(inputs: Inputs, heap: number): boolean {
  const memory = derive(inputs);
  if (isRefusal(memory)) return memory.imbalance?.room !== "short";
  return inputs.heap !== undefined || ownHeapOf(memory) >= heap;
}

/** The least total in whole MiB, from `from` up, that leaves `heap` bytes of the job's own heap. */
export function totalForHeap(inputs: Inputs, field: TotalField, heap: number, from: number): number | undefined {
  const trial = { ...inputs };
  return leastBytes(from, (bytes) => {
    trial[field] = bytes;
    return hasRoom(trial, heap);
  });
}

export function flinkMemoryIn(totalProcess: number, { metaspace, overhead }: Inputs): number {
  return totalProcess - metaspace - share(totalProcess, overhead);
}

/** The least `process.size` in whole MiB that leaves this much Flink memory. */
export function processForFlink(inputs: Inputs, totalFlink: number): number | undefined {
  return leastBytes(totalFlink, (bytes) => flinkMemoryIn(bytes, inputs) >= totalFlink);
}
