// Flink's tuning advice, each piece raised only on evidence in the file.
import { type Finding, finding } from "../findings.js";
import {
  backendOf,
  type Consumer,
  consumerBytes,
  isBatch,
  neededConsumers,
  slotsOf,
  weightsOf,
} from "../flink/consumers.js";
import { inContainer, isContained } from "../flink/deployments.js";
import { DEFAULTS } from "../flink/inputs.js";
import { parseInt32 } from "../flink/java.js";
import { CURRENT, firstSet, RELATED, TM } from "../flink/keys.js";
import { IGNORED_LOCALLY } from "../flink/local.js";
import { type CurrentTaskManager, isCurrent, isCurrentTaskManager } from "../flink/memory.js";
import { KIB, MIB, parseSize, showSize, sizeValue } from "../flink/sizes.js";
import { has } from "../flink/versions.js";
import type { Workload } from "../settings.js";
import { hasPlaceholder } from "../sources/template.js";
import type { Subject } from "./subject.js";

/** One write buffer of RocksDB's default size. With less, it flushes all the time. */
const LEAST_PER_SLOT = 64 * MIB;
const MIN_BUFFERS = "taskmanager.network.sort-shuffle.min-buffers";
const MIN_PARALLELISM = "taskmanager.network.sort-shuffle.min-parallelism";
const MANAGED_SWITCHES = ["rocksdb", "forst"].map((name) => ({ name, key: `state.backend.${name}.memory.managed` }));
const CONSUMER_NAME: Record<Consumer, string> = {
  OPERATOR: "Batch operators",
  STATE_BACKEND: "The state backend",
  PYTHON: "Python",
};

/** `written` holds the keys that a migration wrote, which need no advice. */
function totalKind(
  { options, process, runtime, lineOf, memory, deploymentKnown }: Subject,
  written: ReadonlySet<string>,
): Finding[] {
  const { totalProcess, totalFlink } = CURRENT[process];
  if (!deploymentKnown || !isCurrent(memory) || (options.has(totalProcess) && options.has(totalFlink))) return [];
  const container = isContained(process, runtime.deployment);
  const key = container ? totalFlink : totalProcess;
  const line = options.has(key) && !written.has(key) ? lineOf(key) : undefined;
  if (line === undefined || (!container && runtime.deployment !== "standalone")) return [];
  const message = container
    ? `${key} leaves the container's size, ${showSize(memory.totalProcess)}, to be derived. ${totalProcess} would state it.`
    : `Nothing enforces ${key} outside a container. ${totalFlink} states what Flink itself gets: ${showSize(memory.totalFlink)}.`;
  return [finding("total-kind", line, message)];
}

function managedUse(subject: Subject, managed: number, workload: Workload | undefined): Finding[] {
  const { options, lineOf, runtime } = subject;
  const needed = neededConsumers(options);
  const backend = backendOf(options);
  if (workload === "batch" && !needed.has("OPERATOR")) needed.set("OPERATOR", "");
  if (workload === "rocksdb" && backend?.kind !== "rocksdb" && backend?.kind !== "forst")
    needed.set("STATE_BACKEND", "");
  const line = (key: string) =>
    lineOf(firstSet(options, [TM.managed, TM.managedFraction]) ?? key) ?? lineOf(key) ?? subject.line;
  if (needed.size === 0) {
    if (backend?.kind !== "heap" || managed === 0 || workload === "mixed" || runtime.deployment === "local") return [];
    const message = `${backend.key} is ${backend.name}, which uses no managed memory. Unless batch, SQL or Python jobs run here, ${TM.managed}: 0 frees ${showSize(managed)} for the heap.`;
    return [finding("managed-idle", line(backend.key), message)];
  }

  const weights = weightsOf(options, runtime.version);
  const slots = slotsOf(options);
  return [...needed].flatMap(([consumer, key]) => {
    const why = key ? `${key} shows` : "--workload says";
    if (managed === 0) {
      return [
        finding(
          "managed-too-small",
          line(key),
          `${CONSUMER_NAME[consumer]} cannot run without managed memory, and there is none, though ${why} that it is needed. Set ${TM.managedFraction}: 0.4.`,
        ),
      ];
    }
    if (weights?.[consumer] === 0) {
      const message = `${RELATED.weights} gives nothing to ${consumer}, though ${why} that it is needed, so jobs will fail to allocate memory. Add ${consumer}:${consumer === "PYTHON" ? 30 : 70}.`;
      return [finding("weights-missing-consumer", lineOf(RELATED.weights) ?? subject.line, message)];
    }
    const perSlot = Math.floor(managed / slots);
    const own = weights ? consumerBytes(perSlot, consumer, [...needed.keys()], weights) : perSlot;
    if (consumer !== "STATE_BACKEND" || own >= LEAST_PER_SLOT) return [];
    const need = sizeValue(Math.ceil((managed * LEAST_PER_SLOT) / Math.max(1, own) / MIB) * MIB);
    return [
      finding(
        "managed-too-small",
        line(key),
        `The state backend gets ${showSize(own)} in each of ${slots} slots, less than one 64 MiB write buffer. Raise managed memory to ${need} or more, or use fewer slots.`,
      ),
    ];
  });
}

function unmanagedRocksDb(
  { options, lineOf, runtime, deploymentKnown }: Subject,
  memory: CurrentTaskManager,
): Finding[] {
  if (!deploymentKnown || !inContainer(runtime.deployment)) return [];
  return MANAGED_SWITCHES.filter(({ key }) => options.has(key)).flatMap(({ name, key }) => {
    const line = options.get(key)?.toLowerCase() === "false" ? lineOf(key) : undefined;
    if (
      line === undefined ||
      firstSet(
        options,
        ["slot", "tm"].map((per) => `state.backend.${name}.memory.fixed-per-${per}`),
      )
    )
      return [];
    const message = `With ${key}: false its native memory has no limit, and the container is killed when it passes ${showSize(memory.totalProcess)}. Remove the line, or set state.backend.${name}.memory.fixed-per-slot.`;
    return [finding("rocksdb-unmanaged", line, message)];
  });
}

function weightsSpelling({ options, lineOf, runtime }: Subject): Finding[] {
  const text = options.get(RELATED.weights);
  const line = text === undefined ? undefined : lineOf(RELATED.weights);
  if (text === undefined || line === undefined || hasPlaceholder(text) || !has(runtime.version, "consumerWeights"))
    return [];
  if (!weightsOf(options, runtime.version)) {
    return [
      finding(
        "weights-missing-consumer",
        line,
        `Flink cannot read ${RELATED.weights}, so jobs will fail. Write it as OPERATOR:70,STATE_BACKEND:70,PYTHON:30.`,
      ),
    ];
  }
  const weight = /DATAPROC\W+(\d+)/.exec(text)?.[1];
  if (weight === undefined || !has(runtime.version, "splitDataproc")) return [];
  const effect = has(runtime.version, "noDataproc") ? "is ignored by Flink 2" : "has been deprecated since 1.13";
  return [
    finding(
      "weights-dataproc",
      line,
      `DATAPROC ${effect}. Write OPERATOR:${weight},STATE_BACKEND:${weight} in its place.`,
    ),
  ];
}

function sortShuffle(
  { options, lineOf, runtime: { version }, line: fallback }: Subject,
  memory: CurrentTaskManager,
): Finding[] {
  const byDefault = has(version, "sortShuffleByDefault");
  const evidence =
    firstSet(options, [MIN_BUFFERS, MIN_PARALLELISM, RELATED.batchShuffle]) ??
    (byDefault && isBatch(options) ? "execution.runtime-mode" : undefined);
  if (!evidence || !has(version, "sortShuffle")) return [];
  const line = lineOf(evidence) ?? fallback;
  const findings: Finding[] = [];
  const segment = parseSize(options.get(RELATED.segmentSize) ?? "") || 32 * KIB;
  const buffers = parseInt32(options.get(MIN_BUFFERS) ?? "") ?? (byDefault ? 512 : 64);
  const slots = slotsOf(options);
  if (buffers * slots * segment > memory.network) {
    const message = `Sort-merge shuffle takes ${buffers} network buffers for each result, ${buffers * slots} over ${slots} slots, and there are ${Math.floor(memory.network / segment)}. Raise ${TM.networkMin} above ${sizeValue(buffers * slots * segment)}.`;
    findings.push(finding("shuffle-memory", line, message));
  }
  const reads = parseSize(options.get(RELATED.batchShuffle) ?? "") ?? (byDefault ? 64 : 32) * MIB;
  if (!has(version, "batchShuffleMemory")) {
    if (memory.taskOffHeap === 0)
      findings.push(
        finding(
          "shuffle-memory",
          line,
          `On this version sort-merge shuffle takes direct memory that nothing reserves. Set ${TM.offHeap}, and raise it if direct memory runs out.`,
        ),
      );
  } else if (reads >= memory.frameworkOffHeap) {
    const message = `Shuffle reads take ${showSize(reads)} from framework off-heap memory, which has only ${showSize(memory.frameworkOffHeap)}. Raise ${TM.frameworkOffHeap} to ${sizeValue(reads + 64 * MIB)}.`;
    findings.push(finding("shuffle-memory", lineOf(RELATED.batchShuffle) ?? line, message));
  }
  return findings;
}

function frameworkSizes({ options, lineOf }: Subject): Finding[] {
  if (!options.has(TM.frameworkHeap) && !options.has(TM.frameworkOffHeap)) return [];
  const pairs = [
    [TM.frameworkHeap, TM.heap, DEFAULTS.frameworkHeap],
    [TM.frameworkOffHeap, TM.offHeap, DEFAULTS.frameworkOffHeap],
  ] as const;
  return pairs.flatMap(([key, taskKey, usual]) => {
    const line = options.has(key) ? lineOf(key) : undefined;
    const explained = options.has(taskKey) || (key === TM.frameworkOffHeap && options.has(RELATED.batchShuffle));
    if (line === undefined || explained || (parseSize(options.get(key) ?? "") ?? 0) <= usual) return [];
    return [
      finding(
        "framework-size",
        line,
        `${key} is for Flink's own use, and seldom needs more than ${showSize(usual)}. Memory for your code goes in ${taskKey}.`,
      ),
    ];
  });
}

function ignoredLocally({ options, lineOf }: Subject): Finding[] {
  return IGNORED_LOCALLY.flatMap((key) => {
    const line = options.has(key) ? lineOf(key) : undefined;
    return line === undefined
      ? []
      : [finding("ignored-locally", line, `Local execution ignores ${key}. Size the JVM with -Xmx.`)];
  });
}

export function checkTuning(
  subject: Subject,
  workload: Workload | undefined,
  written: ReadonlySet<string> = new Set(),
): Finding[] {
  const { memory, process, runtime } = subject;
  if (process === "jobManager") return totalKind(subject, written);
  const managed =
    memory && "managed" in memory && !("cutoff" in memory) ? managedUse(subject, memory.managed, workload) : [];
  if (runtime.deployment === "local") return [...ignoredLocally(subject), ...managed];
  const sized = isCurrentTaskManager(memory)
    ? [...unmanagedRocksDb(subject, memory), ...sortShuffle(subject, memory)]
    : [];
  return [
    ...totalKind(subject, written),
    ...managed,
    ...sized,
    ...weightsSpelling(subject),
    ...frameworkSizes(subject),
  ];
}
