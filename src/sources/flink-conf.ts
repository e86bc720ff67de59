// flink-conf.yaml, which is not YAML: each line is cut at its first "#", trimmed, and split at its first ": ".
import type { Range, TextEdit } from "../syntax/edits.js";
import type { Entry, Pair, Rewrite } from "../syntax/entries.js";
import { nearMiss } from "../syntax/near-miss.js";
import type { View } from "../syntax/view.js";
import type { SkippedLine, Source } from "./source.js";

export interface LineEntry extends Entry {
  keyStart: number;
  valueStart: number;
  valueEnd: number;
}

/** A line with text on it that sets nothing. */
export interface OtherLine {
  start: number;
  text: string;
}

export interface Lines {
  entries: LineEntry[];
  others: OtherLine[];
}

/** The lines with more than white space and a comment: from the first character that counts to the line break. */
function activeLines(text: string, from: number): Range[] {
  const lines: Range[] = [];
  for (let start = from; start < text.length; start++) {
    if (text.charCodeAt(start) <= 32) continue;
    const lineBreak = text.indexOf("\n", start);
    const end = lineBreak < 0 ? text.length : lineBreak;
    if (text[start] !== "#") lines.push({ start, end });
    start = end;
  }
  return lines;
}

/** Splits a view into lines as Flink does. The official image's entry point, from 1.19, has ":" as its separator. */
export function splitLines(view: View, separator = ": "): Lines {
  const { text, masked } = view;
  const entries: LineEntry[] = [];
  const others: OtherLine[] = [];
  for (let { start, end } of activeLines(masked, view.start)) {
    const line = masked.slice(start, end);
    const hash = line.indexOf("#");
    if (hash >= 0) end = start + hash;
    while (masked.charCodeAt(end - 1) <= 32) end--;

    let keyEnd = start + line.indexOf(separator);
    let valueStart = keyEnd + separator.length;
    if (keyEnd <= start || valueStart >= end) {
      others.push({ start, text: text.slice(start, end) });
      continue;
    }
    while (masked.charCodeAt(keyEnd - 1) <= 32) keyEnd--;
    while (masked.charCodeAt(valueStart) <= 32) valueStart++;
    entries.push({
      key: text.slice(start, keyEnd),
      value: text.slice(valueStart, end),
      line: view.lineAt(start),
      conditional: view.isConditional(start, 0),
      locked: view.lockOn(start, end),
      keyStart: start,
      valueStart,
      valueEnd: end,
    });
  }
  return { entries, others };
}

/** What the lines that set nothing were meant to set, and the lines that only nest under one. */
function skippedLines(view: View, { entries, others }: Lines): SkippedLine[] {
  if (others.length === 0) return [];
  const skipped: SkippedLine[] = [];
  const parents: { key: string; indent: number }[] = [];
  const lines = [
    ...others,
    ...entries.map((entry) => ({ start: entry.keyStart, text: `${entry.key}: ${entry.value}`, entry })),
  ];
  for (const line of lines.sort((a, b) => a.start - b.start)) {
    const indent = view.indentAt(line.start).length;
    while ((parents.at(-1)?.indent ?? -1) >= indent) parents.pop();
    const intended = nearMiss(line.text);
    if (!intended) continue;
    const { key, value, reason } = intended;
    const at = { line: view.lineAt(line.start), value };
    if (!("entry" in line)) skipped.push({ ...at, key, reason });
    else if (parents.length > 0) {
      const path = [...parents.map((parent) => parent.key), key].join(".");
      skipped.push({ ...at, key: path, reason: "flink-conf.yaml has no nesting" });
    }
    if (!value) parents.push({ key, indent });
  }
  return skipped;
}

function appendLines(view: View, pairs: readonly Pair[], indent: string): TextEdit {
  const end = view.text.length;
  const lineBreak = view.lineBreakAt(end);
  const lines = pairs.map(({ key, value }) => `${indent}${key}: ${value}`).join(lineBreak);
  return { start: end, end, text: view.lineAround(end).start === end ? lines + lineBreak : lineBreak + lines };
}

export interface LineStyle {
  /** The view starts within a line of the file, which must stay; later lines have this indentation. */
  startsMidLine?: { indent: string };
  /** A comment after a value would be read as part of it, so it moves to a line above. */
  commentsAbove?: boolean;
}

function rewriteLine(view: View, entry: LineEntry, pairs: readonly Pair[], style: LineStyle): TextEdit[] {
  const line = view.lineAround(entry.keyStart);
  const midLine = line.start === 0 ? style.startsMidLine : undefined;
  const first = pairs[0];
  if (!first) return [{ start: line.start, end: midLine ? line.end : line.next, text: "" }];

  const newLine = () => view.lineBreakAt(line.start) + (midLine?.indent ?? view.indentAt(line.start));
  const edits: TextEdit[] = [];
  const comment = style.commentsAbove && view.text.slice(entry.valueEnd, line.end).trim();
  if (comment) {
    edits.push({ start: entry.keyStart, end: entry.keyStart, text: comment + newLine() });
    edits.push({ start: entry.valueEnd, end: line.end, text: "" });
  }
  if (first.key !== entry.key)
    edits.push({ start: entry.keyStart, end: entry.keyStart + entry.key.length, text: first.key });
  if (first.value !== entry.value) edits.push({ start: entry.valueStart, end: entry.valueEnd, text: first.value });
  for (const { key, value } of pairs.slice(1))
    edits.push({ start: line.end, end: line.end, text: `${newLine()}${key}: ${value}` });
  return edits;
}

export function linesSource(
  view: View,
  lines: Lines,
  kind: string,
  scope: Source["scope"],
  style: LineStyle = {},
): Source {
  const edit = ({ entry, pairs }: Rewrite): TextEdit[] => {
    if (entry) return rewriteLine(view, entry as LineEntry, pairs, style);
    return [appendLines(view, pairs, scope === "whole" ? "" : view.indentAt(lines.entries.at(-1)?.keyStart ?? 0))];
  };
  return {
    kind,
    scope,
    line: view.lineAt(0),
    entries: lines.entries,
    skipped: skippedLines(view, lines),
    includesAt: view.includeIn(),
    findings: [],
    launch: {},
    edit: (rewrites) => rewrites.flatMap(edit).map((change) => view.toFile(change)),
  };
}
