// Values of options other than memory that the old version read and the target does not.

import { type Finding, finding } from "../findings.js";
import { fateOf } from "../flink/catalogue.js";
import { isRequested } from "../flink/deployments.js";
import { isDuration, wholeMilliseconds } from "../flink/durations.js";
import { JAVA_OPTS_KEYS } from "../flink/jvm.js";
import type { Options } from "../flink/keys.js";
import type { Version } from "../flink/versions.js";
import type { Situation } from "../rules/situation.js";
import { wantsConfigYaml } from "../settings.js";
import { hasPlaceholder } from "../sources/template.js";
import type { Subject } from "./subject.js";

const SCRIPT_KEYS = [...new Set([...JAVA_OPTS_KEYS.taskManager, ...JAVA_OPTS_KEYS.jobManager])];

export function checkTimes(options: Options, target: Version, lineOf: Subject["lineOf"], findings: Finding[]): void {
  for (const key of options.keys()) {
    const fate = fateOf(key, target);
    const option = fate.kind === "replaced" ? fate.by[0] : fate.kind === "read" ? fate.as : undefined;
    // Flink takes a registration timeout that it cannot read, such as "Inf", for none.
    if (option?.type !== "duration" || option.key === "taskmanager.registration.timeout") continue;
    const value = options.get(key) ?? "";
    if (isDuration(value) || !/^[\d"'-]|^inf/i.test(value) || hasPlaceholder(value)) continue;
    const message = `Flink ${target.label} cannot read ${key}: ${value} as a time, and fails when it tries. Write ${wholeMilliseconds(value) ?? "a whole number and a unit, such as 90 s"}.`;
    // The RPC system's options are read as each process starts.
    findings.push(
      finding("time-unreadable", lineOf(key) ?? 1, message, /^(?:akka|pekko)\./.test(key) ? "error" : "warning"),
    );
  }
}

export function checkQuotedJvmOptions({ source, own, target, choices }: Situation, findings: Finding[]): void {
  const scripted = !isRequested("taskManager", target) && target.deployment !== "local";
  if (!scripted || !source.convert || wantsConfigYaml(choices) || !target.version.has.defaultJvmOptions) return;
  for (const key of SCRIPT_KEYS) {
    const entry = own.get(key);
    if (!entry?.value.startsWith('"')) continue;
    const message = `The start scripts of Flink ${target.version.label} trip over the quotes around ${key}, and start the JVM without these options. Remove the quotes, or pass --config-yaml.`;
    findings.push(finding("jvm-options-quoted", entry.line, message));
  }
}
