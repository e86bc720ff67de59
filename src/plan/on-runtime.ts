// One configuration's migration to a known version and deployment: rules, then sizing, then checks.
import { checkComparison } from "../checks/comparison.js";
import { concerns, ignoredSamples, operatorTotal, unverified, withSamples } from "../checks/coverage.js";
import { checkQuotedJvmOptions, checkTimes } from "../checks/other-values.js";
import { checkSpelling } from "../checks/spelling.js";
import { checkStart } from "../checks/starts.js";
import { subjectOf } from "../checks/subject.js";
import { checkTuning } from "../checks/tuning.js";
import { type Finding, finding, hasError, leavesLegacy } from "../findings.js";
import { type Deployment, type Runtime, usesCurrentModel } from "../flink/deployments.js";
import { CUTOFF_KEYS, MEMORY_KEYS, type Options, PROCESSES, type Process, processOf } from "../flink/keys.js";
import { heapOf, type Memory } from "../flink/memory.js";
import { resolveProcess } from "../flink/resolve.js";
import { earlier, LAST_WITH_MESOS, type Version } from "../flink/versions.js";
import { bareResult, type ConfigResult, type Inference, type ProcessResult } from "../result.js";
import { applyMemoryRules } from "../rules/apply.js";
import { Draft } from "../rules/draft.js";
import { applyOtherOptions } from "../rules/other-options.js";
import { hasTotal, type Layers, type Situation, situate, withOuterTotals, writtenOptions } from "../rules/situation.js";
import type { Choices } from "../settings.js";
import { FLOOR } from "../sizing/search.js";
import { sizeProcess } from "../sizing/size.js";
import type { Evidence, Source } from "../sources/source.js";
import { hasPlaceholder } from "../sources/template.js";

export interface Planned {
  result: ConfigResult;
  draft: Draft;
  /** The configuration, as the base of another. */
  layers: Layers;
}

/** The options that a process starts with on a version, with sample values for placeholders. */
function optionsFor({ source, choices, unknown }: Situation, options: Options, process: Process, on: Version): Options {
  const complete = withOuterTotals(options, source, process, on);
  return unknown.taskManager || unknown.jobManager ? withSamples(complete, source, choices.set) : complete;
}

function memoryOn(situation: Situation, options: Options, process: Process, runtime: Runtime): Memory | null {
  if (!hasTotal(situation, process) && runtime.deployment !== "local") return null;
  if (situation.unknown.taskManager || situation.unknown.jobManager) {
    const legacy = !usesCurrentModel(process, runtime.version);
    const counts = (key: string) =>
      MEMORY_KEYS.has(key) && (processOf(key) === process || (legacy && CUTOFF_KEYS.some((cutoff) => cutoff === key)));
    if ([...options].some(([key, value]) => counts(key) && hasPlaceholder(value))) return null;
    // Keys from different branches of a template may never be set together.
    if (situation.source.entries.some((entry) => entry.conditional && counts(entry.key))) return null;
  }
  return resolveProcess(options, process, runtime);
}

function inferences(
  { from, workload, source, choices }: Situation,
  deployment: Evidence<Deployment> | undefined,
  to: Version,
): Inference[] {
  const all: Inference[] = [];
  const add = (setting: Inference["setting"], value: string, evidence: string) => {
    if (evidence) all.push({ setting, value, evidence });
  };
  if (deployment) add("deployment", deployment.value, deployment.evidence);
  const [first, second] = PROCESSES.filter((process) => concerns(source, process)).map((process) => from[process]);
  if (first) add("from", first.value.label, first.evidence);
  if (second && second.value.order !== first?.value.order)
    add("from", `${second.value.label} for the JobManager`, second.evidence);
  if (!choices.to && to === LAST_WITH_MESOS) add("to", to.label, "the last version with Mesos");
  if (concerns(source, "taskManager")) add("workload", workload.value, workload.evidence);
  if (source.parent) add("base", source.parent.kind, "in the same container");
  return all;
}

export function planOn(
  source: Source,
  base: Layers,
  choices: Choices,
  target: Runtime,
  deployment: Evidence<Deployment> | undefined,
): Planned {
  const situation = situate(source, base, choices, target);
  const draft = new Draft(source);
  const written = writtenOptions(source, base.written);
  const sized = (options: Options, process: Process, on: Version) =>
    memoryOn(situation, optionsFor(situation, options, process, on), process, {
      version: on,
      deployment: target.deployment,
    });

  applyMemoryRules(situation, draft);
  const processes = hasError(draft.findings) ? [] : PROCESSES.filter((process) => concerns(source, process));
  const plans = processes.map((process) => {
    const before = sized(situation.meant, process, situation.from[process].value);
    return { process, before, problem: sizeProcess(situation, draft, process, before) };
  });
  applyOtherOptions(situation, draft);

  const migrated = draft.options(base.migrated);
  const changes = draft.changes;
  const ours = new Set<string>();
  for (const { newKeys } of changes) for (const key of newKeys) ours.add(key);
  const lineOf = (key: string) =>
    ours.has(key) ? draft.lineOf(draft.written(key)?.entry) : situation.own.get(key)?.line;
  const findings: Finding[] = [
    ...source.findings,
    ...checkSpelling(source, situation.own),
    ...draft.findings,
    ...ignoredSamples(situation),
  ];
  const result = bareResult(findings, source.kind, source.line);
  result.verified = !findings.some(leavesLegacy) && !(source.includesAt && processes.length > 0);
  if (source.includesAt && processes.length > 0) {
    findings.push(
      finding("not-verified", source.includesAt, "This may expand to more settings, which the figures leave out."),
    );
  }

  if (choices.otherOptions !== "none") findings.push(...checkTimes(draft.options(), target.version, lineOf));
  findings.push(...checkQuotedJvmOptions(situation));

  for (const { process, before, problem } of plans) {
    const options = optionsFor(situation, migrated, process, target.version);
    const memory = memoryOn(situation, options, process, target);
    const subject = subjectOf({
      source,
      process,
      runtime: target,
      deploymentKnown: deployment !== undefined,
      options,
      memory,
      lineOf,
    });
    const gap = unverified(situation, subject);
    if (gap) result.verified = false;
    findings.push(
      ...checkStart(subject, process === "jobManager" ? Math.min(FLOOR, heapOf(before) || FLOOR) : FLOOR),
      ...checkComparison({ situation, subject, before, problem }),
      ...checkTuning(subject, situation.workload.value, ours),
      ...operatorTotal(subject, target.version.label),
      ...(gap ? [gap] : []),
    );
    const from = situation.from[process].value.label;
    (result[process] as ProcessResult) = {
      from,
      before,
      unmigrated: choices.brief ? null : sized(written, process, target.version),
      after: memory,
    };
  }

  const from = (processes.length > 0 ? processes : PROCESSES)
    .map((process) => situation.from[process].value)
    .reduce(earlier);
  result.deployment = deployment?.value ?? null;
  result.from = from.label;
  result.to = target.version.label;
  result.strategy = choices.strategy;
  result.workload = situation.workload.value;
  if (!choices.brief) result.inferred = inferences(situation, deployment, target.version);
  result.changes = changes;
  return { result, draft, layers: { written, meant: situation.meant, migrated } };
}
