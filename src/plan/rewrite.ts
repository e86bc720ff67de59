// Makes the planned edits, and proves them by reading the result back.
import { type Finding, finding, hasError } from "../findings.js";
import type { Options } from "../flink/keys.js";
import type { Draft } from "../rules/draft.js";
import { convertedName, readsAsYamlList, understoodValue } from "../sources/convert.js";
import { type Reading, type ReadRequest, read } from "../sources/read.js";
import { isUnreadable, type Source } from "../sources/source.js";
import { applyEdits, type TextEdit } from "../syntax/edits.js";
import { effectiveEntries } from "../syntax/entries.js";

export interface Rewritten {
  output: string;
  /** Whether the text or the name changes. */
  edited: boolean;
  /** Per draft, by index: what its conversion to config.yaml found, if it was converted. */
  conversions: (Finding[] | undefined)[];
  renamedTo?: string;
  /** Set when the result is not to be used. */
  failure?: Finding;
}

/** A shell word joins a number to its unit. */
function sameValue(a: string | undefined, b: string): boolean {
  return a === b || a?.replace(/^(\d+) /, "$1") === b;
}

function readsBack({ sources, findings }: Reading, expected: readonly Options[]): boolean {
  if (hasError(findings) || sources.some(isUnreadable)) return false;
  const agrees = (source: Source, options: Options | undefined) => {
    const entries = effectiveEntries(source.entries);
    if (entries.size !== options?.size) return false;
    for (const { key, value } of entries.values()) if (!sameValue(options.get(key), value)) return false;
    return true;
  };
  // An overlay that has lost its last Flink setting is no longer seen as one.
  if (sources.length < expected.length)
    return sources.every((source) => expected.some((options) => agrees(source, options)));
  return sources.every((source, index) => agrees(source, expected[index]));
}

export function untouched(text: string): Rewritten {
  return { output: text, edited: false, conversions: [] };
}

function notAsPlanned(text: string, line: number): Rewritten {
  const message =
    "The edited text does not read back as planned, so nothing was changed. Simplify its quoting or layout, or make the listed changes by hand.";
  return { ...untouched(text), failure: finding("cannot-rewrite", line, message) };
}

function convert(text: string, edited: Reading, request: ReadRequest): Rewritten {
  const results = edited.sources.map((source) => source.convert?.());
  const conversions = results.map((result) => result?.findings);
  if (conversions.some((findings) => hasError(findings ?? []))) return { ...untouched(text), conversions };
  // Two ConfigMaps in one file rename the same references.
  const edits = new Map<number, TextEdit>(
    results.flatMap((result) => result?.edits ?? []).map((edit) => [edit.start, edit]),
  );
  const output = applyEdits(edited.view.text, [...edits.values()]);
  const converted = read(output, { ...request, syntax: edited.syntax && "config.yaml" });
  const expected = edited.sources.map((source, index) => {
    const actual = effectiveEntries(converted.sources[index]?.entries ?? []);
    const value = (entry: Source["entries"][number]) =>
      !source.convert
        ? entry.value
        : readsAsYamlList(entry, request.target)
          ? (actual.get(entry.key)?.value ?? "")
          : understoodValue(entry, request.target);
    return new Map(source.entries.map((entry) => [entry.key, value(entry)]));
  });
  if (!readsBack(converted, expected)) return notAsPlanned(text, 1);
  const path = edited.syntax && request.path !== undefined ? convertedName(request.path) : request.path;
  if (path === request.path) return { output, edited: output !== text, conversions };
  return { output, edited: true, conversions, renamedTo: path };
}

export function rewrite(reading: Reading, drafts: readonly Draft[], request: ReadRequest): Rewritten {
  const { text } = reading.view;
  const edits = drafts.flatMap(({ source, rewrites }) => (rewrites.length > 0 ? source.edit(rewrites) : []));
  const edited = edits.length > 0 ? read(applyEdits(text, edits), { ...request, syntax: reading.syntax }) : reading;
  if (
    edited !== reading &&
    !readsBack(
      edited,
      drafts.map((draft) => draft.options()),
    )
  ) {
    return notAsPlanned(text, drafts.find((draft) => draft.rewrites.length > 0)?.source.line ?? 1);
  }
  const converts = request.wantsConfigYaml && edited.sources.some((source) => source.convert);
  if (converts) return convert(text, edited, request);
  return { output: edited.view.text, edited: edited.view.text !== text, conversions: [] };
}
