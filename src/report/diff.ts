import { type StructuredPatchHunk, structuredPatch } from "diff";
import { type FileReport, hasEdits } from "./report.js";
import { hideSecrets } from "./secrets.js";

export function hunksOf(before: string, after: string, context: number): StructuredPatchHunk[] {
  return structuredPatch("", "", before, after, undefined, undefined, { context }).hunks;
}

export function hunkHeader({ oldStart, oldLines, newStart, newLines }: StructuredPatchHunk): string {
  const range = (start: number, lines: number) => `${lines === 0 ? start - 1 : start},${lines}`;
  return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`;
}

/** The edits for people to read: line ends are evened out, and secrets are hidden. */
export function displayHunks(file: FileReport, context: number): StructuredPatchHunk[] {
  const linesOf = (text: string) =>
    text
      .replace(/^\ufeff/, "")
      .replace(/(?:\r\n?|\n)$/, "")
      .split(/\r\n?|\n/);
  const [before, after] = [linesOf(file.input), linesOf(file.output)];
  const [hiddenBefore, hiddenAfter] = [hideSecrets(before), hideSecrets(after)];
  const join = (lines: string[], text: string) => (text ? `${lines.join("\n")}\n` : "");
  return hunksOf(join(before, file.input), join(after, file.output), context).map((hunk) => {
    let [old, next] = [hunk.oldStart - 1, hunk.newStart - 1];
    const lines = hunk.lines.map((line) => {
      if (line.startsWith("+")) return `+${hiddenAfter[next++]}`;
      if (line.startsWith(" ")) next++;
      return `${line[0]}${hiddenBefore[old++]}`;
    });
    return { ...hunk, lines };
  });
}

/** The lines of a unified diff, without its file names. */
export function diffLines(file: FileReport, context = 3): string[] {
  return hasEdits(file) ? displayHunks(file, context).flatMap((hunk) => [hunkHeader(hunk), ...hunk.lines]) : [];
}
