// What Flink, the JVM and a cluster manager say when a configuration is at fault, from 1.9 to the newest release.
import type { Process } from "../flink/keys.js";

export interface Symptom {
  id: string;
  /** For the reference: a wording, and what we propose. */
  example: string;
  cure: string;
  /** Its groups are the facts that the cure needs. */
  pattern: RegExp;
  /** Where only one process can have it. */
  process?: Process;
}

const either = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join("|"));

export const SYMPTOMS = [
  {
    id: "heap",
    example: "OutOfMemoryError: Java heap space",
    cure: "Half as much heap again, as a first try.",
    pattern: /OutOfMemoryError: (?:Java heap space|GC overhead limit exceeded)/,
  },
  {
    id: "metaspace",
    example: "OutOfMemoryError: Metaspace",
    cure: "Twice the `jvm-metaspace.size`, as a first try. After many restarts it suggests a class-loader leak.",
    pattern: /OutOfMemoryError: (?:Metaspace|Compressed class space)/,
  },
  {
    id: "direct-memory",
    example: "OutOfMemoryError: Direct buffer memory",
    cure: "Twice the off-heap memory, and at least 256 MiB more, as a first try.",
    pattern:
      /OutOfMemoryError: (?:Direct buffer memory|Cannot reserve (\d+) bytes of direct buffer memory)|OutOfDirectMemoryError/,
  },
  {
    id: "network-buffers",
    example: "Insufficient number of network buffers: required 512, but only 256 available",
    cure: "Network memory for the buffers that were missing, and at least twice as much as there was.",
    pattern:
      /Insufficient number of network buffers: required (\d+), but only (\d+) available(?:.*? set to (\d+) of (\d+) bytes)?/,
    process: "taskManager",
  },
  {
    id: "managed-memory",
    example: "Could not allocate 64 pages",
    cure: "Twice the `managed.size`, and at least 128 MiB for each slot, as a first try.",
    pattern: either(
      /Could not allocate \d+ (?:pages|bytes)|fraction of memory to allocate (?:should not be 0|must be)|Initial Segment may not be null|Too few memory segments|Too little memory provided to sorter/,
      /(?:record|Record) exceeds the maximum size of a sort buffer|Hash join exceeded maximum number of recursions|Memory ran out\. (?:Compaction failed|numPartitions)/,
      /[Ff]ailed to acquire shared cache resource for (?:RocksDB|ForSt)|Could not created? the shared memory resource|configured managed memory fraction for Python worker process must be/,
      /MemoryAllocationException|MemoryReservationException/,
    ),
    process: "taskManager",
  },
  {
    id: "container-killed",
    example: "is running beyond physical memory limits",
    cure: "Twice the JVM overhead, as a first try. Kubernetes says `OOMKilled`.",
    pattern:
      /is running (?:\d+B )?beyond (?:the 'PHYSICAL'|physical) memory limit|OOMKilled|Memory limit exceeded: Requested/,
  },
  {
    id: "size-refused",
    example: "exceed configured Total Flink Memory",
    cure: "The least total that starts with 128 MiB of heap, or the removal of a size that contradicts it.",
    pattern: either(
      /exceeds? (?:the )?configured Total (?:Flink|Process) Memory|is less than the configured (?:Off-heap|JVM Heap) Memory|is not in configured (?:JVM Overhead|Network Memory) range/,
      /[dD]oes? not (?:add up|equal) to the configured Total|need to be configured explicitly|is larger than the total container memory|Inconsistent [\w ]+ memory configuration/,
      /(?:Network buffer|Managed) memory size too large|exceeds the configured Total Flink Memory/,
    ),
  },
  {
    id: "bad-value",
    example: "Could not parse value '1.5g' for key 'taskmanager.memory.process.size'",
    cure: "The value as Flink spells it, where the intent is plain.",
    pattern: /(?:Could not parse value (?:'.*?' )?for key|Cannot read memory size from config option) '([\w.-]+)'/,
  },
  {
    id: "backend-missing",
    example: "Cannot find configured state backend factory class: filesystem",
    cure: "The backend's present name.",
    pattern: /Cannot find configured state backend factory class|state backend factory class .* could not be found/,
  },
  {
    id: "reporter-missing",
    example: "The reporter configuration of 'prom' configures the reporter class, which is … no longer supported",
    cure: "`factory.class` in place of `class`. Flink 2 only says `No metrics reporter configured`.",
    pattern: either(
      /reporter configuration of '([\w-]+)' configures the reporter class, which is (?!a deprecated)|Could not instantiate metrics reporter ([\w-]+)/,
      /The reporter factory \(\S+\) could not be found for reporter ([\w-]+)|No reporter (?:class nor )?factory set for reporter ([\w-]+)/,
    ),
  },
  {
    id: "module-access",
    example: 'InaccessibleObjectException: module java.base does not "opens java.util" to unnamed module',
    cure: "The `--add-opens` flags that Flink ships, and the one that the error names.",
    pattern:
      /module ([\w.]+) does not "?(open|export)s? ([\w.]+)"? to unnamed module|InaccessibleObjectException(?!.*does not)/,
  },
  {
    id: "deprecated-key",
    example: "Config uses deprecated configuration key 'akka.ask.timeout' instead of proper key",
    cure: "The key's present name.",
    pattern: /Config uses deprecated configuration key '([\w.-]+)'/,
  },
] as const satisfies Symptom[];

export type SymptomId = (typeof SYMPTOMS)[number]["id"];

/** The rows that have this id, or whose wording is in this text. */
export function symptomsNamed(text: string): Symptom[] {
  return SYMPTOMS.filter(
    ({ id, pattern }) => id === text || pattern.test(text) || pattern.test(`OutOfMemoryError: ${text}`),
  );
}
