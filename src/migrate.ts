// The pipeline: read, plan each configuration, rewrite, and judge.
import { checkFile } from "./checks/file.js";
import { bySeverity, type Finding, finding, hasError, leavesLegacy } from "./findings.js";
import { DEFAULT_TARGET } from "./flink/versions.js";
import { migrateConfig } from "./plan/config.js";
import { rewrite } from "./plan/rewrite.js";
import { bareResult, type ConfigResult, type Migration, type Status } from "./result.js";
import { type Choices, SettingsError, wantsConfigYaml } from "./settings.js";
import type { Encoding } from "./sources/encoding.js";
import { type ReadRequest, read } from "./sources/read.js";
import { silencedByComment } from "./sources/silence.js";
import type { Source } from "./sources/source.js";
import type { View } from "./sources/view.js";

/** What is known of a text besides its characters. */
export interface Origin {
  path: string | undefined;
  discovered: boolean;
  encoding: Encoding;
}

const NOT_FLINK =
  "This holds no Flink settings. If it is a Flink configuration all the same, pass --syntax flink-conf.yaml or --syntax config.yaml.";
const CONVERTED =
  "Converted to config.yaml, with every value as Flink understood it. On Java 17 or later, copy the --add-opens flags of the distribution's own file into env.java.opts.all.";

/** The files of a fleet share their choices, and so read the base once. */
const bases = new WeakMap<Choices, Source>();

/** The configuration that overlays are applied on. */
export function readBase(choices: Choices): Source | undefined {
  const { base, to = DEFAULT_TARGET } = choices;
  if (base === undefined || bases.has(choices)) return bases.get(choices);
  const { sources } = read(base, {
    path: undefined,
    target: to,
    syntax: undefined,
    wantsConfigYaml: false,
    discovered: false,
  });
  const [source] = sources;
  const problem = source?.findings.find(({ id }) => id === "unreadable");
  if (problem) throw new SettingsError(`base, line ${problem.line}: ${problem.message}`);
  if (!source || sources.length > 1)
    throw new SettingsError(`base holds ${sources.length} Flink configurations; it must hold one.`);
  bases.set(choices, source);
  return source;
}

export function isHeard(item: Finding, { silence }: Choices, view: View): boolean {
  return item.severity === "error" || !(silence.has(item.id) || silencedByComment(view, item));
}

function statusOf(configs: readonly ConfigResult[], changed: boolean): Status {
  if (configs.some(({ findings }) => hasError(findings))) return "failed";
  if (configs.some(({ verified }) => !verified)) return "unverified";
  return changed ? "changed" : "unchanged";
}

/** Undefined for a file that a search found and that turns out to have nothing to do with Flink. */
export function migrateText(
  text: string,
  { path, discovered, encoding }: Origin,
  choices: Choices,
): Migration | undefined {
  const target = choices.to ?? DEFAULT_TARGET;
  const request: ReadRequest = {
    path,
    target,
    discovered,
    wantsConfigYaml: wantsConfigYaml(choices),
    syntax: discovered ? undefined : choices.syntax,
  };
  const reading = read(text, request);
  const heard = (item: Finding) => isHeard(item, choices, reading.view);
  const aboutFile = reading.findings.filter(heard);
  if (reading.sources.length + aboutFile.length === 0 && discovered) return undefined;
  if (reading.sources.length + reading.findings.length === 0 && !reading.recognised)
    aboutFile.push(finding("not-flink", 1, NOT_FLINK));

  const base = reading.sources.some(({ scope }) => scope === "overlay") ? readBase(choices) : undefined;
  const planned = reading.sources.map((source) => migrateConfig(source, choices, base));
  const configs = planned.map(({ result }) => result);
  const saved = checkFile(
    reading,
    reading.syntax && request.wantsConfigYaml ? "config.yaml" : reading.syntax,
    encoding,
    target,
  );
  const [first] = configs;
  first?.findings.push(...saved);
  if (first && saved.some(({ id }) => id === "encoding")) first.verified = false;

  const sound = !hasError(aboutFile) && statusOf(configs, false) !== "failed";
  const drafts = planned.map(({ draft }) => draft);
  const {
    output = text,
    renamedTo,
    failure,
    conversions = [],
  } = sound ? rewrite(reading, drafts, request, choices.brief) : {};
  if (failure) aboutFile.push(failure);
  for (const [index, config] of configs.entries()) {
    const found = conversions[index];
    if (found) {
      config.findings.push(...found, ...(hasError(found) ? [] : [finding("converted", config.line, CONVERTED)]));
      config.changes.push({ rule: "config-yaml", key: "flink-conf.yaml", line: config.line, newKeys: [] });
    }
    config.findings = config.findings.filter(heard).sort(bySeverity);
  }
  if (aboutFile.length > 0) configs.push({ ...bareResult(aboutFile), verified: !aboutFile.some(leavesLegacy) });

  const status = statusOf(configs, output !== text || renamedTo !== undefined);
  if (status === "failed") return { output: text, status, configs };
  return renamedTo ? { output, status, configs, renamedTo } : { output, status, configs };
}
