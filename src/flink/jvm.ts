import { isTrue } from "./java.js";
import { type Options, type Process, RELATED } from "./keys.js";
import { isCurrent, isLegacy, type Memory } from "./memory.js";
import { MIB } from "./sizes.js";

/** The keys whose values Flink adds to each process's JVM arguments. */
export const JAVA_OPTS_KEYS = {
  taskManager: ["env.java.opts", "env.java.opts.all", "env.java.opts.taskmanager"],
  jobManager: ["env.java.opts", "env.java.opts.all", "env.java.opts.jobmanager"],
} as const;

export function limitsDirectMemory(process: Process, options: Options): boolean {
  return process === "taskManager" || isTrue(options.get(RELATED.directLimit));
}

/** The memory arguments that Flink starts the JVM with. */
export function jvmArguments(memory: Memory, process: Process, options: Options): string[] {
  if (isCurrent(memory)) {
    const direct = limitsDirectMemory(process, options) ? [`-XX:MaxDirectMemorySize=${memory.jvmDirect}`] : [];
    return [`-Xmx${memory.jvmHeap}`, `-Xms${memory.jvmHeap}`, ...direct, `-XX:MaxMetaspaceSize=${memory.metaspace}`];
  }
  if (!isLegacy(memory)) return [];
  const heap = [`-Xms${memory.jvmHeap / MIB}m`, `-Xmx${memory.jvmHeap / MIB}m`];
  if (process === "jobManager") return heap;
  // The start scripts, which have no cut-off, passed the largest limit that the JVM accepts.
  const direct = memory.cutoff > 0 ? `${(memory.total - memory.jvmHeap) / MIB}m` : "8388607T";
  return [...heap, `-XX:MaxDirectMemorySize=${direct}`];
}
