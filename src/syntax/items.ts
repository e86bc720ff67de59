// Edits to a run of separated items: the options of a command, or a YAML or JSON collection in brackets.
import type { Range, TextEdit } from "./edits.js";
import type { View } from "./view.js";

/**
 * Removes items, each with one separator. That is the one after it when a kept item follows on the same line,
 * so that the line keeps its indentation, and otherwise the one before it.
 */
export function removeItems(view: View, items: readonly Range[], removed: ReadonlySet<Range>): TextEdit[] {
  const firstKept = items.findIndex((item) => !removed.has(item));
  return items.flatMap((item, index) => {
    if (!removed.has(item)) return [];
    const [previous, next] = [items[index - 1], items[index + 1]];
    const kept = items.find((other, at) => at > index && !removed.has(other));
    const forward = index < firstKept || (kept !== undefined && kept.start < view.lineAround(item.end).end);
    if (forward && next) return [{ start: item.start, end: next.start, text: "" }];
    return [{ start: previous?.end ?? item.start, end: item.end, text: "" }];
  });
}

/** The separator for an item added after `item`: a new line if that one has a line to itself. */
export function separatorAfter(view: View, item: Range, inline: string, beforeBreak: string): string {
  const indent = view.indentAt(item.start);
  const { start } = view.lineAround(item.start);
  return start > 0 && start + indent.length === item.start
    ? beforeBreak + view.lineBreakAt(start - 1) + indent
    : inline;
}
