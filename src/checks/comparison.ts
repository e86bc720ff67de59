// What a process loses or gains between the old version and the migrated file.
import { type Finding, finding } from "../findings.js";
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
  const gives = heapOf(derive(solve(problem, "keep-total", "heap").inputs)) ?? 0;
  return gives > heap
    ? ` No RocksDB, batch or Python here? --workload heap gives it ${showSize(gives)} in the same total.`
    : "";
}

function formerManaged(before: LegacyTaskManager | CurrentTaskManager, workload: Workload): number {
  if (!isLegacyTaskManager(before)) return before.managed;
  return workload === "heap" ? 0 : workload === "rocksdb" ? nativeRoom(before) : before.managed;
}

function losses(comparison: Comparison, after: CurrentMemory): Finding[] {
  const { before, subject, situation } = comparison;
  const workload = situation.workload.value;
  const findings: Finding[] = [];
  let hint: string | undefined;
  const lose = (id: Finding["id"], key: string, message: string) => {
    hint ??= situation.choices.brief ? "" : keepSizesHint(comparison);
    findings.push(finding(id, subject.lineOf(key) ?? subject.line, message + hint));
  };

  const heap = isLegacyTaskManager(before) ? usableHeap(before, workload) : heapOf(before);
  if (heap !== undefined && shrinks(heap, after.jvmHeap)) {
    const user =
      subject.process === "jobManager" ? "The JobManager" : workload === "batch" ? "A batch job" : "A streaming job";
    const other =
      subject.process === "taskManager" && !situation.choices.brief ? heapWorkloadHint(comparison, after.jvmHeap) : "";
    lose(
      "heap-shrinks",
      "",
      `${user} could use ${showSize(heap)} of heap and now has ${showSize(after.jvmHeap)}.${other}`,
    );
  }
  if (!isCurrentTaskManager(after) || !(isLegacyTaskManager(before) || isCurrentTaskManager(before))) return findings;
  const managed = formerManaged(before, workload);
  if (shrinks(managed, after.managed)) {
    const had =
      workload === "rocksdb" && isLegacy(before)
        ? `RocksDB had ${showSize(managed)} of native room`
        : `Batch operators could use ${showSize(managed)}`;
    lose(
      "managed-shrinks",
      firstSet(subject.options, [TM.managed]) ?? TM.managedFraction,
      `${had}, and managed memory is now ${showSize(after.managed)}.`,
    );
  }
  if (shrinks(before.network, after.network)) {
    lose(
      "network-shrinks",
      TM.networkFraction,
      `Network memory falls from ${showSize(before.network)} to ${showSize(after.network)}, and a wide job may run out of buffers.`,
    );
  }
  return findings;
}

function cutoff({ before, subject, situation }: Comparison, after: CurrentMemory): Finding[] {
  const key = firstSet(situation.meant, CUTOFF_KEYS);
  if (!isLegacy(before) || before.cutoff === 0) return [];
  const worker = isCurrentTaskManager(after);
  const left = after.metaspace + after.overhead + (worker ? after.frameworkOffHeap + after.taskOffHeap : after.offHeap);
  const usual = Math.max(LEGACY_DEFAULTS.cutoffMinMiB * MIB, before.total * LEGACY_DEFAULTS.cutoffRatio);
  const relied =
    before.cutoff > usual &&
    shrinks(before.cutoff, left + (worker && situation.workload.value === "rocksdb" ? after.managed : 0));
  if (!worker && !relied) return [];
  const options = worker ? "task.off-heap.size or jvm-overhead.*" : "off-heap.size or jvm-overhead.*";
  const message = `The ${PROCESS_NAME[subject.process]}'s ${showSize(before.cutoff)} cut-off is gone; off-heap, metaspace and overhead leave ${showSize(left)} of native room. For more, raise ${worker ? "taskmanager" : "jobmanager"}.memory.${options}.`;
  return [
    finding("cutoff-removed", situation.own.get(key ?? "")?.line ?? subject.line, message, relied ? "warning" : "info"),
  ];
}

/** What is true of every move to the current model, said once and only where the file touched on it. */
function newModel({ situation, subject, problem }: Comparison, after: CurrentTaskManager): Finding[] {
  const { own, meant } = situation;
  const findings = [
    finding(
      "jvm-limits",
      subject.line,
      `New limits: metaspace ${showSize(after.metaspace)}, direct ${showSize(after.jvmDirect)}.`,
    ),
  ];
  const fraction = own.get(LEGACY.managedFraction);
  if (fraction && problem?.managed === "legacy-fraction") {
    const message = `${meant.get(fraction.key)} was a share of the heap, taken on demand. A fraction is now of all Flink memory, and always set aside.`;
    findings.push(finding("fraction-changed", fraction.line, message));
  }
  const mode = own.get(LEGACY.offHeap) ?? own.get(LEGACY.preallocate) ?? own.get(LEGACY.managed);
  if (mode) findings.push(finding("managed-off-heap", mode.line, "Managed memory is now off-heap and lazy."));
  return findings;
}

function noBefore({ before, subject, situation }: Comparison): Finding[] {
  const { process } = subject;
  const from = situation.from[process].value;
  const error = isRefusal(before)
    ? before.error
    : isLegacy(before) && before.jvmHeap === 0
      ? "the cut-off leaves no heap"
      : undefined;
  if (error === undefined || usesCurrentModel(process, from)) return [];
  const message = `Flink ${from.label} would not have started this ${PROCESS_NAME[process]} on ${situation.deployment}: ${error}. There is nothing to compare with; is the deployment right?`;
  return [finding("no-before", subject.line, message)];
}

function containerSize({ situation, subject, problem }: Comparison, after: CurrentMemory): Finding[] {
  const limited = situation.source.limits?.some(({ process }) => process === subject.process);
  if (situation.deployment !== "docker" || !problem?.field || limited) return [];
  const message = `The ${PROCESS_NAME[subject.process]}'s container needs a memory limit of at least ${showSize(ceilToMiB(after.totalProcess))}.`;
  return [finding("container-size", subject.line, message)];
}

export function checkComparison(comparison: Comparison): Finding[] {
  const { subject, situation } = comparison;
  const after = subject.memory;
  if (!isCurrent(after)) return [];
  const wasLegacy = !usesCurrentModel(subject.process, situation.from[subject.process].value);
  return [
    ...noBefore(comparison),
    ...losses(comparison, after),
    ...cutoff(comparison, after),
    ...containerSize(comparison, after),
    ...(wasLegacy && isCurrentTaskManager(after) ? newModel(comparison, after) : []),
  ];
}
