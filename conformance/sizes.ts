// Our sizes against Flink's: for any configuration, for migrations, and for the fixtures.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { weightsOf } from "../src/flink/consumers.js";
import type { Deployment } from "../src/flink/deployments.js";
import { jvmArguments } from "../src/flink/jvm.js";
import { LEGACY, MEMORY_KEYS, PROCESSES, type Process, RELATED } from "../src/flink/keys.js";
import type { Memory } from "../src/flink/memory.js";
import { DEFAULT_TARGET, lineOf, version } from "../src/flink/versions.js";
import { type ConfigResult, type Migration, migrate, resolve, type Settings } from "../src/index.js";
import { withOuterTotals, writtenOptions } from "../src/rules/situation.js";
import { read } from "../src/sources/read.js";
import type { Source } from "../src/sources/source.js";
import { anyOptions, anySettings, currentOptions, flinkConf, legacyOptions, type Options } from "./configurations.js";
import { type FixtureCase, fixtureCases } from "./fixtures.js";
import type { ConfigFile, Questions, Sizes, Tally } from "./questions.js";

const SEED = 20200211;
const RANDOM_CASES = 2000;

const sample = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.sample(arbitrary, { seed: SEED, numRuns: RANDOM_CASES, unbiased: true });

/** Flink itself knows only whether it requests the container, starts from a script, or runs locally. */
function launchOf(deployment: Deployment | null, process: Process): string {
  if (deployment === "local") return deployment;
  return deployment === "yarn" || deployment === "kubernetes" || (deployment === "mesos" && process === "taskManager")
    ? "yarn"
    : "standalone";
}

function fileOf(options: Options, release: string): ConfigFile {
  return {
    name: version(release).has.onlyConfigYaml ? "config.yaml" : "flink-conf.yaml",
    text: flinkConf(options),
  };
}

function agrees(ours: Memory, flinks: Sizes): boolean {
  const { arguments: _, ...sizes } = flinks;
  if (Object.keys(sizes).length === 0 || "unsized" in ours) return true;
  if ("error" in ours || "error" in sizes) return "error" in ours && "error" in sizes;
  return Object.entries(sizes).every(([name, bytes]) => ours[name as keyof Memory] === bytes);
}

function compare(
  flink: Questions,
  tally: Tally,
  file: ConfigFile,
  deployment: Deployment | null,
  ours: Record<Process, Memory | null>,
  onAnswer?: (process: Process, sizes: Sizes) => void,
): void {
  for (const process of PROCESSES) {
    const memory = ours[process];
    if (!memory) continue;
    flink.ask("sizes", file, launchOf(deployment, process), (answer) => {
      const flinks = answer[process] ?? answer;
      tally.expect(agrees(memory, flinks), `${process} on ${deployment}:\n${file.text}`, memory, flinks);
      onAnswer?.(process, flinks);
    });
  }
}

const column = (config: ConfigResult, name: "before" | "unmigrated" | "after") => ({
  taskManager: config.taskManager[name],
  jobManager: config.jobManager[name],
});

/** Configurations as they are, those that Flink refuses included. */
export function checkResolve(flink: Questions, tally: Tally): void {
  const current = version(flink.release).has.taskManagerModel;
  const deployments = fc.constantFrom<Deployment>("standalone", "yarn", ...(current ? (["local"] as const) : []));
  for (const [options, deployment] of sample(
    fc.tuple(current ? fc.oneof(currentOptions, anyOptions) : legacyOptions, deployments),
  )) {
    const ours = resolve(options, { version: flink.release, deployment });
    // The start scripts' refusals are theirs, not the classes'.
    const scripted =
      !current && deployment === "standalone" && "error" in ours.taskManager && options[LEGACY.offHeap] === "true";
    if (scripted) continue;
    tally.count("configurations");
    compare(flink, tally, fileOf(options, flink.release), deployment, ours, (process, { arguments: flinks }) => {
      const args = jvmArguments(ours[process], process, new Map(Object.entries(options))).join(" ");
      tally.expect(flinks === undefined || flinks === args, `JVM arguments of:\n${flinkConf(options)}`, args, flinks);
    });
  }
}

export function checkWeights(flink: Questions, tally: Tally): void {
  if (!version(flink.release).has.splitDataproc) return;
  for (const text of [undefined, "STATE_BACKEND:70,PYTHON:30", "DATAPROC:60,PYTHON:40", "DATAPROC:1,OPERATOR:2"]) {
    const options: Options = text ? { [RELATED.weights]: text } : { "rest.port": "1" };
    const ours = weightsOf(new Map(Object.entries(options)), version(flink.release));
    flink.ask("weights", fileOf(options, flink.release), "", (flinks) => {
      tally.expect(
        Object.entries(ours ?? {}).every(([name, weight]) => weight === (flinks[name] ?? 0)),
        `weights ${text}`,
        ours,
        flinks,
      );
    });
  }
}

/** On 1.9, the "before" of each migration. On a target, its output and what it says of the file left as it is. */
export function checkMigrations(flink: Questions, tally: Tally): void {
  const target = version(flink.release);
  const legacy = !target.has.taskManagerModel;
  for (const [options, settings] of sample(fc.tuple(legacy ? legacyOptions : anyOptions, anySettings))) {
    const input: ConfigFile = { name: "flink-conf.yaml", text: flinkConf(options) };
    const {
      output,
      status,
      renamedTo,
      configs: [config],
    } = migrate(input.text, { ...settings, to: legacy ? undefined : flink.release, path: input.name });
    if (!config) throw new Error(`No configuration in:\n${input.text}`);
    if (legacy) {
      const before = config.taskManager.before;
      if (settings.deployment !== "yarn" && (settings.deployment !== "standalone" || (before && "error" in before)))
        continue;
      compare(flink, tally, input, settings.deployment, column(config, "before"));
    } else {
      compare(flink, tally, fileOf(options, flink.release), settings.deployment, column(config, "unmigrated"));
      if (status === "failed") continue;
      compare(
        flink,
        tally,
        { name: renamedTo ? "config.yaml" : input.name, text: output },
        settings.deployment,
        column(config, "after"),
        (process, flinks) =>
          tally.expect(!("error" in flinks), `${process} was said to start:\n${output}`, status, flinks),
      );
    }
    tally.count("migrations");
  }
}

/** A whole configuration is given to Flink as it is. An overlay is given as the options that it comes to. */
function filesOf(
  { output, renamedTo }: Migration,
  { path }: Settings,
  release: string,
): ((process: Process) => ConfigFile)[] {
  const target = version(release);
  const { sources, syntax, view } = read(output, {
    path: renamedTo ?? path,
    target,
    syntax: undefined,
    wantsConfigYaml: target.has.onlyConfigYaml,
    discovered: false,
  });
  const stacked = (source: Source): ReadonlyMap<string, string> =>
    writtenOptions(source, source.parent ? stacked(source.parent) : new Map());
  return sources.map((source) => (process) => {
    if (syntax && !view.isTemplate) return { name: syntax, text: output };
    return fileOf(
      Object.fromEntries(
        [...withOuterTotals(stacked(source), source, process, target)].filter(([key]) => MEMORY_KEYS.has(key)),
      ),
      release,
    );
  });
}

function checkFixture(
  flink: Questions,
  tally: Tally,
  fixture: FixtureCase,
  migration: Migration,
): Partial<Record<Process, Sizes>>[] {
  const files = migration.status === "failed" ? [] : filesOf(migration, fixture.settings, flink.release);
  return migration.configs.map((config, index) => {
    const recorded: Partial<Record<Process, Sizes>> = {};
    for (const process of PROCESSES) {
      const file = config.verified ? files[index]?.(process) : undefined;
      const ours = { taskManager: null, jobManager: null, [process]: config[process].after };
      if (!file) continue;
      compare(flink, tally, file, config.deployment, ours, (_, { arguments: __, ...sizes }) => {
        recorded[process] = sizes;
      });
    }
    return recorded;
  });
}

/** Every fixture, migrated to this release. Returns what writes the expected files of the cases that name it as their target. */
export function checkFixtures(flink: Questions, tally: Tally): () => void {
  const target = version(flink.release);
  if (!target.has.taskManagerModel) return () => {};
  const recordings = fixtureCases().flatMap((fixture) => {
    if (fixture.settings.configYaml && !target.has.configYaml) return [];
    const migration = migrate(fixture.text, { ...fixture.settings, to: flink.release });
    const sizes = checkFixture(flink, tally, fixture, migration);
    if (migration.status !== "failed") tally.count("fixtures");
    const own = migrate(fixture.text, fixture.settings);
    return (own.configs[0]?.to ?? DEFAULT_TARGET.label) === lineOf(flink.release) ? [{ fixture, own, sizes }] : [];
  });
  return () => {
    for (const { fixture, own, sizes } of recordings) {
      const configs = own.configs.map(({ findings }, index) => ({
        findings: findings.map(({ id, line }) => `${id}:${line}`),
        ...sizes[index],
      }));
      mkdirSync(dirname(fixture.outputPath), { recursive: true });
      writeFileSync(fixture.outputPath, own.output);
      writeFileSync(
        fixture.resultPath,
        `${JSON.stringify({ sizedBy: `Flink ${flink.release}`, status: own.status, configs }, null, 2)}\n`,
      );
    }
  };
}
