// Makes a file's planned edits, and proves them by reading the result back.

import { type Finding, finding, hasError } from "../findings.js";
import type { Version } from "../flink/versions.js";
import { readsAsYamlList, understoodValue } from "../sources/convert.js";
import { convertedName } from "../sources/facts.js";
import { read } from "../sources/read.js";
import { isUnreadable, type Source } from "../sources/source.js";
import { applyEdits } from "../syntax/edits.js";
import type { Entry, Pair } from "../syntax/entries.js";
import type { FilePlan } from "./file-plan.js";
import { idOf } from "./template-edits.js";

export interface Rewritten {
  output: string;
  renamedTo?: string;
  /** Set when the result is not to be used. */
  failure?: Finding;
}

/** The settings as text that is equal for equal ones. */
function identityOf(pairs: Iterable<Pair>, target: Version): string {
  // A shell word joins a number to its unit, and the items of a list are spelt anew.
  const spell = (pair: Pair) => (readsAsYamlList(pair, target) ? "[]" : pair.value.replace(/^(\d+) /, "$1"));
  return JSON.stringify([...new Map([...pairs].map((pair) => [pair.key, spell(pair)]))].sort());
}

/** What a source is to hold. An edit to text that it shares may have been planned through another. */
function expectedOf(source: Source, edited: ReadonlyMap<string, Pair[]>, plan: FilePlan): Pair[] {
  const { input } = plan;
  const pairsAt = (entry: Entry | undefined) => edited.get(idOf({ input, source, entry })) ?? (entry ? [entry] : []);
  const pairs = [...source.entries, undefined].flatMap(pairsAt);
  const { target } = input.file.request;
  return plan.converted.has(source)
    ? pairs.map((pair) => ({ key: pair.key, value: understoodValue(pair, target) }))
    : pairs;
}

function readsBack(plan: FilePlan, output: string, path: string | undefined): boolean {
  const { file } = plan.input;
  const { request, syntax } = file;
  const again = read(output, {
    ...request,
    path,
    syntax: syntax && (plan.converted.size > 0 ? "config.yaml" : syntax),
  });
  if (hasError(again.findings) || again.sources.some(isUnreadable)) return false;
  const edited = new Map(
    [...plan.rewrites].flatMap(([source, rewrites]) =>
      rewrites.map(({ entry, pairs }) => [idOf({ input: plan.input, source, entry }), pairs] as const),
    ),
  );
  const expected = file.sources.map((source) => ({
    source,
    identity: identityOf(expectedOf(source, edited, plan), request.target),
  }));
  const wanted = new Set(expected.map(({ identity }) => identity));
  const found = new Set(again.sources.map(({ entries }) => identityOf(entries, request.target)));
  // An overlay that has lost its last Flink setting is no longer seen as one.
  return (
    [...found].every((identity) => wanted.has(identity)) &&
    expected.every(({ source, identity }) => source.scope === "overlay" || found.has(identity))
  );
}

export function rewrite(plan: FilePlan): Rewritten {
  const { rewrites, converted, input } = plan;
  const { view, syntax, request } = input.file;
  const sources = [...new Set([...rewrites.keys(), ...converted])];
  const edits = [
    ...sources.flatMap((source) => source.edit(rewrites.get(source) ?? [], converted.has(source))),
    ...plan.edits,
  ];
  const output = applyEdits(view.text, edits);
  const path = syntax && converted.size > 0 && request.path !== undefined ? convertedName(request.path) : request.path;
  if ((output !== view.text || converted.size > 0) && !readsBack(plan, output, path)) {
    const message =
      "The edited text does not read back as planned, so nothing was changed. Simplify its quoting or layout, or make the listed changes by hand.";
    return { output: view.text, failure: finding("cannot-rewrite", sources[0]?.line ?? 1, message) };
  }
  return { output, renamedTo: path === request.path ? undefined : path };
}
