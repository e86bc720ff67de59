// Local execution: Flink inside a JVM that someone else started, such as an IDE's.
import { JM, type Options, TM } from "./keys.js";
import type { LocalTaskManager, Refusal, Unsized } from "./memory.js";
import { OptionReader, spellingOf } from "./option-reader.js";
import { MIB, showApart } from "./sizes.js";

export const LOCAL_UNSIZED: Unsized = { unsized: "local execution runs in a JVM that Flink does not size" };

const READ_LOCALLY: readonly string[] = [TM.heap, TM.offHeap, TM.managed, TM.networkMin, TM.networkMax];

/** The current-model keys that have no effect in local execution. */
export const IGNORED_LOCALLY = [...Object.values(TM), ...Object.values(JM)].filter(
  (key) => !READ_LOCALLY.includes(key),
);

export function localTaskManager(options: Options): LocalTaskManager | Refusal {
  const reader = new OptionReader(options);
  const maxKey = spellingOf(options, TM.networkMax);
  const min = reader.size(spellingOf(options, TM.networkMin));
  const max = reader.size(maxKey);
  if (min !== undefined && max !== undefined && min !== max) {
    const [least, most] = showApart(min, max);
    const error = `local execution needs one size of network memory, but its minimum is ${least} and its maximum ${most}`;
    reader.refuse(maxKey, error);
  }
  const taskHeap = reader.size(TM.heap);
  const taskOffHeap = reader.size(TM.offHeap);
  const memory = {
    ...(taskHeap !== undefined && { taskHeap }),
    ...(taskOffHeap !== undefined && { taskOffHeap }),
    network: min ?? max ?? 64 * MIB,
    managed: reader.size(spellingOf(options, TM.managed)) ?? 128 * MIB,
  };
  return reader.refusal ?? memory;
}
