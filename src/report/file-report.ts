import type { Outcome } from "../result.js";
import type { Encoding } from "../syntax/decoded.js";
import { verdictOn } from "../verdict.js";
export interface FileReport extends Outcome {
  /** As the user would write it. */
  path: string;
  input: string;
  encoding: Encoding;
  /** Where the result was written, if it was. */
  writtenTo?: string;
  /** The path of the first of the files that it is written together with, if there are any. */
  group?: string;
  /** Whether the system refused to read or write it. */
  ioFailed?: boolean;
}

export function findingsOf(file: FileReport) {
  return file.configs.flatMap((config) => config.findings);
}

export function verdictOf(file: FileReport): string {
  const to = file.configs.find((config) => config.to)?.to;
  if (file.status === "failed")
    return verdictOn(findingsOf(file)) === "will not start" ? `will not start on ${to}` : "not migrated";
  if (file.status === "unverified") return "unverified";
  const sized = file.configs.some(({ taskManager, jobManager }) => taskManager.after ?? jobManager.after);
  if (file.status === "changed") return sized ? `starts on ${to}` : "changed";
  return sized ? `no change, starts on ${to}` : "no change";
}
