// The memory model of TaskManagers from 1.10 and JobManagers from 1.11.
import { type Capped, DEFAULTS, type Inputs } from "./inputs.js";
import { CURRENT, TM } from "./keys.js";
import { type CurrentMemory, isRefusal, type Refusal } from "./memory.js";
import { multiply, showSize } from "./sizes.js";

type Total = "process" | "flink";
const TOTAL_NAME = { process: "process memory", flink: "Flink memory" } as const;

/** The components of total Flink memory. */
interface Parts {
  heap: number;
  offHeap: number;
  managed: number;
  network: number;
}

export function share(total: number, { min, max, fraction }: Capped): number {
  return Math.min(max, Math.max(min, multiply(total, fraction)));
}

/** The share of a total that is known only by the rest of it. */
function inverseShare(rest: number, { min, max, fraction }: Capped): number {
  return share(rest, { min, max, fraction: fraction / (1 - fraction) });
}

function exceeds(parts: string, needed: number, total: Total, available: number): Refusal {
  return {
    error: `${parts} need ${showSize(needed)}, which is ${showSize(needed - available)} more than the ${showSize(available)} of ${TOTAL_NAME[total]}`,
    imbalance: { total, room: "short" },
  };
}

/** A capped component that is given the remainder of a total must still lie within its caps. */
function remainder(
  name: string,
  others: string,
  total: Total,
  available: number,
  used: number,
  caps: Capped,
): number | Refusal {
  const left = available - used;
  if (left < 0) return exceeds(others, used, total, available);
  if (left >= caps.min && left <= caps.max) return left;
  const miss =
    left < caps.min
      ? `${showSize(caps.min - left)} below its minimum of ${showSize(caps.min)}`
      : `${showSize(left - caps.max)} above its maximum of ${showSize(caps.max)}`;
  return {
    error: `${name} gets the ${showSize(left)} that is left of the ${TOTAL_NAME[total]}, which is ${miss}`,
    imbalance: { total, room: left < caps.min ? "short" : "spare" },
  };
}

function taskManagerParts(inputs: Inputs, totalFlink: number | undefined): Parts | Refusal {
  const { heap, offHeap = 0 } = inputs;
  const managed = inputs.managed ?? multiply(totalFlink ?? 0, inputs.managedFraction);
  const fixed = inputs.frameworkHeap + inputs.frameworkOffHeap + offHeap + managed;
  if (totalFlink === undefined) {
    return { heap: heap ?? 0, offHeap, managed, network: inverseShare(fixed + (heap ?? 0), inputs.network) };
  }
  if (heap !== undefined) {
    const others = "framework, task and managed memory";
    const network = remainder("network memory", others, "flink", totalFlink, fixed + heap, inputs.network);
    return typeof network === "number" ? { heap, offHeap, managed, network } : network;
  }
  const network = share(totalFlink, inputs.network);
  if (fixed + network > totalFlink) {
    return exceeds("framework, off-heap, managed and network memory", fixed + network, "flink", totalFlink);
  }
  return { heap: totalFlink - fixed - network, offHeap, managed, network };
}

const onlyHeaps = (heap: number, offHeap: number): Parts => ({ heap, offHeap, managed: 0, network: 0 });

function jobManagerParts(inputs: Inputs, totalFlink: number | undefined): Parts | Refusal {
  const { heap, offHeap = DEFAULTS.jobManagerOffHeap } = inputs;
  if (totalFlink === undefined) return onlyHeaps(heap ?? 0, offHeap);
  if (heap === undefined) {
    if (totalFlink > offHeap) return onlyHeaps(totalFlink - offHeap, offHeap);
    return {
      error: `off-heap memory needs ${showSize(offHeap)}, which is ${showSize(offHeap - totalFlink)} more than the ${showSize(totalFlink)} of Flink memory, and leaves no heap`,
      imbalance: { total: "flink", room: "short" },
    };
  }
  if (inputs.offHeap !== undefined && inputs.checksSumWrongly) {
    return {
      error: "this release refuses heap, off-heap and Flink memory when all three are set",
      key: CURRENT.jobManager.totalFlink,
    };
  }
  const caps = { min: inputs.offHeap ?? 0, max: inputs.offHeap ?? Infinity, fraction: 0 };
  const left = remainder("off-heap memory", "heap and off-heap memory", "flink", totalFlink, heap, caps);
  return typeof left === "number" ? onlyHeaps(heap, left) : left;
}

/** Whether the components alone decide the size, whatever totals are set. */
export function sizedByComponents(inputs: Inputs): boolean {
  return inputs.heap !== undefined && inputs.managed !== undefined;
}

function noTotal({ process }: Inputs): Refusal {
  const keys = CURRENT[process];
  const components = process === "taskManager" ? `${TM.heap} with ${TM.managed}` : keys.heap;
  return { error: `it needs ${keys.totalProcess}, ${keys.totalFlink}, or ${components}, and none is set` };
}

/** Components come first, then `flink.size`, then `process.size`; any further total must agree. */
export function derive(inputs: Inputs): CurrentMemory | Refusal {
  const { totalProcess, metaspace } = inputs;
  let available = inputs.totalFlink;
  if (available === undefined && !sizedByComponents(inputs)) {
    if (totalProcess === undefined) return noTotal(inputs);
    const jvm = metaspace + share(totalProcess, inputs.overhead);
    if (jvm > totalProcess) return exceeds("JVM metaspace and overhead", jvm, "process", totalProcess);
    available = totalProcess - jvm;
  }
  const parts =
    inputs.process === "taskManager" ? taskManagerParts(inputs, available) : jobManagerParts(inputs, available);
  if (isRefusal(parts)) return parts;

  const { frameworkHeap, frameworkOffHeap } = inputs;
  const { heap, offHeap, managed, network } = parts;
  const jvmHeap = frameworkHeap + heap;
  const jvmDirect = frameworkOffHeap + offHeap + network;
  const totalFlink = jvmHeap + jvmDirect + managed;
  const overhead =
    totalProcess === undefined
      ? inverseShare(totalFlink + metaspace, inputs.overhead)
      : remainder(
          "JVM overhead",
          "Flink memory and metaspace",
          "process",
          totalProcess,
          totalFlink + metaspace,
          inputs.overhead,
        );
  if (typeof overhead !== "number") return overhead;

  const total = totalFlink + metaspace + overhead;
  if (inputs.process === "jobManager") {
    return { totalProcess: total, totalFlink, jvmHeap, offHeap, jvmDirect, metaspace, overhead };
  }
  return {
    totalProcess: total,
    totalFlink,
    jvmHeap,
    frameworkHeap,
    taskHeap: heap,
    frameworkOffHeap,
    taskOffHeap: offHeap,
    network,
    managed,
    jvmDirect,
    metaspace,
    overhead,
  };
}
