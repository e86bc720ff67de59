// What could not be checked, and what came from outside the file.
import { type Finding, finding } from "../findings.js";
import { isMemoryKeyOf, MEMORY_KEYS, type Options, PROCESS_NAME, type Process, processOf, TM } from "../flink/keys.js";
import { isCurrent } from "../flink/memory.js";
import { showSize } from "../flink/sizes.js";
import { hasTotal, type Situation } from "../rules/situation.js";
import type { Source } from "../sources/source.js";
import { fillPlaceholders, hasPlaceholder } from "../syntax/template.js";
import type { Subject } from "./subject.js";

/** Whether a configuration has anything to say about a process. */
export function concerns(source: Source, process: Process): boolean {
  return (
    (source.scope !== "overlay" && !source.role) ||
    source.entries.some(({ key }) => isMemoryKeyOf(process, key)) ||
    source.launch.totals?.some((total) => total.process === process) === true
  );
}

/** The options with their placeholders filled from `--set`, by the key or by the placeholder's own name. */
export function withSamples(options: Options, source: Source, samples: Options): Options {
  const byKey = source.entries.filter(({ key, value }) => samples.has(key) && hasPlaceholder(value));
  let filled: Map<string, string> | undefined;
  for (const [key, value] of options) {
    if (!MEMORY_KEYS.has(key) || !hasPlaceholder(value)) continue;
    const bare = (text: string) => text.replace(/^(["'])(.*)\1$/, "$2").replace(/\$\{(\w+)\}/g, "$$$1");
    const origin = byKey.find(
      (entry) => bare(value).startsWith(bare(entry.value)) && processOf(entry.key) === processOf(key),
    );
    const sample = origin && samples.get(origin.key);
    // A renamed key may have gained a unit, which a sample for the old key does not have.
    const unit = origin && /^\d+$/.test(sample ?? "") ? bare(value).slice(bare(origin.value).length) : "";
    filled ??= new Map(options);
    filled.set(key, samples.get(key) ?? (sample === undefined ? fillPlaceholders(value, samples) : sample + unit));
  }
  return filled ?? options;
}

/** Why a process that the configuration concerns is not fully checked, if it is not. */
export function unverified(situation: Situation, { process, memory, line }: Subject): Finding | undefined {
  const { source, deployment } = situation;
  const name = PROCESS_NAME[process];
  const unknown = situation.unknown[process];
  if (unknown) {
    const figures = memory
      ? "The figures are for one possible value"
      : `--set ${unknown.name.startsWith("-") || unknown.name.startsWith("spec.") ? "NAME" : unknown.name}=VALUE supplies a sample`;
    return finding(
      "not-verified",
      unknown.line,
      `The ${name}'s size depends on ${unknown.name}, which is not fixed here. ${figures}.`,
    );
  }
  if (hasTotal(situation, process) || deployment === "local" || source.includes?.length) return undefined;
  if (source.scope === "overlay")
    return finding(
      "not-verified",
      line,
      `The ${name}'s total is set elsewhere. Pass --base FILE to check these settings against it.`,
    );
  const message = `This sets no total for the ${name}, which will not start without one. Unless it gets one elsewhere, add ${process.toLowerCase()}.memory.process.size.`;
  return finding("no-total", source.line, message);
}

export function checkOperatorTotal({ source, process, runtime, memory, lineOf, findings }: Subject): void {
  const outer = source.launch.totals?.find((total) => total.process === process && total.name.startsWith("spec."));
  if (!outer || process !== "taskManager" || !isCurrent(memory) || runtime.version.order < outer.since.order) return;
  if (!outer.overrides && lineOf(TM.totalProcess)) return;
  const message = `The operator derives process.size, ${showSize(memory.totalProcess)}, from ${outer.name}. The figures hold once flinkVersion and the image are ${runtime.version.label}, which only --bump edits.`;
  findings.push(finding("operator-total", outer.line, message));
}

export function checkSamples({ inThisFile, choices }: Situation, findings: Finding[]): void {
  for (const key of choices.set.keys()) {
    const entry = inThisFile.get(key);
    if (!entry || hasPlaceholder(entry.value)) continue;
    const message = `--set ${key} was ignored, because the file sets that key. Edit the file, or try the value with "flink-migrate explain --set".`;
    findings.push(finding("set-ignored", entry.line, message));
  }
}
