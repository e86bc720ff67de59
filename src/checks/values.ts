// Whether the target can use each option other than memory, and its value.
import { type Finding, finding } from "../findings.js";
import { fateOf, firstDeclared, readerOf } from "../flink/catalogue.js";
import { readOnlyWhen, reporterKey, reporterKind } from "../flink/components.js";
import { BACKEND_KEYS } from "../flink/consumers.js";
import { isFalse, isTrue } from "../flink/java.js";
import { MEMORY_KEYS, RELATED } from "../flink/keys.js";
import { expectedValue, isUsable } from "../flink/values.js";
import { firstWith } from "../flink/versions.js";
import { intendedValue } from "../rules/intent.js";
import { isUnusable } from "../rules/mends.js";
import type { Pair } from "../syntax/entries.js";
import { hasPlaceholder } from "../syntax/template.js";
import type { Review } from "./review.js";

interface Setting extends Pair {
  line: number;
}

type Check = (setting: Setting, review: Review) => Finding | undefined;

/** What to do in place of a dropped option. `matters` says that the cluster loses something with this value. */
const INSTEAD: { keys: RegExp; advice: string; matters?(value: string): boolean }[] = [
  {
    keys: /^security\.ssl\.enabled$/,
    advice: "TLS is off unless you set security.ssl.internal.enabled and security.ssl.rest.enabled",
    matters: (value) => !isFalse(value),
  },
  {
    keys: /^cluster\.evenly-spread-out-slots$/,
    advice: "To spread slots, set taskmanager.load-balance.mode: SLOTS",
    matters: isTrue,
  },
  {
    keys: /-shuffle\.compression\.enabled$/,
    advice: "To turn compression off, set taskmanager.network.compression.codec: NONE",
    matters: isFalse,
  },
  { keys: /^akka\.(?:watch|transport)\./, advice: "Failures are detected by heartbeat.interval and heartbeat.timeout" },
  {
    keys: /^pipeline\.(?:default-kryo-serializers|registered-\w+-types)$/,
    advice: "Register types under pipeline.serialization-config",
    matters: () => true,
  },
];

const removed: Check = ({ key, value, line }, { situation, options }) => {
  const fate = fateOf(key, situation.target.version);
  if (fate.kind !== "dropped") return undefined;
  const { advice = "It has no effect, and can be removed", matters } = INSTEAD.find(({ keys }) => keys.test(key)) ?? {};
  const superseded = key === "security.ssl.enabled" && options.has("security.ssl.internal.enabled");
  const blocks = matters?.(value) && !superseded;
  if (!blocks && situation.choices.otherOptions === "none") return undefined;
  return finding(
    "option-removed",
    line,
    `Flink has not read ${key} since ${fate.since}. ${advice}.`,
    blocks ? "blocking" : undefined,
  );
};

/** A later name of an option that the target has. */
const tooNew: Check = ({ key, line }, { situation: { target }, options }) => {
  if (fateOf(key, target.version).kind !== "unknown") return undefined;
  const older = firstDeclared(key)?.replaces.find((alias) => readerOf(alias, target.version)?.key === alias);
  if (!older || options.has(older)) return undefined;
  return finding(
    "setting-ignored",
    line,
    `Flink ${target.version.label} does not know ${key} yet. Write ${older}, or pass a later --to.`,
  );
};

const reporter: Check = ({ key, value, line }, { situation: { parser }, options }) => {
  const { prefix, option: name } = reporterKey(key) ?? {};
  const { version } = parser;
  if (!prefix) return undefined;
  if (name === "class" && version.has.noReporterClass && !options.has(`${prefix}factory.class`)) {
    const message = `Flink has not read ${key} since ${firstWith("noReporterClass")}. The reporter will not load. Give the reporter's MetricReporterFactory as factory.class.`;
    return finding("option-removed", line, message, "blocking");
  }
  const kind = reporterKind(prefix, options);
  if (
    name === "host" &&
    kind === "prometheuspushgateway" &&
    version.has.noPushGatewayHost &&
    !options.has(`${prefix}hostUrl`)
  )
    return finding(
      "setting-ignored",
      line,
      `In Flink 2 this reporter takes only ${prefix}hostUrl, as in http://host:9091, and will not load.`,
    );
  const option =
    readerOf(`metrics.reporter.<${kind}>.${name}`, version) ?? readerOf(`metrics.reporter.<name>.${name}`, version);
  if (!option || hasPlaceholder(value) || isUsable(value, option, parser)) return undefined;
  return finding(
    "setting-ignored",
    line,
    `${key} is not ${expectedValue(option, version)}, so the reporter goes without it or does not load.`,
  );
};

const perJobMode: Check = ({ key, value, line }, { situation }) => {
  if (key !== "execution.target" || value !== "yarn-per-job" || !situation.target.version.has.noPerJobMode)
    return undefined;
  const message = `Flink 2 has no per-job mode. Application mode runs main() in the JobManager; if yours can run there, write ${key}: yarn-application.`;
  return finding("manual-edit", line, message);
};

const unusable: Check = (setting, { situation, options }) => {
  const { key, value, line } = setting;
  const { parser, deployment, source } = situation;
  const option = readerOf(key, parser.version);
  // A chart leaves a value empty to leave it unset.
  if (!option || !isUnusable(setting, situation) || (value === "" && source.scope === "overlay")) return undefined;
  // Flink takes a registration timeout that it cannot read, such as "Inf", for none.
  if (option.key === "taskmanager.registration.timeout") return undefined;
  const overridden = option.key !== key && options.has(option.key);
  const when = overridden
    ? `without ${option.key}`
    : option.deprecated
      ? "in rare cases"
      : readOnlyWhen(option.key, options, deployment);
  const intended = intendedValue(value, option, parser);
  const shown = option.list || option.type === "map" ? key : `${key}: ${value}`;
  const effect = when ? `It reads this option only ${when}, and fails then` : "It fails when it tries";
  const message = `Flink ${parser.version.label} cannot read ${shown}, which is not ${expectedValue(option, parser.version)}. ${effect}. ${intended ? `Write ${intended}` : "Write such a value, or remove the line"}.`;
  const id = option.type === "duration" && /^[\d"'-]|^inf/i.test(value) ? "time-unreadable" : "bad-value";
  return finding(id, line, message, when ? "warning" : "error");
};

const vendorBackend: Check = ({ key, value, line }) => {
  if (!BACKEND_KEYS.includes(key) || !/^gemini$/i.test(value)) return undefined;
  const message = `${value} is a vendor's state backend. On Apache Flink every job fails with it: write hashmap or rocksdb there.`;
  return finding("bad-value", line, message, "blocking");
};

const bracketedList: Check = ({ key, value, line }, { situation: { source, parser } }) => {
  if (source.syntax !== "flink-conf.yaml" || !/^\[.+\]$/.test(value) || !readerOf(key, parser.version)?.list)
    return undefined;
  return finding(
    "list-syntax",
    line,
    `flink-conf.yaml has no [ ] lists, so ${key} has one item, brackets and all. Write its items as a;b.`,
  );
};

const CHECKS = [removed, tooNew, reporter, perJobMode, bracketedList, vendorBackend, unusable];

export function checkValues(review: Review): void {
  const { inThisFile, lineOf, findings } = review;
  const troubles = findings.filter(({ severity, blocking }) => blocking || severity === "error");
  for (const [key, value] of inThisFile) {
    const line = lineOf(key) ?? 1;
    // The memory model and its checks read these for themselves.
    if (MEMORY_KEYS.has(key) || key === RELATED.weights) continue;
    const found = CHECKS.map((check) => check({ key, value, line }, review)).find(Boolean);
    if (found && !troubles.some((said) => said.line === line && said.message.includes(key))) findings.push(found);
  }
}
