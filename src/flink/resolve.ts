import { derive } from "./current.js";
import { type Runtime, usesCurrentModel } from "./deployments.js";
import { readInputs } from "./inputs.js";
import { LEGACY, type Options, PROCESSES, type Process } from "./keys.js";
import { legacyJobManager, legacyTaskManager } from "./legacy.js";
import { LOCAL_UNSIZED, localTaskManager } from "./local.js";
import { isRefusal, type Memory } from "./memory.js";
import { DEFAULT_TARGET, version } from "./versions.js";

/** The memory that Flink gives one process. */
export function resolveProcess(options: Options, process: Process, runtime: Runtime): Memory {
  const current = usesCurrentModel(process, runtime.version);
  if (runtime.deployment === "local") {
    return current && process === "taskManager" ? localTaskManager(options) : LOCAL_UNSIZED;
  }
  if (!current) return (process === "taskManager" ? legacyTaskManager : legacyJobManager)(options, runtime);
  const inputs = readInputs(options, process, runtime);
  return isRefusal(inputs) ? inputs : derive(inputs);
}

/**
 * V8 keeps a size as a small integer until one passes 2 GiB, and then discards all the code that it has compiled for
 * such objects. A long run that sizes huge processes first is spared that.
 */
export function prepareForLargeSizes(): void {
  const options = new Map([
    [LEGACY.tmHeapSize, "1t"],
    [LEGACY.jmHeapSize, "1t"],
    [LEGACY.networkMax, "1t"],
    [LEGACY.preallocate, "true"],
  ]);
  for (const on of [version("1.9"), DEFAULT_TARGET])
    for (const process of PROCESSES) resolveProcess(options, process, { version: on, deployment: "yarn" });
}
