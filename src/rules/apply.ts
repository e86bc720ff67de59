// Runs the memory rules over a configuration's entries.
import { finding } from "../findings.js";
import { parseFloat32 } from "../flink/java.js";
import { LEGACY } from "../flink/keys.js";
import { parseSize } from "../flink/sizes.js";
import type { Entry } from "../syntax/entries.js";
import { cannotConvertFraction, type Outcome } from "./actions.js";
import type { Draft } from "./draft.js";
import { isUncertain, type Situation } from "./situation.js";
import { MEMORY_RULES } from "./table.js";

const BY_KEY = new Map(MEMORY_RULES.flatMap((rule) => rule.keys.map((key) => [key, rule] as const)));

function sameAmount(a: string, b: string): boolean {
  const amount = (text: string) => parseSize(text) ?? parseFloat32(text) ?? text;
  return amount(a) === amount(b);
}

/** Turns an outcome that a template could make wrong into advice. */
function safely(outcome: Outcome, entry: Entry, situation: Situation): Outcome {
  if (outcome.kind === "keep" || outcome.kind === "manual") return outcome;
  if (entry.locked) {
    const edit =
      outcome.kind === "write" ? `Replace it with ${outcome.pairs.map(({ key }) => key).join(" and ")}` : "Remove it";
    return { kind: "manual", advice: `It cannot be edited, because ${entry.locked}. ${edit} by hand` };
  }
  const rival = outcome.kind === "yield" ? situation.inThisFile.get(outcome.to) : undefined;
  if (rival?.conditional) {
    return {
      kind: "manual",
      advice: `It counts only when line ${rival.line} does not set ${rival.key}. Make that line unconditional and remove this one`,
    };
  }
  if (outcome.kind !== "write" && isUncertain(entry) && cannotConvertFraction(situation)) {
    return { kind: "manual", advice: `Remove it once ${LEGACY.managedFraction} is converted` };
  }
  return outcome;
}

export function applyMemoryRules(situation: Situation, draft: Draft): void {
  const { inThisFile, intended } = situation;
  for (const repaired of situation.repairs) {
    const { entry } = repaired;
    const { key, line } = entry;
    const rule = BY_KEY.get(key);
    if (!rule) continue;
    const last = inThisFile.get(key);
    const overridden = last !== entry && !last?.conditional;
    const planned: Outcome = overridden
      ? { kind: "remove" }
      : rule.action.apply({ key, value: repaired.value }, situation);
    const outcome = safely(planned, entry, situation);
    // A value that decided nothing need not be understood to be removed.
    const counted = !overridden && (outcome.kind === "write" || (outcome.kind === "remove" && !outcome.idle));
    if (outcome.kind === "manual" && repaired.finding?.severity === "error") {
      draft.findings.push(repaired.finding);
      continue;
    }
    if (counted && repaired.finding) draft.findings.push(repaired.finding);

    if (outcome.kind === "keep") continue;
    if (outcome.kind === "manual") {
      draft.findings.push(finding("manual-edit", line, `${key} was left as it is. ${outcome.advice}.`));
      continue;
    }
    draft.replace(entry, rule.id, outcome.kind === "write" ? outcome.pairs : []);
    if (outcome.kind === "remove" && outcome.idle) {
      draft.findings.push(finding("had-no-effect", line, `${key} was removed. It had no effect: ${outcome.idle}.`));
    } else if (outcome.kind === "yield") {
      const kept = intended.get(outcome.to) ?? "";
      if (outcome.value === undefined)
        draft.findings.push(
          finding("had-no-effect", line, `${key} was removed. It had no effect: ${outcome.to} decides.`),
        );
      else if (!sameAmount(outcome.value, kept)) {
        const message = `${key} says ${outcome.value}, but ${outcome.to} says ${kept}. That one was kept and this one removed; check that it is the size you want.`;
        draft.findings.push(finding("keys-disagree", line, message));
      }
    }
  }
}
