// YAML and JSON that is not itself a configuration. Each reader looks for its own shapes in it.

import { type Finding, finding } from "../../findings.js";
import { MIB } from "../../flink/sizes.js";
import type { Range } from "../../syntax/edits.js";
import type { View } from "../../syntax/view.js";
import { documentRanges, parseYaml, type YamlFile } from "../../syntax/yaml/tree.js";
import { looksLikeManifest } from "../configuration.js";
import type { InputFile, Kind } from "../file.js";
import { hasTrace, mayHoldSettings } from "../recognise.js";
import { readAnsible } from "./ansible.js";
import { readCompose } from "./compose.js";
import { readImages } from "./images.js";
import { readKubernetes } from "./kubernetes.js";
import { readKustomize } from "./kustomize.js";
import { Manifest } from "./manifest.js";
import { readOperators } from "./operators.js";
import { readValues } from "./values.js";

const READERS: readonly ((manifest: Manifest) => void)[] = [
  readOperators,
  readKubernetes,
  readCompose,
  readKustomize,
  readAnsible,
  readValues,
  readImages,
];

/** Besides settings: a reference, a command, or a config.yaml within a ConfigMap. */
const WORTH_PARSING =
  /flink-conf|flink[^/\s]*\/conf|flink\W{1,20}run\b|-session|mesos-|[\s"',[]-y?D[\sa-z"']|config(?:[-_.][\w.-]*)?\.ya?ml["']?:|configMapGenerator|\.Files\.Glob/;
const SCHEMA = /^(?:- | {2})?kind: *["']?CustomResourceDefinition/m;

/** The documents that can hold anything of Flink's. A schema only describes it. */
function worthParsing({ request, inertRanges }: InputFile, view: View): Range[] {
  return documentRanges(view).filter(({ start, end }) => {
    const text = view.text.slice(start, end);
    if (!SCHEMA.test(text))
      return mayHoldSettings(text) || WORTH_PARSING.test(text) || (request.bump && /flink/i.test(text));
    inertRanges.push({ start: view.inFile(start), end: view.inFile(end) });
    return false;
  });
}

function readDocuments(file: InputFile, view: View, { documents }: YamlFile): void {
  const manifest = new Manifest(file, view, documents);
  for (const reader of READERS) reader(manifest);
}

/** Text within another file, which may well be no YAML at all. */
export function readEmbeddedYaml(file: InputFile, view: View): void {
  const parsed = parseYaml(view, worthParsing(file, view));
  if (!parsed.error || view.isTemplate) readDocuments(file, view, parsed);
}

function whyUnreadable({ name, view }: InputFile, { overLimit, error }: YamlFile): Finding | undefined {
  if (overLimit)
    return finding("unreadable", overLimit.line, `The YAML is past a limit: ${overLimit.message}. Simplify it.`);
  if (!error || view.isTemplate) return undefined;
  const why = name.json
    ? "This is not valid JSON. Correct it, from this line on."
    : `This is not valid YAML: ${error.message}. Correct it.`;
  return finding("unreadable", error.line, why);
}

const isFlinks = (text: string) => mayHoldSettings(text) || /flink\W{1,20}run\b|(?:yarn|kubernetes)-session/.test(text);

function readManifest(file: InputFile): boolean {
  const { view, request } = file;
  const parts = worthParsing(file, view);
  // A file that was named is at least to be YAML.
  const isWhole =
    parts.length ===
    (parts.length === 0 && !request.discovered && view.text.length < MIB ? 0 : documentRanges(view).length);
  const parsed = isWhole ? file.yaml : parseYaml(view, parts);
  const problem = whyUnreadable(file, parsed);
  file.recognised =
    !problem || !request.discovered || parts.some(({ start, end }) => isFlinks(view.text.slice(start, end)));
  if (!problem) readDocuments(file, view, parsed);
  else if (file.recognised) file.findings.push(problem);
  return true;
}

export const MANIFEST: Kind = {
  matches(file) {
    const { name, view, request } = file;
    const byName = name.json || (name.yaml && !name.base.endsWith(".conf"));
    return hasTrace(view.text) && (byName || ((name.yaml || !request.discovered) && looksLikeManifest(file)));
  },
  read: readManifest,
};

export const UNNAMED_MANIFEST: Kind = {
  matches: ({ request, view }) => request.path === undefined && hasTrace(view.text),
  read: readManifest,
};
