// Decides what kind of file a text is, and reads every Flink configuration in it.
import { type Finding, finding } from "../findings.js";
import { isFlinkKey } from "../flink/catalogue.js";
import { LEGACY_KEYS, MEMORY_KEYS } from "../flink/keys.js";
import type { Version } from "../flink/versions.js";
import type { Pair } from "../syntax/entries.js";
import { hasPlaceholder } from "../syntax/template.js";
import { View } from "../syntax/view.js";
import { parseYaml } from "../syntax/yaml/tree.js";
import { configYamlSource } from "./config-yaml.js";
import { convertLines } from "./convert.js";
import { type Lines, linesSource, splitLines } from "./flink-conf.js";
import { classifyName, type FileName, isFlinkOnlyKey, isPlausibleKey } from "./recognise.js";
import { shellSources } from "./shell.js";
import type { Source, Syntax } from "./source.js";
import { mentionsLegacy, strayFindings } from "./stray.js";
import { readCompose } from "./yaml/compose.js";
import { readKubernetes } from "./yaml/kubernetes.js";
import { Manifest } from "./yaml/manifest.js";
import { readOperators } from "./yaml/operators.js";
import { readValues } from "./yaml/values.js";

export interface ReadRequest {
  path: string | undefined;
  target: Version;
  syntax: Syntax | undefined;
  /** Whether the result is to be a config.yaml. */
  wantsConfigYaml: boolean;
  /** Whether a search found the file, so that it may well not be Flink's. */
  discovered: boolean;
}

export interface Reading {
  view: View;
  sources: Source[];
  /** About the file, and none of its sources. */
  findings: Finding[];
  /** Set when the file is itself a configuration. */
  syntax?: Syntax;
  /** Whether it is a kind of file that can hold Flink's settings, even if it holds none. */
  recognised: boolean;
}

const FLINK_HINT = /flink|(?:task|job)manager|yarn-session|kubernetes-session|mesos-appmaster/i;
const NESTED_ROOT =
  /^(?:taskmanager|jobmanager|state|execution|env|rest|parallelism|high-availability|restart-strategy):$/;

function scopeOf(view: View, { entries }: Pick<Source, "entries">): Source["scope"] {
  const templated = view.isTemplate || entries.some(({ key, value }) => MEMORY_KEYS.has(key) && hasPlaceholder(value));
  return templated ? "template" : "whole";
}

function readFlinkConf(view: View, lines: Lines, { target }: ReadRequest): Reading {
  const source = linesSource(view, lines, "flink-conf.yaml", scopeOf(view, lines));
  source.syntax = "flink-conf.yaml";
  source.convert = () => convertLines(view, lines, target);
  return { view, sources: [source], findings: [], syntax: "flink-conf.yaml", recognised: true };
}

function readConfigYaml(view: View): Reading {
  const source = configYamlSource(view, parseYaml(view, true), "whole");
  return {
    view,
    sources: [{ ...source, scope: scopeOf(view, source) }],
    findings: [],
    syntax: "config.yaml",
    recognised: true,
  };
}

function readManifest(view: View, name: FileName, { target, discovered }: ReadRequest): Reading {
  const file = parseYaml(view);
  const problem = file.overLimit ?? (view.isTemplate ? undefined : file.error);
  if (problem) {
    const why = file.overLimit
      ? `The YAML is past a limit: ${problem.message}. Simplify it.`
      : name.json
        ? "This is not valid JSON. Correct it, from this line on."
        : `This is not valid YAML: ${problem.message}. Correct it.`;
    const matters = !discovered || mentionsLegacy(view.text);
    return {
      view,
      sources: [],
      findings: matters ? [finding("unreadable", problem.line, why)] : [],
      recognised: matters,
    };
  }
  const manifest = new Manifest(view, file.documents, target);
  readOperators(manifest);
  readKubernetes(manifest);
  readCompose(manifest);
  readValues(manifest, name.helmValues ? { value: "docker", evidence: "Helm values" } : undefined);
  return { view, sources: manifest.sources, findings: [], recognised: true };
}

/** A configuration by itself, whatever its name, judged by its keys. */
function readByContent(view: View, lines: Lines, name: FileName, request: ReadRequest): Reading | undefined {
  const { entries, others } = lines;
  const { discovered } = request;
  const isFlinks = discovered ? isFlinkOnlyKey : isPlausibleKey;
  const outer = entries.filter(
    ({ keyStart }) => !others.some((other) => other.start < keyStart) || view.indentAt(keyStart) === "",
  );
  const nested = others.some(({ text, start }) => NESTED_ROOT.test(text) && view.indentAt(start) === "");
  const flat = outer.some(({ key }) => isFlinks(key));
  const legacy = entries.some(({ key }) => LEGACY_KEYS.has(key));

  if (nested || (name.configYaml && (flat || !discovered)) || (flat && request.wantsConfigYaml && !legacy)) {
    const reading = readConfigYaml(view);
    const { entries: members = [], findings = [] } = reading.sources[0] ?? {};
    const keys = members.map(({ key }) => key);
    const mostlyFlinks = keys.filter((key) => isFlinkKey(key) || isPlausibleKey(key)).length * 2 >= keys.length;
    const named = name.configYaml && (flat || !discovered);
    const convincing = keys.some(nested && !named ? isFlinkOnlyKey : isFlinks) && (named || flat || mostlyFlinks);
    if (
      named ? convincing || keys.length === 0 || findings.length > 0 : convincing && (nested || findings.length === 0)
    )
      return reading;
  }
  if (discovered ? flat && others.length <= entries.length : flat && (name.yaml || others.length <= entries.length)) {
    return readFlinkConf(view, lines, request);
  }
  if (discovered || nested) return undefined;
  const reading = readFlinkConf(view, lines, request);
  const attempted =
    (name.yaml || request.path === undefined) &&
    reading.sources[0]?.skipped?.some(({ key }) => key.includes(".") && isPlausibleKey(key));
  // A file of nothing but comments leaves all to Flink's defaults. An empty one is more likely a failed export.
  const defaults = entries.length + others.length === 0 && FLINK_HINT.test(view.text);
  return attempted || defaults ? reading : undefined;
}

function readShell(view: View, { target }: ReadRequest): Reading {
  return { view, sources: shellSources(view, target), findings: [], recognised: FLINK_HINT.test(view.text) };
}

function nothingIn(view: View): Reading {
  return { view, sources: [], findings: [], recognised: false };
}

function isManifest(view: View, { entries, others }: Lines, name: FileName): boolean {
  return (
    name.json ||
    name.helmValues ||
    entries.some(({ key, keyStart }) => (key === "apiVersion" || key === "kind") && view.indentAt(keyStart) === "") ||
    others.some(({ text }, index) => text === "services:" || (index === 0 && /^(?:\[\s*\{|[[{]$|\{\s*")/.test(text))) ||
    /^\s*\[?\s*\{\s*"/.test(view.text)
  );
}

function readByKind(view: View, name: FileName, request: ReadRequest): Reading {
  if (request.syntax === "config.yaml") return readConfigYaml(view);
  if (request.syntax) return readFlinkConf(view, splitLines(view), request);
  if (name.shell || /^\ufeff?#!.*\b(?:ba|k|z|da)?sh\b/.test(view.text)) return readShell(view, request);
  if (request.discovered && !name.yaml && !name.json) return nothingIn(view);

  const lines = splitLines(view);
  const manifest = isManifest(view, lines, name);
  if (!manifest && name.flinkConf) return readFlinkConf(view, lines, request);
  const configuration = manifest ? undefined : readByContent(view, lines, name, request);
  if (configuration) return configuration;
  if (!FLINK_HINT.test(view.text) && !mentionsLegacy(view.text)) return nothingIn(view);
  if (manifest || (name.yaml && !/\.conf$/.test(request.path ?? ""))) return readManifest(view, name, request);
  // With no name to go by, it is a script if it has Flink's commands, and otherwise may be YAML.
  const script = request.discovered ? nothingIn(view) : readShell(view, request);
  return script.sources.length > 0 || request.path !== undefined
    ? { ...script, recognised: script.sources.length > 0 }
    : readManifest(view, name, request);
}

const isHeapVariable = ({ key }: Pair) => key.endsWith("M_HEAP");

export function read(text: string, request: ReadRequest): Reading {
  const view = View.of(text);
  const name = classifyName(request.path ?? "");
  if (request.discovered && name.documentation) return nothingIn(view);
  const reading = readByKind(view, name, request);
  // A plain configuration's reader has accounted for every line, except for a variable that it passes on.
  if (reading.syntax && !view.isTemplate && !reading.sources[0]?.entries.some(isHeapVariable)) return reading;
  reading.findings.push(...strayFindings(view, request.path ?? "", reading.sources, request.target));
  reading.sources = reading.sources.filter(
    (source) =>
      source.scope !== "overlay" ||
      source.entries.length +
        source.findings.length +
        (source.launch.totals?.length ?? 0) +
        (source.launch.goneFlags?.length ?? 0) >
        0,
  );
  return reading;
}
