// Options other than memory: Flink's own aliases from the catalogue, and two changes of meaning.
import { countOf, type Finding, finding, listOf } from "../findings.js";
import { type FlinkOption, fateOf } from "../flink/catalogue.js";
import { BACKEND_KEYS } from "../flink/consumers.js";
import { wholeMilliseconds } from "../flink/durations.js";
import { firstSet, LEGACY_KEYS } from "../flink/keys.js";
import { firstWith, type Version } from "../flink/versions.js";
import type { Entry, Pair } from "../sources/source.js";
import type { Draft } from "./draft.js";
import type { Situation } from "./situation.js";
import type { OtherRuleId } from "./table.js";

interface Update {
  rule: OtherRuleId;
  pairs: Pair[];
  /** The key that wins over this one, and so makes it needless. */
  loses?: string;
}

const STORAGE_KEYS = ["execution.checkpointing.storage", "state.checkpoint-storage"];
const CHECKPOINT_DIR_KEYS = ["execution.checkpointing.dir", "state.checkpoints.dir", "state.backend.fs.checkpointdir"];
const SHIPPED_REPORTER =
  /^org\.apache\.flink\.metrics\.(?:jmx\.JMX|prometheus\.Prometheus(?:PushGateway)?|graphite\.Graphite|influxdb\.Influxdb|statsd\.StatsD|datadog\.DatadogHttp|slf4j\.Slf4j)Reporter$/;

/** What to do in place of a dropped option, where there is something. */
const INSTEAD: [RegExp, string][] = [
  [/^security\.ssl\.enabled$/, "TLS is off unless you set security.ssl.internal.enabled and security.ssl.rest.enabled"],
  [/^cluster\.evenly-spread-out-slots$/, "To spread slots, set taskmanager.load-balance.mode: SLOTS"],
  [/-shuffle\.compression\.enabled$/, "To turn compression off, set taskmanager.network.compression.codec: NONE"],
  [/^akka\.(?:watch|transport)\./, "Failures are detected by heartbeat.interval and heartbeat.timeout"],
  [
    /^pipeline\.(?:default-kryo-serializers|registered-\w+-types)$/,
    "Register types under pipeline.serialization-config",
  ],
];

/** The value as the option's present type spells it. A bare number was milliseconds or bytes, and stays so. */
function withUnit(value: string, { type }: FlinkOption): string {
  if (type === "duration") return /^\d+$/.test(value) ? `${value} ms` : (wholeMilliseconds(value) ?? value);
  return type === "memorysize" && /^\d+$/.test(value) ? `${value} b` : value;
}

function renamed({ key, value }: Pair, own: Situation["own"], target: Version): Update | undefined {
  const fate = fateOf(key, target);
  if (fate.kind !== "replaced") return undefined;
  const pairs: Pair[] = [];
  let loses: string | undefined;
  for (const option of fate.by) {
    const winner = own.has(option.key) ? option.key : (firstSet(own, option.fallbacks) ?? key);
    if (winner === key) pairs.push({ key: option.key, value: withUnit(value, option) });
    else loses ??= winner;
  }
  return { rule: "option-renamed", pairs, loses: pairs.length === 0 ? loses : undefined };
}

function currentName(key: string, target: Version): string {
  const fate = fateOf(key, target);
  return fate.kind === "replaced" ? (fate.by[0]?.key ?? key) : key;
}

function stateBackend({ key, value }: Pair, own: Situation["own"], { meant, target }: Situation): Update | undefined {
  if (!BACKEND_KEYS.includes(key) || key !== firstSet(own, BACKEND_KEYS)) return undefined;
  const storage = value.toLowerCase();
  if (!/^(?:filesystem|jobmanager)$/.test(storage) || !target.version.has.hashMapBackend) return undefined;
  const pairs = [{ key: currentName(key, target.version), value: "hashmap" }];
  // Filesystem storage without a directory fails every job. Left unset, Flink picks it once a job names one.
  const usable = storage === "jobmanager" || firstSet(meant, CHECKPOINT_DIR_KEYS);
  if (usable && !firstSet(meant, STORAGE_KEYS))
    pairs.push({ key: currentName("state.checkpoint-storage", target.version), value: storage });
  return { rule: "state-backend", pairs };
}

function isReporterClass(key: string): boolean {
  return /^metrics\.reporter\.[^.]+\.class$/.test(key);
}

function reporter({ key, value }: Pair, own: Situation["own"], target: Version): Update | undefined {
  if (!isReporterClass(key) || !target.has.reporterFactories) return undefined;
  const factory = key.replace(/class$/, "factory.class");
  if (own.has(factory)) return { rule: "reporter-factory", pairs: [] };
  return SHIPPED_REPORTER.test(value)
    ? { rule: "reporter-factory", pairs: [{ key: factory, value: `${value}Factory` }] }
    : undefined;
}

function dropped({ key, line }: Entry, update: Update | undefined, target: Version): Finding | undefined {
  const warn = (since: string, advice: string) =>
    finding("option-removed", line, `Flink has not read ${key} since ${since}. ${advice}.`);
  if (isReporterClass(key) && target.has.noReporterClass && update?.pairs.length !== 0) {
    const advice = update ? "--all-options rewrites it" : "Give the reporter's MetricReporterFactory as factory.class";
    return warn(firstWith("noReporterClass"), `The reporter will not load. ${advice}`);
  }
  const fate = fateOf(key, target);
  if (fate.kind !== "dropped") return undefined;
  return warn(
    fate.since,
    INSTEAD.find(([pattern]) => pattern.test(key))?.[1] ?? "It has no effect, and can be removed",
  );
}

/** Most keys are as good on the target as they ever were. */
function isAffected(key: string, target: Version): boolean {
  const { kind } = fateOf(key, target);
  return kind === "replaced" || kind === "dropped" || BACKEND_KEYS.includes(key) || isReporterClass(key);
}

export function applyOtherOptions(situation: Situation, draft: Draft): void {
  const {
    source,
    own,
    choices,
    target: { version },
  } = situation;
  if (choices.otherOptions === "none") return;
  const applies = choices.otherOptions === "all" || version.has.onlyConfigYaml;
  const updated: Entry[] = [];

  for (const entry of source.entries) {
    const { key, line, value } = entry;
    if (!isAffected(key, version) || LEGACY_KEYS.has(key) || source.reservedKeys?.includes(key)) continue;
    const last = own.get(key) ?? entry;
    const counts = last === entry || last.conditional;
    const setting = counts ? entry : last;
    const update =
      stateBackend(setting, own, situation) ?? reporter(setting, own, version) ?? renamed(setting, own, version);
    const warning = counts && !(update && applies) && dropped(entry, update, version);
    if (warning) draft.findings.push(warning);
    if (!update) continue;
    if (counts) updated.push(entry);
    if (!applies) continue;

    const rival = own.get(update.loses ?? "");
    const obstacle =
      entry.locked ?? (rival?.conditional ? `line ${rival.line} may or may not set ${rival.key}` : undefined);
    if (obstacle) {
      const edit = update.pairs.map((pair) => pair.key).join(" and ") || rival?.key;
      draft.findings.push(
        finding("manual-edit", line, `${key} was left as it is, because ${obstacle}. Replace it with ${edit} by hand.`),
      );
      continue;
    }
    draft.replace(entry, update.rule, counts ? update.pairs : []);
    if (counts && rival && rival.value !== value) {
      draft.findings.push(
        finding(
          "keys-disagree",
          line,
          `${key} and ${rival.key} (line ${rival.line}) differ. Flink prefers ${rival.key}, so this line was removed.`,
        ),
      );
    }
  }

  const first = updated[0];
  if (!first || applies) return;
  const names = updated.slice(0, 2).map(({ key }) => key);
  const shown = listOf(updated.length > 2 ? [...names, `${updated.length - 2} more`] : names);
  draft.findings.push(
    finding(
      "options-pending",
      first.line,
      `--all-options would also update ${countOf(updated.length, "deprecated option")}: ${shown}.`,
    ),
  );
}
