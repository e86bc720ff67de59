// Flink's tuning advice, each piece raised only on evidence in the file.
import { finding } from "../findings.js";
import {
  BACKEND_MEMORY,
  backendOf,
  type Consumer,
  consumerBytes,
  isBatch,
  type Need,
  neededConsumers,
  RUNTIME_MODE,
  slotsOf,
  weightsOf,
} from "../flink/consumers.js";
import { inContainer, isContained } from "../flink/deployments.js";
import { DEFAULTS } from "../flink/inputs.js";
import { isFalse, parseInt32 } from "../flink/java.js";
import { CURRENT, firstSet, RELATED, TM } from "../flink/keys.js";
import { IGNORED_LOCALLY } from "../flink/local.js";
import { type CurrentTaskManager, isCurrent, isCurrentTaskManager } from "../flink/memory.js";
import { KIB, MIB, parseSize, showSize, sizeValue } from "../flink/sizes.js";
import type { Workload } from "../settings.js";
import { managedReserve, ZERO_RULES_OUT } from "../sizing/reserve.js";
import { hasPlaceholder } from "../syntax/template.js";
import type { Subject } from "./subject.js";

/** One write buffer of RocksDB's default size. With less, it flushes all the time. */
const LEAST_PER_SLOT = 64 * MIB;
/** A JVM that is given no flags has at least this much on most machines. */
const USUAL_LOCAL_DIRECT = 512 * MIB;
const MIN_BUFFERS = "taskmanager.network.sort-shuffle.min-buffers";
const MIN_PARALLELISM = "taskmanager.network.sort-shuffle.min-parallelism";
const SHUFFLE_KEYS = [MIN_BUFFERS, MIN_PARALLELISM, RELATED.batchShuffle];
const CONSUMER_NAME: Record<Consumer, string> = {
  OPERATOR: "Batch operators",
  STATE_BACKEND: "The state backend",
  PYTHON: "Python",
};

/** Whether a migration wrote a key, which then needs no advice. */
type IsOurs = (key: string) => boolean;

function totalKind(
  { source, options, process, runtime, lineOf, memory, deploymentKnown, findings }: Subject,
  isOurs?: IsOurs,
): void {
  const { totalProcess, totalFlink } = CURRENT[process];
  const container = isContained(process, runtime.deployment);
  const key = container ? totalFlink : totalProcess;
  if (!options.has(key) || options.has(container ? totalProcess : totalFlink) || isOurs?.(key)) return;
  const line = lineOf(key);
  if (!deploymentKnown || !isCurrent(memory) || line === undefined) return;
  if (!container && runtime.deployment !== "standalone") return;
  if (source.launch.route === "properties" && !source.parent) {
    const message = `If the image's own file sets ${totalProcess}, as the official one does, the two totals conflict. Set that in place of ${key}, or pass the file as --base.`;
    findings.push(finding("may-not-start", line, message));
    return;
  }
  const message = container
    ? `${key} leaves the container's size, ${showSize(memory.totalProcess)}, to be derived. ${totalProcess} would state it.`
    : `Nothing enforces ${key} outside a container. ${totalFlink} states what Flink itself gets: ${showSize(memory.totalFlink)}.`;
  findings.push(finding("total-kind", line, message));
}

/** The line that sizes managed memory, or else that of `key`. */
function managedLine({ options, lineOf, line }: Subject, key: string): number {
  return lineOf(firstSet(options, [TM.managed, TM.managedFraction]) ?? key) ?? lineOf(key) ?? line;
}

/** A need that has no key is one that `--workload` states. */
function managedNeeds(subject: Subject, managed: number, needs: readonly Need[]): void {
  const { options, lineOf, runtime, findings } = subject;
  const weights = weightsOf(options, runtime.version);
  for (const { consumer, key } of needs) {
    const why = key ? `${key} shows` : "--workload says";
    if (managed === 0) {
      const message = `${CONSUMER_NAME[consumer]} cannot run without managed memory, and there is none, though ${why} that it is needed. Set ${TM.managedFraction}: 0.4.`;
      findings.push(finding("managed-too-small", managedLine(subject, key), message, "blocking"));
    } else if (weights?.[consumer] === 0) {
      const message = `${RELATED.weights} gives nothing to ${consumer}, though ${why} that it is needed, so jobs will fail to allocate memory. Add ${consumer}:${consumer === "PYTHON" ? 30 : 70}.`;
      findings.push(finding("weights-missing-consumer", lineOf(RELATED.weights) ?? subject.line, message));
    } else if (consumer === "STATE_BACKEND") {
      const slots = slotsOf(options);
      const perSlot = Math.floor(managed / slots);
      const present = needs.map((need) => need.consumer);
      const own = weights ? consumerBytes(perSlot, consumer, present, weights) : perSlot;
      if (own >= LEAST_PER_SLOT) continue;
      const need = sizeValue(Math.ceil((managed * LEAST_PER_SLOT) / Math.max(1, own) / MIB) * MIB);
      const message = `The state backend gets ${showSize(own)} in each of ${slots} slots, less than one 64 MiB write buffer. Raise managed memory to ${need} or more, or use fewer slots.`;
      findings.push(finding("managed-too-small", managedLine(subject, key), message));
    }
  }
}

/** What a heap workload is left with, and what that means for any other job. */
function heapOnly(subject: Subject, managed: number, isOurs: boolean): void {
  const { options, runtime, findings } = subject;
  const backend = backendOf(options);
  const line = managedLine(subject, backend?.key ?? "");
  if (isOurs && managed === 0) {
    const message = `Managed memory is 0, so ${ZERO_RULES_OUT} will fail. If any run here, pass --workload mixed.`;
    findings.push(finding("managed-zero", line, message));
  } else if (isOurs) {
    const message = `${showSize(managed)} of managed memory is kept for small SQL windows and batch jobs, which fail without any. --workload heap gives it to the heap and rules them out; --workload mixed keeps more.`;
    findings.push(finding("managed-reserve", line, message));
  } else if (backend?.kind === "heap" && managed > managedReserve(slotsOf(options)) && runtime.deployment !== "local") {
    const message = `${backend.key} is ${backend.name}, which uses no managed memory. ${TM.managed}: 0 frees ${showSize(managed)} for the heap, and rules out ${ZERO_RULES_OUT}.`;
    findings.push(finding("managed-idle", line, message));
  }
}

function managedUse(subject: Subject, managed: number, workload: Workload | undefined, isOurs?: IsOurs): void {
  const { options } = subject;
  const backend = backendOf(options);
  const needs = neededConsumers(options, backend);
  if (workload === "batch" && !isBatch(options)) needs.push({ consumer: "OPERATOR", key: "" });
  if (workload === "rocksdb" && backend?.kind !== "rocksdb" && backend?.kind !== "forst")
    needs.push({ consumer: "STATE_BACKEND", key: "" });
  if (needs.length > 0) managedNeeds(subject, managed, needs);
  else if (workload !== "mixed") heapOnly(subject, managed, isOurs?.(TM.managed) === true);
}

function localDirectMemory({ lineOf, line, findings }: Subject, network: number): void {
  if (network <= USUAL_LOCAL_DIRECT) return;
  const message = `Network buffers take ${showSize(network)} of direct memory at start. Run the JVM with -XX:MaxDirectMemorySize above that; it defaults to -Xmx.`;
  findings.push(finding("local-direct-memory", lineOf(TM.networkMin) ?? lineOf(TM.networkMax) ?? line, message));
}

function unmanagedBackend(
  { options, lineOf, runtime, deploymentKnown, findings }: Subject,
  memory: CurrentTaskManager,
  { managed, perSlot, perTaskManager }: (typeof BACKEND_MEMORY)[keyof typeof BACKEND_MEMORY],
): void {
  const line = isFalse(options.get(managed)) ? lineOf(managed) : undefined;
  if (line === undefined || !deploymentKnown || !inContainer(runtime.deployment)) return;
  if (options.has(perSlot) || options.has(perTaskManager)) return;
  const message = `With ${managed}: false its native memory has no limit, and the container is killed when it passes ${showSize(memory.totalProcess)}. Remove the line, or set ${perSlot}.`;
  findings.push(finding("rocksdb-unmanaged", line, message));
}

function weightsSpelling({ options, lineOf, runtime: { version }, findings }: Subject): void {
  const text = options.get(RELATED.weights);
  const line = text === undefined ? undefined : lineOf(RELATED.weights);
  if (text === undefined || line === undefined || hasPlaceholder(text) || !version.has.consumerWeights) return;
  if (!weightsOf(options, version)) {
    const message = `Flink cannot read ${RELATED.weights}, so jobs will fail. Write it as OPERATOR:70,STATE_BACKEND:70,PYTHON:30.`;
    findings.push(finding("weights-missing-consumer", line, message));
    return;
  }
  const weight = /DATAPROC\W+(\d+)/.exec(text)?.[1];
  if (weight === undefined || !version.has.splitDataproc) return;
  const effect = version.has.noDataproc ? "is ignored by Flink 2" : "has been deprecated since 1.13";
  const message = `DATAPROC ${effect}. Write OPERATOR:${weight},STATE_BACKEND:${weight} in its place.`;
  findings.push(finding("weights-dataproc", line, message));
}

function sortShuffle(
  { options, lineOf, runtime: { version }, line: fallback, findings }: Subject,
  memory: CurrentTaskManager,
): void {
  const byDefault = version.has.sortShuffleByDefault;
  const evidence = firstSet(options, SHUFFLE_KEYS) ?? (byDefault && isBatch(options) ? RUNTIME_MODE : undefined);
  if (!version.has.sortShuffle) return;
  const line = lineOf(evidence ?? TM.networkMax) ?? fallback;
  const segment = parseSize(options.get(RELATED.segmentSize) ?? "") || 32 * KIB;
  const buffers = parseInt32(options.get(MIN_BUFFERS) ?? "") ?? (byDefault ? 512 : 64);
  const slots = slotsOf(options);
  const isShort = (results: number) => buffers * results * segment > memory.network;
  // Without room for two results no batch job runs in parallel, whatever the file says of batch.
  const rulesOutBatch = byDefault && isShort(Math.min(2, slots));
  if (rulesOutBatch || (evidence && isShort(slots))) {
    const message = `Sort-merge shuffle takes ${buffers} network buffers for each result of a batch job, ${buffers * slots} over ${slots} slots, and there are ${Math.floor(memory.network / segment)}. Raise ${TM.networkMin} above ${sizeValue(buffers * slots * segment)}.`;
    findings.push(finding("shuffle-memory", line, message, rulesOutBatch ? "blocking" : undefined));
  }
  if (!evidence) return;
  const reads = parseSize(options.get(RELATED.batchShuffle) ?? "") ?? (byDefault ? 64 : 32) * MIB;
  if (!version.has.batchShuffleMemory) {
    const message = `On this version sort-merge shuffle takes direct memory that nothing reserves. Set ${TM.offHeap}, and raise it if direct memory runs out.`;
    if (memory.taskOffHeap === 0) findings.push(finding("shuffle-memory", line, message));
  } else if (reads >= memory.frameworkOffHeap) {
    const message = `Shuffle reads take ${showSize(reads)} from framework off-heap memory, which has only ${showSize(memory.frameworkOffHeap)}. Raise ${TM.frameworkOffHeap} to ${sizeValue(reads + 64 * MIB)}.`;
    findings.push(finding("shuffle-memory", lineOf(RELATED.batchShuffle) ?? line, message));
  }
}

function frameworkSize({ options, lineOf, findings }: Subject, key: string, taskKey: string, usual: number): void {
  const text = options.get(key);
  if (text === undefined || (parseSize(text) ?? 0) <= usual) return;
  const line = lineOf(key);
  const explained = options.has(taskKey) || (key === TM.frameworkOffHeap && options.has(RELATED.batchShuffle));
  if (line === undefined || explained) return;
  const message = `${key} is for Flink's own use, and seldom needs more than ${showSize(usual)}. Memory for your code goes in ${taskKey}.`;
  findings.push(finding("framework-size", line, message));
}

function ignoredLocally({ options, lineOf, findings }: Subject): void {
  for (const key of IGNORED_LOCALLY) {
    const line = options.has(key) ? lineOf(key) : undefined;
    if (line !== undefined)
      findings.push(finding("ignored-locally", line, `Local execution ignores ${key}. Size the JVM with -Xmx.`));
  }
}

export function checkTuning(subject: Subject, workload: Workload | undefined, isOurs?: IsOurs): void {
  const { memory, process, runtime } = subject;
  totalKind(subject, isOurs);
  if (process === "jobManager") return;
  if (runtime.deployment === "local") {
    ignoredLocally(subject);
    if (!memory || !("managed" in memory)) return;
    managedUse(subject, memory.managed, workload);
    localDirectMemory(subject, memory.network);
    return;
  }
  if (isCurrentTaskManager(memory)) {
    managedUse(subject, memory.managed, workload, isOurs);
    unmanagedBackend(subject, memory, BACKEND_MEMORY.rocksdb);
    unmanagedBackend(subject, memory, BACKEND_MEMORY.forst);
    sortShuffle(subject, memory);
  }
  weightsSpelling(subject);
  frameworkSize(subject, TM.frameworkHeap, TM.heap, DEFAULTS.frameworkHeap);
  frameworkSize(subject, TM.frameworkOffHeap, TM.offHeap, DEFAULTS.frameworkOffHeap);
}
