import type { Finding } from "../findings.js";
import type { Runtime } from "../flink/deployments.js";
import { CURRENT, isMemoryKeyOf, type Options, type Process } from "../flink/keys.js";
import type { Memory } from "../flink/memory.js";
import { overridingTotal } from "../rules/situation.js";
import type { Source } from "../sources/source.js";

/** One process of one configuration on one version: what the checks that need no "before" look at. */
export interface Subject {
  source: Source;
  process: Process;
  runtime: Runtime;
  /** False where the deployment is not known and `runtime` only stands in for any. */
  deploymentKnown: boolean;
  options: Options;
  /** Null where it could not be worked out. */
  memory: Memory | null;
  /** The line in the input that a key stands on or came from, if it is this source's. */
  lineOf(key: string): number | undefined;
  /** Where to report what concerns the process as a whole. */
  line: number;
  /** Each check adds what it finds. */
  findings: Finding[];
}

/** The line of the process's total, or failing that of its first memory key. */
export function lineOfProcess(source: Source, process: Process, lineOf: Subject["lineOf"]): number {
  const { totalProcess, totalFlink, heap } = CURRENT[process];
  return (
    overridingTotal(source, process)?.line ??
    lineOf(totalProcess) ??
    lineOf(totalFlink) ??
    lineOf(heap) ??
    source.launch.totals?.find((total) => total.process === process)?.line ??
    source.entries.find(({ key }) => isMemoryKeyOf(process, key))?.line ??
    source.line
  );
}
