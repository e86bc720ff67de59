import { derive } from "./current.js";
import { type Runtime, usesCurrentModel } from "./deployments.js";
import { readInputs } from "./inputs.js";
import type { Options, Process } from "./keys.js";
import { legacyJobManager, legacyTaskManager } from "./legacy.js";
import { LOCAL_UNSIZED, localTaskManager } from "./local.js";
import { isRefusal, type Memory } from "./memory.js";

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
