// What every format is given, and must provide.

import type { FileReport } from "./file-report.js";
import type { Summary } from "./summary.js";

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
