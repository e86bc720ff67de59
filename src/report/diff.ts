import { diffArrays, type StructuredPatchHunk, structuredPatch } from "diff";
import type { FileReport } from "./file-report.js";
import { secretHider } from "./secrets.js";

export function hunksOf(before: string, after: string, context: number): StructuredPatchHunk[] {
  return structuredPatch("", "", before, after, undefined, undefined, { context }).hunks;
}

export function hunkHeader({ oldStart, oldLines, newStart, newLines }: StructuredPatchHunk): string {
  const range = (start: number, lines: number) => `${lines === 0 ? start - 1 : start},${lines}`;
  return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`;
}

function linesOf(text: string): string[] {
  const lines = (text.startsWith("\ufeff") ? text.slice(1) : text).split(text.includes("\r") ? /\r\n?|\n/ : "\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Lines that are replaced together, with their secrets hidden. */
export interface Run {
  /** The number of the first old line. */
  line: number;
  removed: string[];
  added: string[];
}

export function changedRuns(file: FileReport): Run[] {
  const [before, after] = [linesOf(file.input), linesOf(file.output)];
  const [hiddenBefore, hiddenAfter] = [secretHider(before), secretHider(after)];
  const runs: Run[] = [];
  let [old, next] = [0, 0];
  let run: Run | undefined;
  for (const { added, removed, count } of diffArrays(before, after)) {
    if (!added && !removed) {
      [old, next, run] = [old + count, next + count, undefined];
      continue;
    }
    if (!run) {
      run = { line: old + 1, removed: [], added: [] };
      runs.push(run);
    }
    for (let left = count; left > 0; left--) {
      if (added) run.added.push(hiddenAfter(next++));
      else run.removed.push(hiddenBefore(old++));
    }
  }
  return runs;
}

/** The edits for people to read: line ends are evened out, and secrets are hidden. */
function displayHunks(file: FileReport, context: number): StructuredPatchHunk[] {
  const [before, after] = [linesOf(file.input), linesOf(file.output)];
  const [hiddenBefore, hiddenAfter] = [secretHider(before), secretHider(after)];
  const join = (lines: string[]) => (lines.length > 0 ? `${lines.join("\n")}\n` : "");
  return hunksOf(join(before), join(after), context).map((hunk) => {
    let [old, next] = [hunk.oldStart - 1, hunk.newStart - 1];
    const lines = hunk.lines.map((line) => {
      if (line.startsWith("+")) return `+${hiddenAfter(next++)}`;
      if (line.startsWith(" ")) next++;
      return `${line[0]}${hiddenBefore(old++)}`;
    });
    return { ...hunk, lines };
  });
}

/** The lines of a unified diff, without its file names. */
export function diffLines(file: FileReport, context = 3): string[] {
  return file.edited ? displayHunks(file, context).flatMap((hunk) => [hunkHeader(hunk), ...hunk.lines]) : [];
}
