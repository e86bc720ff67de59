// A generated log: a real TaskManager's, whose job fails and restarts after every megabyte of routine lines.
import { appendFileSync, readFileSync } from "node:fs";
import { times } from "./repositories.js";

const REAL = readFileSync(new URL("../fixtures/logs/metaspace-2.3/taskexecutor.log", import.meta.url), "utf8");

export function writeLog(path: string, bytes: number): void {
  const routine = times(
    6000,
    (index) =>
      `2026-01-01 10:00:00,000 INFO  org.apache.flink.runtime.state.heap.HeapKeyedStateBackend [] - Source: orders (1/2) finished the synchronous part of checkpoint ${index}.\n`,
  );
  const failure = REAL.slice(REAL.lastIndexOf("\n", REAL.indexOf("Received task")) + 1);
  appendFileSync(path, REAL);
  for (let size = 0; size < bytes; size += routine.length + failure.length) appendFileSync(path, routine + failure);
}
