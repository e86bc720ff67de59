// Which part of Flink reads an option, and whether a cluster runs that part.
import { backendOf } from "./consumers.js";
import type { Deployment } from "./deployments.js";
import { isTrue } from "./java.js";
import { firstSet, type Options } from "./keys.js";
import { HA_KEYS, RESTART_KEYS } from "./named-values.js";

interface Component {
  /** Its options. */
  keys: RegExp;
  /** To follow "only". */
  when: string;
  runs(options: Options, deployment: Deployment, key: string): boolean;
}

const chosen = (options: Options, keys: readonly string[]) =>
  options.get(firstSet(options, keys) ?? "")?.toLowerCase() ?? "";
const enabled =
  (...keys: string[]) =>
  (options: Options) =>
    keys.some((key) => isTrue(options.get(key)));
const never = () => false;

export function restartStrategyOf(options: Options): string {
  return chosen(options, RESTART_KEYS).replace(/^(fixed|failure|exponential)(?!-)/, "$1-");
}

const COMPONENTS: readonly Component[] = [
  { keys: /^yarn\./, when: "on YARN", runs: (_, deployment) => deployment === "yarn" },
  { keys: /^mesos\./, when: "on Mesos", runs: (_, deployment) => deployment === "mesos" },
  { keys: /^kubernetes\./, when: "on native Kubernetes", runs: (_, deployment) => deployment === "kubernetes" },
  {
    keys: /^high-availability\.zookeeper\./,
    when: "with ZooKeeper high availability",
    runs: (options) => chosen(options, HA_KEYS) === "zookeeper",
  },
  {
    keys: /^high-availability\.kubernetes\./,
    when: "with Kubernetes high availability",
    runs: (options) => chosen(options, HA_KEYS).includes("kubernetes"),
  },
  {
    keys: /^state\.backend\.rocksdb\./,
    when: "for jobs that use RocksDB",
    runs: (options) => backendOf(options)?.kind === "rocksdb",
  },
  {
    keys: /^state\.backend\.forst\./,
    when: "for jobs that use ForSt",
    runs: (options) => backendOf(options)?.kind === "forst",
  },
  {
    keys: /^restart-strategy\.[\w-]+\./,
    when: "for jobs with that restart strategy",
    runs: (options, _, key) => key.split(".")[1] === (restartStrategyOf(options) || "exponential-delay"),
  },
  {
    keys: /^(?:dstl|state\.changelog\.dstl)\./,
    when: "with the changelog on",
    runs: enabled("state.changelog.enabled", "state.backend.changelog.enabled"),
  },
  {
    keys: /^security\.ssl\.(?!(?:internal\.|rest\.)?enabled$)/,
    when: "with TLS on",
    runs: enabled("security.ssl.enabled", "security.ssl.internal.enabled", "security.ssl.rest.enabled"),
  },
  { keys: /^queryable-state\.(?!enable$)/, when: "with queryable state on", runs: enabled("queryable-state.enable") },
  {
    keys: /^(?:s3|gs)\./,
    when: "for paths on that file system",
    runs: (options, _, key) =>
      [...options.values()].some((value) => value.startsWith(key.slice(0, 2)) && value.includes("://")),
  },
  { keys: /^historyserver\./, when: "in the history server", runs: never },
  { keys: /^sql-(?:client|gateway)\./, when: "in the SQL client or gateway", runs: never },
  { keys: /^python\./, when: "for Python jobs", runs: never },
];

/** When Flink reads an option, to follow "only", if these options show no sign that this cluster will. */
export function readOnlyWhen(key: string, options: Options, deployment: Deployment): string | undefined {
  const component = COMPONENTS.find(({ keys }) => keys.test(key));
  return component && !component.runs(options, deployment, key) ? component.when : undefined;
}

/** A metric reporter's option: the start that all its reporter's keys share, and the rest. */
export function reporterKey(key: string): { prefix: string; option: string } | undefined {
  const [, prefix, option = ""] = /^(metrics\.reporter\.[^.]+\.)(.+)$/.exec(key) ?? [];
  return prefix === undefined ? undefined : { prefix, option };
}

/** The kind of a reporter that Flink ships, as the catalogue names it: "prometheuspushgateway". */
export function reporterKind(prefix: string, options: Options): string | undefined {
  const name = options.get(`${prefix}factory.class`) ?? options.get(`${prefix}class`) ?? "";
  return /^org\.apache\.flink\.metrics\.\w+\.(\w+?)(?:Metric)?Reporter(?:Factory)?$/.exec(name)?.[1]?.toLowerCase();
}
