// Reading the text within a YAML string, and writing values back.

import { FILLER, hasPlaceholder } from "../template.js";
import type { View } from "../view.js";
import { isPlainString, yamlScalar } from "./spelling.js";
import type { Scalar } from "./tree.js";

const QUOTES: Record<Scalar["style"], string> = { plain: "", single: "'", double: '"', literal: "", folded: "" };
const ESCAPE = /\\(?:x[\da-f]{2}|u[\da-f]{4}|[\da-f]{9}|[^\r\n])/iy;
const ESCAPED_BREAK = /\\\r?\n[ \t]*/y;

function lengthAt(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0].length ?? 0;
}

/** Where in the source each decoded character starts, and where the last one ends. */
function sourceOffsets({ masked }: View, scalar: Scalar, start: number, end: number): number[] {
  const offsets: number[] = [];
  const isSpace = (char: string | undefined) => char !== undefined && char <= " ";
  let at = start;
  for (let index = 0; index < scalar.text.length; index++) {
    const char = scalar.text[index];
    // Folding drops white space, so a visible character is the next one in the source.
    for (let skip = 1; skip > 0 && at < end; at += skip) {
      if (scalar.style === "double" && masked[at] === "\\") skip = lengthAt(ESCAPED_BREAK, masked, at);
      else skip = isSpace(masked[at]) && !isSpace(char) ? 1 : 0;
    }
    offsets.push(Math.min(at, end));
    if (scalar.style === "double" && masked[at] === "\\") at += lengthAt(ESCAPE, masked, at);
    else if (scalar.style === "single" && char === "'") at += 2;
    else if (!isSpace(char) || isSpace(masked[at])) at++;
  }
  return [...offsets, end];
}

/** A view of a string's content. That of a literal block is its source lines, indentation and all. */
export function contentOf(view: View, scalar: Scalar): View {
  const block = scalar.style === "literal" || scalar.style === "folded";
  const quote = QUOTES[scalar.style].length;
  const start = block ? view.lineAround(scalar.start).next : scalar.start + quote;
  if (scalar.style === "literal") {
    // Lines of template logic at the end of a block are blank to the parser, but part of the block.
    let end = view.lineAround(scalar.end).next;
    while (
      end < view.text.length &&
      view.lockOn(end, end) &&
      !view.masked.slice(end, view.lineAround(end).end).trim()
    ) {
      end = view.lineAround(end).next;
    }
    return view.slice(start, Math.max(start, end));
  }
  const offsets = sourceOffsets(view, scalar, start, Math.max(start, scalar.end - quote));
  const text = scalar.text.replaceAll(FILLER, (_, index: number) => view.text[offsets[index] ?? 0] ?? "");
  const lineBreak = view.lineBreakAt(start);
  const encode = (added: string) => {
    // A tag's own quotes are copied from the source, where they were not escaped.
    if (scalar.style === "double")
      return added.replace(/\{\{.*?\}\}|[^{]+/gs, (part) =>
        part.startsWith("{{") ? part : JSON.stringify(part).slice(1, -1),
      );
    const escaped = scalar.style === "single" ? added.replaceAll("'", "''") : added;
    return escaped.replace(/\r?\n/g, lineBreak + lineBreak + view.indentAt(scalar.end) + (block ? "" : "  "));
  };
  return view.embed(text, scalar.text, (offset) => offsets[offset] ?? scalar.end, encode);
}

/** A string's characters, with any template tags as they are written. */
export function textOf(view: View, scalar: Scalar): string {
  return scalar.text.includes(FILLER) ? contentOf(view, scalar).text.trim() : scalar.text;
}

export function quoteOf(scalar: Scalar): string {
  return QUOTES[scalar.style];
}

/** A new value in the given quotes, if any. `stringsOnly` is for schemas that refuse numbers and booleans. */
export function spellValue(value: string, quote: string, stringsOnly: boolean): string {
  if (hasPlaceholder(value)) return quote + value + quote;
  if (quote === '"' || (!quote && stringsOnly && !isPlainString(value))) return JSON.stringify(value);
  return quote ? `'${value.replaceAll("'", "''")}'` : yamlScalar(value);
}
