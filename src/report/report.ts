// What every format is given, and must provide.

import type { Outcome } from "../result.js";
import type { Encoding } from "../sources/encoding.js";
import { verdictOn } from "../verdict.js";
import type { Summary } from "./summary.js";

export interface FileReport extends Outcome {
  /** As the user would write it. */
  path: string;
  input: string;
  encoding: Encoding;
  /** Where the result was written, if it was. */
  writtenTo?: string;
  /** Whether the system refused to read or write it. */
  ioFailed?: boolean;
}

export interface Output {
  write(chunk: string | Uint8Array): void;
}

export interface ReportContext {
  out: Output;
  /** For what a format has no place for. */
  err: Output;
  /** Whether the run is over exactly one file that the user named. */
  single: boolean;
  details: boolean;
  check: boolean;
  color: boolean;
  width: number;
  version: string;
  /** The path as `git apply` needs it. */
  patchPath(path: string): string;
}

/** Files arrive one at a time and are not kept, so that a fleet of any size fits in memory. */
export interface Reporter {
  file(file: FileReport): void;
  end(summary: Summary): void;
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
