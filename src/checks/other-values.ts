// Values of options other than memory that the old version read and the target does not.

import { type Finding, finding } from "../findings.js";
import { fateOf, optionOn } from "../flink/catalogue.js";
import { isRequested } from "../flink/deployments.js";
import { isDuration, wholeMilliseconds } from "../flink/durations.js";
import { JAVA_OPTS_KEYS } from "../flink/jvm.js";
import type { Options } from "../flink/keys.js";
import { has, type Version } from "../flink/versions.js";
import type { Situation } from "../rules/situation.js";
import { wantsConfigYaml } from "../settings.js";
import { hasPlaceholder } from "../sources/template.js";
import type { Subject } from "./subject.js";

const SCRIPT_KEYS = [...new Set([...JAVA_OPTS_KEYS.taskManager, ...JAVA_OPTS_KEYS.jobManager])];

export function checkTimes(options: Options, target: Version, lineOf: Subject["lineOf"]): Finding[] {
  const findings: Finding[] = [];
  for (const [key, value] of options) {
    const fate = fateOf(key, target);
    const option = fate.kind === "replaced" ? fate.by[0] : optionOn(key, target);
    // Flink takes a registration timeout that it cannot read, such as "Inf", for none.
    if (option?.type !== "duration" || option.key === "taskmanager.registration.timeout") continue;
    if (isDuration(value) || !/^[\d"'-]|^inf/i.test(value) || hasPlaceholder(value)) continue;
    const message = `Flink ${target.label} cannot read ${key}: ${value} as a time, and fails when it tries. Write ${wholeMilliseconds(value) ?? "a whole number and a unit, such as 90 s"}.`;
    // The RPC system's options are read as each process starts.
    findings.push(
      finding("time-unreadable", lineOf(key) ?? 1, message, /^(?:akka|pekko)\./.test(key) ? "error" : "warning"),
    );
  }
  return findings;
}

export function checkQuotedJvmOptions({ source, own, target, choices }: Situation): Finding[] {
  const scripted = !isRequested("taskManager", target) && target.deployment !== "local";
  if (!source.convert || wantsConfigYaml(choices) || !scripted || !has(target.version, "defaultJvmOptions")) return [];
  return SCRIPT_KEYS.flatMap((key) => {
    const entry = own.get(key);
    if (!entry?.value.startsWith('"')) return [];
    const message = `The start scripts of Flink ${target.version.label} trip over the quotes around ${key}, and start the JVM without these options. Remove the quotes, or pass --config-yaml.`;
    return [finding("jvm-options-quoted", entry.line, message)];
  });
}
