// What a process loses or gains between the old version and the migrated file.
import { finding } from "../findings.js";
import { derive } from "../flink/current.js";
import { usesCurrentModel } from "../flink/deployments.js";
import { CUTOFF_KEYS, firstSet, LEGACY, PROCESS_NAME, TM } from "../flink/keys.js";
import { LEGACY_DEFAULTS } from "../flink/legacy.js";
import {
  type CurrentMemory,
  type CurrentTaskManager,
  heapOf,
  isCurrent,
  isCurrentTaskManager,
  isLegacy,
  isLegacyTaskManager,
  isRefusal,
  type LegacyTaskManager,
  type Memory,
} from "../flink/memory.js";
import { ceilToMiB, MIB, showSize, sizeValue } from "../flink/sizes.js";
import type { Version } from "../flink/versions.js";
import type { Situation } from "../rules/situation.js";
import type { Workload } from "../settings.js";
import { nativeRoom, type Problem, solve, usableHeap } from "../sizing/strategies.js";
import type { Subject } from "./subject.js";

export interface Comparison {
  situation: Situation;
  /** The process once it is migrated. */
  subject: Subject;
  before: Memory | null;
  problem: Problem | undefined;
}

function shrinks(before: number, after: number): boolean {
  return before - after > Math.max(MIB, before / 100);
}

/** What `keep-sizes` would ask for, as a sentence, where that is a choice. */
function keepSizesHint({ situation, problem }: Comparison): string {
  if (!problem?.field || situation.choices.strategy === "keep-sizes") return "";
  const total = solve(problem, "keep-sizes", situation.workload.value).inputs[problem.field];
  return total === undefined ? "" : ` --strategy keep-sizes would need ${sizeValue(total)}.`;
}

function heapWorkloadHint({ situation, problem }: Comparison, heap: number): string {
  if (!problem || situation.workload.value !== "mixed" || situation.choices.strategy === "keep-sizes") return "";
  const gives = heapOf(derive(solve({ ...problem, reservedSlots: 0 }, "keep-total", "heap").inputs)) ?? 0;
  return gives > heap
    ? ` No SQL windows, batch, RocksDB or Python here? --workload heap gives it ${showSize(gives)} in the same total, and rules them out.`
    : "";
}

function formerManaged(before: LegacyTaskManager | CurrentTaskManager, workload: Workload): number {
  if (!isLegacyTaskManager(before)) return before.managed;
  return workload === "heap" ? 0 : workload === "rocksdb" ? nativeRoom(before) : before.managed;
}

function heapLoss(comparison: Comparison, after: CurrentMemory): void {
  const { before, subject, situation } = comparison;
  const workload = situation.workload.value;
  const heap = isLegacyTaskManager(before) ? usableHeap(before, workload) : heapOf(before);
  if (heap === undefined || !shrinks(heap, after.jvmHeap)) return;
  const worker = subject.process === "taskManager";
  const user = !worker ? "The JobManager" : workload === "batch" ? "A batch job" : "A streaming job";
  const message = `${user} could use ${showSize(heap)} of heap and now has ${showSize(after.jvmHeap)}.`;
  const hint = worker ? heapWorkloadHint(comparison, after.jvmHeap) : "";
  subject.findings.push(finding("heap-shrinks", subject.line, message + hint));
}

function componentLosses({ before, subject, situation }: Comparison, after: CurrentTaskManager): void {
  if (!isLegacyTaskManager(before) && !isCurrentTaskManager(before)) return;
  const workload = situation.workload.value;
  const managed = formerManaged(before, workload);
  if (shrinks(managed, after.managed)) {
    const had =
      workload === "rocksdb" && isLegacy(before)
        ? `RocksDB had ${showSize(managed)} of native room`
        : `Batch operators could use ${showSize(managed)}`;
    const line = subject.lineOf(subject.options.has(TM.managed) ? TM.managed : TM.managedFraction);
    const message = `${had}, and managed memory is now ${showSize(after.managed)}.`;
    subject.findings.push(finding("managed-shrinks", line ?? subject.line, message));
  }
  if (shrinks(before.network, after.network)) {
    const message = `Network memory falls from ${showSize(before.network)} to ${showSize(after.network)}, and a wide job may run out of buffers.`;
    subject.findings.push(finding("network-shrinks", subject.lineOf(TM.networkFraction) ?? subject.line, message));
  }
}

/** Each loss ends with what `keep-sizes` would need, which is solved for once. */
function losses(comparison: Comparison, after: CurrentMemory): void {
  const { findings } = comparison.subject;
  const earlier = findings.length;
  heapLoss(comparison, after);
  if (isCurrentTaskManager(after)) componentLosses(comparison, after);
  if (findings.length === earlier) return;
  const hint = keepSizesHint(comparison);
  for (const loss of findings.slice(earlier)) loss.message += hint;
}

function cutoff({ before, subject, situation }: Comparison, after: CurrentMemory): void {
  if (!isLegacy(before) || before.cutoff === 0) return;
  const usual = Math.max(LEGACY_DEFAULTS.cutoffMinMiB * MIB, before.total * LEGACY_DEFAULTS.cutoffRatio);
  const worker = isCurrentTaskManager(after);
  const left = after.metaspace + after.overhead + (worker ? after.frameworkOffHeap + after.taskOffHeap : after.offHeap);
  const relied =
    before.cutoff > usual &&
    shrinks(before.cutoff, left + (worker && situation.workload.value === "rocksdb" ? after.managed : 0));
  if (!worker && !relied) return;
  const options = worker ? "taskmanager.memory.task.off-heap.size" : "jobmanager.memory.off-heap.size";
  const message = `The ${PROCESS_NAME[subject.process]}'s ${showSize(before.cutoff)} cut-off is gone; off-heap, metaspace and overhead leave ${showSize(left)} of native room. For more, raise ${options} or jvm-overhead.*.`;
  const line = situation.inThisFile.get(firstSet(situation.intended, CUTOFF_KEYS) ?? "")?.line ?? subject.line;
  subject.findings.push(finding("cutoff-removed", line, message, relied ? "warning" : "info"));
}

/** What is true of every move to the current model, said once and only where the file touched on it. */
function newModel({ situation, subject, problem }: Comparison, after: CurrentTaskManager): void {
  const { inThisFile, intended } = situation;
  const { findings } = subject;
  const limits = `New limits: metaspace ${showSize(after.metaspace)}, direct ${showSize(after.jvmDirect)}.`;
  findings.push(finding("jvm-limits", subject.line, limits));
  const fraction = problem?.managed === "legacy-fraction" && inThisFile.get(LEGACY.managedFraction);
  if (fraction) {
    const message = `${intended.get(fraction.key)} was a share of the heap, taken on demand. A fraction is now of all Flink memory, and always set aside.`;
    findings.push(finding("fraction-changed", fraction.line, message));
  }
  const mode = inThisFile.get(LEGACY.offHeap) ?? inThisFile.get(LEGACY.preallocate) ?? inThisFile.get(LEGACY.managed);
  if (mode) findings.push(finding("managed-off-heap", mode.line, "Managed memory is now off-heap and lazy."));
}

function noBefore({ before, subject, situation }: Comparison, from: Version): void {
  const error = isRefusal(before) ? before.error : heapOf(before) === 0 ? "the cut-off leaves no heap" : undefined;
  if (error === undefined) return;
  const message = `Flink ${from.label} would not have started this ${PROCESS_NAME[subject.process]} on ${situation.deployment}: ${error}. There is nothing to compare with; is the deployment right?`;
  subject.findings.push(finding("no-before", subject.line, message));
}

function containerSize({ situation, subject, problem }: Comparison, after: CurrentMemory): void {
  if (!problem?.field || situation.source.launch.limits?.some(({ process }) => process === subject.process)) return;
  const message = `The ${PROCESS_NAME[subject.process]}'s container needs a memory limit of at least ${showSize(ceilToMiB(after.totalProcess))}.`;
  subject.findings.push(finding("container-size", subject.line, message));
}

export function checkComparison(comparison: Comparison): void {
  const { subject, situation } = comparison;
  const after = subject.memory;
  if (!isCurrent(after)) return;
  const from = situation.from[subject.process].value;
  const wasLegacy = !usesCurrentModel(subject.process, from) && !situation.from[subject.process].assumed;
  if (wasLegacy) noBefore(comparison, from);
  losses(comparison, after);
  cutoff(comparison, after);
  if (situation.deployment === "docker") containerSize(comparison, after);
  if (wasLegacy && isCurrentTaskManager(after)) newModel(comparison, after);
}
