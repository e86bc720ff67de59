// Lines that do not do what they seem to: skipped, misspelt or repeated.

import { type Finding, finding } from "../findings.js";
import { isFlinkKey } from "../flink/catalogue.js";
import { JM, MEMORY_KEYS, TM } from "../flink/keys.js";
import { memoised } from "../memoised.js";
import { isAscii, plainValue } from "../rules/repair.js";
import { type Entry, effectiveEntries, isUnreadable, type Source } from "../sources/source.js";
import { hasPlaceholder } from "../sources/template.js";

/** Keys that people write by analogy, too far from the real ones to be found by distance. */
const FALSE_FRIENDS = new Map([
  ["taskmanager.memory.heap.size", TM.heap],
  ["taskmanager.memory.off-heap.size", TM.offHeap],
  ["taskmanager.memory.network.size", TM.networkMin],
  ["taskmanager.memory.total.size", TM.totalProcess],
  ["taskmanager.process.size", TM.totalProcess],
  ["jobmanager.process.size", JM.totalProcess],
  ["jobmanager.memory.size", JM.totalProcess],
  ["jobmanager.memory.task.heap.size", JM.heap],
]);

const letters = (key: string) => key.toLowerCase().replace(/[^a-z]/g, "");

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, char] of [...a].entries()) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((row[j] ?? 0) + (char === b[j] ? 0 : 1), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

/** The key that an unknown one was probably meant to be. Only memory keys are looked for by distance. */
const intendedKey = memoised((key: string): string | null => {
  if (isFlinkKey(key)) return null;
  if (!isAscii(key) && isFlinkKey(plainValue(key))) return plainValue(key);
  if (!/hea|mem|buffers|size|cut/i.test(key) || hasPlaceholder(key)) return null;
  const written = letters(key);
  const distances = [...MEMORY_KEYS]
    .filter((known) => Math.abs(letters(known).length - written.length) <= 4)
    .map((known) => ({
      known,
      distance: letters(known).startsWith(written) && written.length > 12 ? 2 : editDistance(written, letters(known)),
    }));
  return (
    FALSE_FRIENDS.get(key) ??
    distances.filter(({ distance }) => distance <= 2).sort((a, b) => a.distance - b.distance)[0]?.known ??
    null
  );
});

export function checkSpelling(
  source: Source,
  findings: Finding[],
  effective: ReadonlyMap<string, Entry> = effectiveEntries(source.entries),
): void {
  if (isUnreadable(source)) return;
  for (const { key, value, line, reason, nestedKey } of source.skipped ?? []) {
    const meant = MEMORY_KEYS.has(key) ? key : intendedKey(key);
    if (!meant) continue;
    findings.push(
      finding(
        "ignored-line",
        line,
        `Flink does not read this line, because ${reason}. It was left as it is; if it should count, write "${nestedKey ?? meant}: ${value || "<value>"}" and run again.`,
      ),
    );
  }
  const repeats = effective.size < source.entries.length;
  for (const entry of source.entries) {
    if (!repeats && isFlinkKey(entry.key)) continue;
    const { key, value, line } = entry;
    const last = effective.get(key) ?? entry;
    const memory = MEMORY_KEYS.has(key);
    if (last !== entry && !last.conditional && (memory || (last.value !== value && key.includes(".")))) {
      const values = memory && last.value !== value ? `: it uses ${last.value}, not ${value}` : "";
      findings.push(
        finding(
          "duplicate-key",
          line,
          `${key} is set again on line ${last.line}, and Flink keeps the last${values}.`,
          memory ? "warning" : "info",
        ),
      );
    }
    const meant = memory ? undefined : intendedKey(key);
    if (meant) {
      const unknown = isAscii(key)
        ? "it has no such key"
        : "of a no-break space or another character that is not ASCII";
      const why = key.toLowerCase() === meant.toLowerCase() ? "keys are case-sensitive" : unknown;
      findings.push(
        finding(
          "misspelt-key",
          line,
          `Flink ignores ${key}, because ${why}. You probably meant ${meant}; correct it and run again.`,
        ),
      );
    }
  }
}
