import { isCurrent, isCurrentTaskManager, isLegacy, type Memory } from "./memory.js";
/** The components side by side, in bytes, from the heap outwards. They add up to the process's total. */
export interface Breakdown {
  heap?: number;
  managed?: number;
  network?: number;
  cutoff?: number;
  offHeap?: number;
  metaspace?: number;
  overhead?: number;
}

/** Legacy managed memory may lie within the heap, and is then counted in both. */
export function breakdownOf(memory: Memory | null): Breakdown {
  const shared = memory && "managed" in memory ? { managed: memory.managed, network: memory.network } : {};
  if (isLegacy(memory)) return { heap: memory.jvmHeap, ...shared, cutoff: memory.cutoff || undefined };
  if (!isCurrent(memory)) return shared;
  const offHeap = isCurrentTaskManager(memory) ? memory.frameworkOffHeap + memory.taskOffHeap : memory.offHeap;
  return { heap: memory.jvmHeap, ...shared, offHeap, metaspace: memory.metaspace, overhead: memory.overhead };
}
