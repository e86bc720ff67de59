export type Severity = "error" | "warning" | "info";

/** Every finding: its severity, and what it means for the reference. Ids are stable. */
export const FINDINGS = {
  "will-not-start": [
    "error",
    "The target would refuse the result. The message names the cause and the nearest values that start.",
  ],
  "bad-value": ["error", "A legacy value has no plain meaning, so nothing is written."],
  "deployment-unknown": [
    "error",
    "The result depends on the deployment and no active key names one. Pass `--deployment`.",
  ],
  "unsupported-target": [
    "error",
    "The target cannot run this configuration: it has no Mesos, or it is older than the source.",
  ],
  unreadable: ["error", "The file cannot be opened, is binary, is not valid YAML, or is past a limit."],
  "not-flink": ["error", "A file named on the command line holds no Flink configuration."],
  "cannot-rewrite": [
    "error",
    "The edit would not read back as planned, or the conversion to `config.yaml` is not safe.",
  ],
  "config-yaml-exists": ["error", "The conversion would overwrite a `config.yaml`."],
  "write-failed": ["error", "The result could not be written. The file is as it was."],

  "heap-shrinks": ["warning", "A process has over 1% less heap for the job than it had."],
  "managed-shrinks": ["warning", "Batch operators or RocksDB have over 1% less memory than they had."],
  "network-shrinks": ["warning", "Network memory is over 1% smaller than it was."],
  "total-raised": ["warning", "The former total cannot hold the new components, and was raised to the least that can."],
  "total-added": [
    "warning",
    "The file had no total, which the target requires, so the one that Flink ships was written.",
  ],
  "no-total": [
    "warning",
    "A template or ConfigMap sets no total for a process. None is added, as it may come from elsewhere.",
  ],
  "no-before": ["warning", "The old version would have refused these sizes, which suggests the wrong deployment."],
  "heap-too-small": ["warning", "Flink accepts the sizes, but they leave under 128 MiB of heap."],
  "value-repaired": ["warning", "Flink could not read a legacy value whose intent is plain. The intent was migrated."],
  "keys-disagree": ["warning", "Two keys for one setting have different values."],
  "two-totals": [
    "warning",
    "A process has more than one total. They agree now, but a change to any size will stop it.",
  ],
  "jvm-option-conflict": ["warning", "`env.java.opts*` sets a memory flag that Flink also sets."],
  "ignored-line": ["warning", "Flink skips a line that looks like a memory setting."],
  "misspelt-key": [
    "warning",
    "Flink does not know a key that is close to a memory key, or is one of its own but for a pasted character.",
  ],
  "duplicate-key": ["warning", "A key is set twice. It is only `info` for a key that has no bearing on memory."],
  "byte-order-mark": [
    "warning",
    "Flink takes the mark at the start of a `flink-conf.yaml` for part of the first line.",
  ],
  encoding: ["warning", "The file is in an encoding that Flink misreads."],
  "file-not-read": [
    "warning",
    "The target reads another file than this one, or other files name the one that was renamed.",
  ],
  "container-limit": ["warning", "The process needs more memory than its container's limit."],
  "manual-edit": ["warning", "No edit is right for every value or branch, so a legacy line was left. Fails `--check`."],
  "legacy-setting": [
    "warning",
    "A legacy key or variable is active in text that cannot be rewritten. Fails `--check`.",
  ],
  "placeholder-total": ["warning", "A placeholder now stands for a total that must hold more than before."],
  "set-ignored": ["warning", "`--set` names a key that the file sets to a literal value."],
  "properties-mangled": [
    "warning",
    "From 1.19 the official image strips white space from `FLINK_PROPERTIES` and keeps comments.",
  ],
  "removed-flag": ["warning", "A script passes a flag that the target's command line no longer has."],
  "option-removed": ["warning", "The target no longer reads an option. It is left in place."],
  "time-unreadable": [
    "warning",
    "The target cannot read a time that older versions could, such as `1.5 s`. An error for the RPC system's.",
  ],
  "jvm-options-quoted": [
    "warning",
    "From 1.19 the start scripts lose JVM options that are in quotes in `flink-conf.yaml`.",
  ],
  "managed-too-small": [
    "warning",
    "RocksDB, ForSt, batch or Python work has no managed memory, or under 64 MiB a slot for state.",
  ],
  "rocksdb-unmanaged": [
    "warning",
    "RocksDB or ForSt is not held to managed memory, in a container that can be killed.",
  ],
  "weights-missing-consumer": [
    "warning",
    "`consumer-weights` gives nothing to a consumer that the file shows is needed.",
  ],
  "weights-dataproc": ["warning", "`consumer-weights` says `DATAPROC`, which 1.13 split in two."],
  "shuffle-memory": ["warning", "Sort-merge shuffle is short of network or direct memory."],

  "fraction-changed": [
    "info",
    "The managed fraction is now a share of another total, and is always taken from the heap.",
  ],
  "cutoff-removed": [
    "info",
    "The cut-off is gone. A warning where the file had raised it and less native room is left.",
  ],
  "managed-off-heap": ["info", "Managed memory is now always off-heap and allocated lazily."],
  "jvm-limits": ["info", "Metaspace and direct memory now have limits."],
  "container-size": ["info", "The memory limit that a self-managed container needs."],
  "had-no-effect": ["info", "A legacy key that was removed was not in effect."],
  "not-verified": ["info", "A process could not be sized, for want of a value or of the base configuration."],
  "operator-total": ["info", "An operator derives the total from the pod's memory."],
  "total-kind": ["info", "Another kind of total suits the deployment better."],
  "managed-idle": ["info", "A heap state backend leaves managed memory unused."],
  "framework-size": ["info", "A framework size is changed where the task's was probably meant."],
  "ignored-locally": ["info", "Local execution ignores an option."],
  converted: ["info", "`flink-conf.yaml` was converted to `config.yaml`."],
  "options-pending": ["info", "Deprecated options that still work on a 1.x target. `--all-options` rewrites them."],
} as const satisfies Record<string, readonly [Severity, string]>;

export type FindingId = keyof typeof FINDINGS;

export interface Finding {
  id: FindingId;
  severity: Severity;
  message: string;
  /** In the input, from 1. It is 0 for a value that `explain` was given with `--set`. */
  line: number;
}

export function finding(id: FindingId, line: number, message: string, severity: Severity = FINDINGS[id][0]): Finding {
  return { id, severity, message, line };
}

export function isFindingId(id: string): id is FindingId {
  return Object.hasOwn(FINDINGS, id);
}

export function hasError(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === "error");
}

/** Whether the finding is about a legacy setting that is still in force after the run. */
export function leavesLegacy({ id }: Pick<Finding, "id">): boolean {
  return id === "legacy-setting" || id === "manual-edit";
}

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[], word = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export const SEVERITIES: readonly Severity[] = ["error", "warning", "info"];

export function bySeverity(a: Finding, b: Finding): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) || a.line - b.line;
}
