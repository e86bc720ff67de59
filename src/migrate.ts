// The pipeline: read, plan each configuration, rewrite, and judge.
import { checkFile } from "./checks/file.js";
import { bySeverity, type Finding, finding, hasError } from "./findings.js";
import { DEFAULT_TARGET } from "./flink/versions.js";
import { migrateConfig } from "./plan/config.js";
import { rewrite, untouched } from "./plan/rewrite.js";
import { bareResult, type ConfigResult, type Outcome } from "./result.js";
import type { Draft } from "./rules/draft.js";
import { type Choices, SettingsError, wantsConfigYaml } from "./settings.js";
import { type ReadRequest, read } from "./sources/read.js";
import { silencedByComment } from "./sources/silence.js";
import type { Source } from "./sources/source.js";
import type { Encoding } from "./syntax/encoding.js";
import type { View } from "./syntax/view.js";
import { isVerified } from "./verdict.js";

/** What is known of a text besides its characters. */
export interface Origin {
  path: string | undefined;
  discovered: boolean;
  encoding: Encoding;
}

const NOT_FLINK =
  "This holds no Flink settings. If it is a Flink configuration all the same, pass --syntax flink-conf.yaml or --syntax config.yaml.";
const CONVERTED = "Converted to config.yaml, with every value as Flink understood it.";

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

/** The findings that no setting or comment silences. */
export function unsilenced(findings: Finding[], { silence }: Choices, view: View): Finding[] {
  return findings.filter(
    (item) => item.severity === "error" || !(silence.has(item.id) || silencedByComment(view, item)),
  );
}

const fails = ({ findings }: ConfigResult) => hasError(findings);

/** Undefined for a file that a search found and that turns out to have nothing to do with Flink. */
export function migrateText(
  text: string,
  { path, discovered, encoding }: Origin,
  choices: Choices,
): Outcome | undefined {
  const target = choices.to ?? DEFAULT_TARGET;
  const request: ReadRequest = {
    path,
    target,
    discovered,
    wantsConfigYaml: wantsConfigYaml(choices),
    syntax: discovered ? undefined : choices.syntax,
  };
  const reading = read(text, request);
  const aboutFile = unsilenced(reading.findings, choices, reading.view);
  if (reading.sources.length + aboutFile.length === 0 && discovered) return undefined;
  if (reading.sources.length + reading.findings.length === 0 && !reading.recognised)
    aboutFile.push(finding("not-flink", 1, NOT_FLINK));

  const base =
    choices.base !== undefined && reading.sources.some(({ scope }) => scope === "overlay")
      ? readBase(choices)
      : undefined;
  const configs: ConfigResult[] = [];
  const drafts: Draft[] = [];
  for (const source of reading.sources) {
    const { result, draft } = migrateConfig(source, choices, base);
    configs.push(result);
    drafts.push(draft);
  }
  const saved = checkFile(
    reading,
    reading.syntax && request.wantsConfigYaml ? "config.yaml" : reading.syntax,
    encoding,
    target,
  );
  if (saved) configs[0]?.findings.push(saved);

  const sound = !hasError(aboutFile) && !configs.some(fails);
  const { output, edited, renamedTo, failure, conversions } = sound
    ? rewrite(reading, drafts, request)
    : untouched(text);
  if (failure) aboutFile.push(failure);
  configs.forEach((config, index) => {
    const found = conversions[index];
    if (found) {
      config.findings.push(...found, ...(hasError(found) ? [] : [finding("converted", config.line, CONVERTED)]));
      config.changes.push({ rule: "config-yaml", key: "flink-conf.yaml", line: config.line, newKeys: [] });
    }
    config.verified = config.to !== null && isVerified(config.findings);
    config.findings = unsilenced(config.findings, choices, reading.view).sort(bySeverity);
  });
  if (aboutFile.length > 0) configs.push({ ...bareResult(aboutFile), verified: isVerified(aboutFile) });

  if (configs.some(fails)) return { output: text, status: "failed", configs, renamedTo: undefined, edited: false };
  const status = configs.some(({ verified }) => !verified) ? "unverified" : edited ? "changed" : "unchanged";
  return { output, status, configs, renamedTo, edited };
}
