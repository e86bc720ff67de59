// npm run conformance -- symptoms [--record] [name...]
// A job with a bounded need fails on a real cluster, `diagnose` is applied to the logs, and the job must then finish.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { moduleFlags } from "../../src/flink/java-runtime.js";
import { heapOf } from "../../src/flink/memory.js";
import { parseSize } from "../../src/flink/sizes.js";
import { DEFAULT_TARGET, lineOf, RELEASES, version } from "../../src/flink/versions.js";
import { diagnose, explain, type FileText } from "../../src/index.js";
import { ROOT } from "../cache.js";
import { flinkConf, type Options } from "../configurations.js";
import { distribution, javaHome } from "../distributions.js";
import { type ConfigFile, Tally } from "../questions.js";
import { type ClusterRun, runCluster } from "./cluster.js";

const ROUNDS = 3;
const TOTAL = "taskmanager.memory.process.size";
const OPENS = "env.java.default-opts.all";

interface Scenario {
  /** The symptom's id. */
  name: string;
  job: string;
  settings: Options;
  /** Set where only Flink 2 has it. */
  since?: string;
}

const SCENARIOS: readonly Scenario[] = [
  { name: "metaspace", job: "metaspace", settings: { "taskmanager.memory.jvm-metaspace.size": "128m" } },
  { name: "direct-memory", job: "direct", settings: {} },
  {
    name: "network-buffers",
    job: "batch",
    settings: { "taskmanager.memory.network.min": "8m", "taskmanager.memory.network.max": "8m" },
  },
  { name: "managed-memory", job: "window", settings: { "taskmanager.memory.managed.size": "0" } },
  { name: "size-refused", job: "stream", settings: { [TOTAL]: "600m" } },
  { name: "heap", job: "heap", settings: { [TOTAL]: "1024m" }, since: "2.0" },
  { name: "bad-value", job: "stream", settings: { [TOTAL]: "1.5g" }, since: "2.0" },
  { name: "module-access", job: "stream", settings: { [OPENS]: "-Dnothing=1" }, since: "2.0" },
  {
    name: "backend-missing",
    job: "stream",
    settings: {
      "state.backend": "filesystem",
      "metrics.reporter.log.class": "org.apache.flink.metrics.slf4j.Slf4jReporter",
    },
    since: "2.0",
  },
];

function fileOf(release: string, settings: Options): ConfigFile {
  const { has } = version(release);
  const sizes: Options = has.jobManagerModel
    ? { "jobmanager.memory.process.size": "1024m", [TOTAL]: "1400m", [OPENS]: moduleFlags(version(release)) }
    : { "jobmanager.heap.size": "512m", "taskmanager.heap.size": "1024m" };
  return {
    name: has.onlyConfigYaml ? "config.yaml" : "flink-conf.yaml",
    text: flinkConf({ "jobmanager.rpc.address": "localhost", ...sizes, ...settings }),
  };
}

/** Without this machine's paths, and with no more than four frames of a stack in a row. */
function logsOf({ logs, output }: ClusterRun, release: string): FileText[] {
  const named = [...logs].flatMap(([name, text]) => {
    const process = /taskexecutor|standalonesession/.exec(name)?.[0];
    return process && name.endsWith(".log") ? [{ path: `${process}.log`, text }] : [];
  });
  return [...named, { path: "scripts.log", text: output }].map(({ path, text }) => ({
    path,
    text: text
      .replaceAll(distribution(release), "/opt/flink")
      .replaceAll(javaHome(11), "/opt/java")
      .replaceAll(javaHome(17), "/opt/java")
      .replace(new RegExp(`${ROOT}\\S*/`, "g"), "/opt/jobs/")
      .replace(/\/tmp\/flink-cluster-\w+/g, "/scratch-of-the-cluster")
      .replace(/((?:^\tat .*\n){4})(?:^\tat .*\n)+/gm, "$1"),
  }));
}

function record(name: string, release: string, logs: readonly FileText[]): void {
  const folder = join(ROOT, "fixtures/logs", `${name}-${lineOf(release)}`);
  mkdirSync(folder, { recursive: true });
  for (const { path, text } of logs) writeFileSync(join(folder, path), text);
}

async function checkCure(
  { name, job, settings }: Scenario,
  release: string,
  records: boolean,
  tally: Tally,
): Promise<void> {
  const file = fileOf(release, settings);
  const found: string[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const run = await runCluster({ release, java: 17, file, jobs: [job], seconds: 120 });
    if (run.finished.length > 0) {
      console.log(`  ${name} on ${release}: ${found.join(", then ")}; finished after ${round}`);
      tally.count("cured");
      tally.expect(found[0]?.includes(name) === true, `${name} on ${release}`, found, name);
      return;
    }
    const logs = logsOf(run, release);
    if (records && round === 0) record(name, release, logs);
    const { diagnoses, output } = diagnose(logs, { config: file.text, path: file.name, to: release });
    found.push(diagnoses.map(({ id }) => id).join(" and "));
    if (output === null || output === file.text) break;
    file.text = output;
  }
  tally.expect(false, `${name} on ${release}:\n${file.text}`, found, "the job did not finish");
}

async function checkHealthy(release: string, records: boolean, tally: Tally): Promise<void> {
  const isLegacy = !version(release).has.jobManagerModel;
  const run = await runCluster({
    release,
    java: isLegacy ? 11 : 17,
    file: fileOf(release, {}),
    jobs: isLegacy ? [] : ["stream", "window"],
  });
  const logs = logsOf(run, release);
  if (records) record("healthy", release, logs);
  tally.count("healthy");
  const { diagnoses } = diagnose(logs);
  tally.expect(run.started && diagnoses.length === 0, `a healthy ${release}`, diagnoses, run.output);
  for (const { path, text } of logs.filter((log) => log.path !== "scripts.log")) {
    const ours = heapOf(
      explain(text, { path })[0]?.[path.startsWith("task") ? "taskManager" : "jobManager"]?.memory ?? null,
    );
    const started = parseSize(/-Xmx(\w+)/.exec(text)?.[1] ?? "");
    tally.expect(ours !== undefined && ours === started, `the heap in ${path} of ${release}`, ours, started);
  }
}

export async function checkSymptoms(names: readonly string[], records: boolean): Promise<number> {
  const isWanted = (name: string) => names.length === 0 || names.includes(name);
  let differences = 0;
  for (const release of [RELEASES.at(-1) ?? "", RELEASES[DEFAULT_TARGET.release] ?? "", "1.9.3"]) {
    const tally = new Tally();
    if (isWanted("healthy")) await checkHealthy(release, records, tally);
    for (const scenario of SCENARIOS)
      if (isWanted(scenario.name) && version(release).order >= version(scenario.since ?? "1.20.0").order)
        await checkCure(scenario, release, records, tally);
    differences += tally.report(release);
  }
  return differences;
}
