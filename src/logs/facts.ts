// What a log, or a saved reply of the REST API, shows of a cluster.

import type { Deployment } from "../flink/deployments.js";
import { JAVAS, type Java } from "../flink/java-runtime.js";
import type { Process } from "../flink/keys.js";
import { parseVersion, type Version } from "../flink/versions.js";
import type { Pair } from "../syntax/entries.js";
import type { SymptomId } from "./symptoms.js";

export interface Sighting {
  id: SymptomId;
  /** Undefined where nothing shows whose it is. */
  process: Process | undefined;
  /** Of its first time. */
  line: number;
  count: number;
  /** The groups of the symptom's pattern that matched. */
  details: string[];
  /** The sizes that a refusal quotes, by Flink's names for them. */
  sizes: Record<string, number>;
  /** How often a job had started before it. */
  starts: number;
}

export interface UnknownError {
  /** The class of the deepest cause. Its message may hold anything, and is not kept. */
  exception: string;
  line: number;
  count: number;
}

/** Bytes: the largest of each that was seen. */
export interface Usage {
  heapLimit?: number;
  metaspace?: number;
  direct?: number;
}

export interface LogFacts {
  name: string;
  version?: Version;
  java?: Java;
  deployment?: Deployment;
  usesRocksDb?: boolean;
  /** The settings of its last start. */
  settings: Map<string, Pair & { line: number }>;
  usage: Record<Process, Usage>;
  sightings: Map<string, Sighting>;
  unknown: Map<string, UnknownError>;
}

export function noLogFacts(name: string): LogFacts {
  return {
    name,
    settings: new Map(),
    usage: { taskManager: {}, jobManager: {} },
    sightings: new Map(),
    unknown: new Map(),
  };
}

export function noteUsage({ usage }: LogFacts, process: Process, what: keyof Usage, bytes: number | undefined): void {
  if (bytes && bytes > (usage[process][what] ?? 0)) usage[process][what] = bytes;
}

/** The process that a name stands for: of a file, a pod, a class or a key. */
export function processNamed(name: string): Process | undefined {
  if (/task[-_ ]?(?:manager|executor)|worker/i.test(name)) return "taskManager";
  return /job[-_]?manager|standalone(?:session|job)|entry_?point/i.test(name) ? "jobManager" : undefined;
}

/** A vendor's suffix does not change what Flink does. */
export function versionIn(text: string): Version | undefined {
  return parseVersion(/^\d+\.\d+(?:\.\d+)?/.exec(text)?.[0] ?? "");
}

export function javaIn(text: string): Java | undefined {
  const major = / - (?:1\.)?(\d+)\/[^ ]*$/.exec(text)?.[1];
  return JAVAS.find((java) => java === major);
}

export function showsAnything({ version, java, usesRocksDb, settings, usage }: LogFacts): boolean {
  return (
    Boolean(version ?? java) ||
    usesRocksDb === true ||
    settings.size + Object.keys({ ...usage.taskManager, ...usage.jobManager }).length > 0
  );
}
