// One configuration's migration to a known version and deployment: rules, then sizing, then checks.
import { checkComparison } from "../checks/comparison.js";
import { checkOperatorTotal, checkSamples, concerns, unverified, withSamples } from "../checks/coverage.js";
import { checkQuotedJvmOptions, checkTimes } from "../checks/other-values.js";
import { checkSpelling } from "../checks/spelling.js";
import { checkStart } from "../checks/starts.js";
import { lineOfProcess } from "../checks/subject.js";
import { checkTuning } from "../checks/tuning.js";
import { finding, hasError, leavesLegacy } from "../findings.js";
import { type Deployment, type Runtime, usesCurrentModel } from "../flink/deployments.js";
import { CUTOFF_KEYS, MEMORY_KEYS, type Options, PROCESSES, type Process, processOf } from "../flink/keys.js";
import { heapOf, type Memory } from "../flink/memory.js";
import { resolveProcess } from "../flink/resolve.js";
import { earlier, LAST_WITH_MESOS, type Version } from "../flink/versions.js";
import { bareResult, type ConfigResult, type Inference, type ProcessResult } from "../result.js";
import { applyMemoryRules } from "../rules/apply.js";
import { Draft } from "../rules/draft.js";
import { applyOtherOptions } from "../rules/other-options.js";
import { hasTotal, type Layers, type Situation, situate, withOuterTotals } from "../rules/situation.js";
import type { Choices } from "../settings.js";
import { FLOOR } from "../sizing/search.js";
import { sizeProcess } from "../sizing/size.js";
import type { Problem } from "../sizing/strategies.js";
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

/** A process once the draft has its sizes. */
interface Sized {
  process: Process;
  before: Memory | null;
  problem: Problem | undefined;
}

/** The memory that a version gives a process, where the options are enough to tell. */
function sizeOn(situation: Situation, options: Options, process: Process, version: Version): Memory | null {
  const runtime = { version, deployment: situation.deployment };
  return memoryOn(situation, optionsFor(situation, options, process, version), process, runtime);
}

/** Checks a process as the draft leaves it, and gives the result its figures. */
function judge(situation: Situation, draft: Draft, { process, before, problem }: Sized, result: ConfigResult): void {
  const { source, target, choices } = situation;
  const { findings } = result;
  const options = optionsFor(situation, draft.options(situation.base.migrated), process, target.version);
  const memory = memoryOn(situation, options, process, target);
  const lineOf = (key: string) => lineOfKey(situation, draft, key);
  const line = lineOfProcess(source, process, lineOf);
  const deploymentKnown = result.deployment !== null;
  const subject = { source, process, runtime: target, deploymentKnown, options, memory, lineOf, line, findings };

  checkStart(subject, process === "jobManager" ? Math.min(FLOOR, heapOf(before) || FLOOR) : FLOOR);
  checkComparison({ situation, subject, before, problem });
  checkTuning(subject, situation.workload.value, (key) => draft.written(key) !== undefined);
  if (source.outerTotals) checkOperatorTotal(subject);
  const gap = unverified(situation, subject);
  if (gap) {
    findings.push(gap);
    result.verified = false;
  }
  (result[process] as ProcessResult) = {
    from: situation.from[process].value.label,
    before,
    unmigrated: choices.brief ? null : sizeOn(situation, situation.written, process, target.version),
    after: memory,
  };
}

function lineOfKey({ own }: Situation, draft: Draft, key: string): number | undefined {
  const written = draft.written(key);
  return written ? draft.lineOf(written.entry) : own.get(key)?.line;
}

export function planOn(
  source: Source,
  base: Layers,
  choices: Choices,
  target: Runtime,
  deployment: Evidence<Deployment> | undefined,
): Planned {
  const situation = situate(source, base, choices, target);
  const { from, written, meant } = situation;
  const draft = new Draft(source);
  applyMemoryRules(situation, draft);
  const sized: Sized[] = [];
  for (const process of hasError(draft.findings) ? [] : PROCESSES) {
    if (!concerns(source, process)) continue;
    const before = sizeOn(situation, meant, process, from[process].value);
    sized.push({ process, before, problem: sizeProcess(situation, draft, process, before) });
  }
  applyOtherOptions(situation, draft);

  const findings = source.findings.slice();
  checkSpelling(source, findings, situation.own);
  for (const item of draft.findings) findings.push(item);
  if (choices.set.size > 0) checkSamples(situation, findings);
  const result = bareResult(findings, source.kind, source.line);
  result.deployment = deployment?.value ?? null;
  result.verified = !findings.some(leavesLegacy);
  if (source.includesAt && sized.length > 0) {
    const message = "This may expand to more settings, which the figures leave out.";
    findings.push(finding("not-verified", source.includesAt, message));
    result.verified = false;
  }
  if (choices.otherOptions !== "none")
    checkTimes(draft.options(), target.version, (key) => lineOfKey(situation, draft, key), findings);
  checkQuotedJvmOptions(situation, findings);
  for (const process of sized) judge(situation, draft, process, result);

  const only = sized.length === 1 ? sized[0]?.process : undefined;
  result.from = (only ? from[only].value : earlier(from.taskManager.value, from.jobManager.value)).label;
  result.to = target.version.label;
  result.strategy = choices.strategy;
  result.workload = situation.workload.value;
  if (!choices.brief) {
    result.inferred = inferences(situation, deployment, target.version);
    result.changes = draft.changes;
  }
  return { result, draft, layers: { written, meant, migrated: draft.options(base.migrated) } };
}
