// The command lines that start Flink: which words are Flink's options, and which are the job's own.
import { type Finding, finding } from "../findings.js";
import type { Deployment } from "../flink/deployments.js";
import type { Process } from "../flink/keys.js";
import { type Version, version } from "../flink/versions.js";
import type { Range } from "./items.js";
import type { Evidence, OuterTotal, Pair, Source } from "./source.js";
import { hasPlaceholder } from "./template.js";
import type { View } from "./view.js";

/** One argument, with its quotes removed. */
export interface Word extends Range {
  text: string;
}

/** A `-D` option. It spans its flag too, when that is a word of its own. */
export interface Property<W extends Word> extends Pair, Range {
  words: W[];
  /** The word that holds the setting, and where in its text the key starts. */
  word: W;
  keyIndex: number;
}

export interface Command<W extends Word> {
  properties: Property<W>[];
  facts: Pick<Source, "kind" | "line" | "findings" | "deployment" | "outerTotals" | "inert" | "includesAt">;
}

interface Launcher {
  name: RegExp;
  deployment?: Deployment;
  /** Where job arguments may follow, the flags that Flink takes: any other word starts the job's. */
  flags?: { bare: RegExp; valued: RegExp };
}

const oneOf = (names: string) => new RegExp(`^--?(?:${names.replaceAll(" ", "|")})$`);

const SUBMIT: Launcher = {
  name: /(?:^|\/)flink$|^\$\{?\w*flink\w*\}?$/i,
  flags: {
    bare: oneOf(
      "y?d (?:yarn)?detached sae shutdownOnAttachedExit n allowNonRestoredState y?q sysoutLogging v verbose yst yarnstreaming",
    ),
    valued: oneOf(
      "j jarfile c class C classpath p parallelism m jobmanager s fromSavepoint cm claimMode rm restoreMode z zookeeperNamespace " +
        "t target e executor py\\w* y(?:arn\\w+|n|nm|nl|s|t|j|jm|tm|qu|id|at|z)",
    ),
  },
};

const LAUNCHERS: Launcher[] = [
  { name: /(?:^|\/)(?:yarn-session\.sh|flink-yarn-session)$/, deployment: "yarn" },
  { name: /(?:^|\/)kubernetes-session\.sh$/, deployment: "kubernetes" },
  { name: /(?:^|\/)mesos-(?:appmaster(?:-job)?|taskmanager|jobmanager)\.sh$/, deployment: "mesos" },
  { name: /(?:^|\/)(?:(?:task|job)manager|sql-client|sql-gateway)\.sh$|^(?:task|job)manager$|^task-manager$/ },
  {
    name: /(?:^|\/)standalone-job\.sh$|^(?:standalone-job|job-cluster)$/,
    flags: {
      bare: /^(?:start|start-foreground|-n|--allowNonRestoredState)$/,
      valued: oneOf(
        "j job-classname jid job-id s fromSavepoint c configDir h host r webui-port x executionMode jars py\\w*",
      ),
    },
  },
];

const TOTAL_FLAGS: Record<Process, RegExp> = {
  taskManager: oneOf("y?tm (?:yarn)?taskManagerMemory"),
  jobManager: oneOf("y?jm (?:yarn)?jobManagerMemory"),
};

const JAR = /\.(?:jar|py)$|\$\{?\w*jar/i;
const PRINTS = /^(?:echo|printf|grep|pgrep|pkill|logger|log\w*|usage|cat|which|chmod|cp|mv|ls|sed)$/;

/** `contained` is for a container's command, where the image's entry point is the launcher. */
function findLauncher(
  words: readonly Word[],
  contained: boolean,
): { launcher: Launcher; next: number; name: string } | undefined {
  if (PRINTS.test(words[0]?.text ?? "")) return undefined;
  for (const [index, { text }] of words.entries()) {
    const action = words[index + 1]?.text ?? "";
    if (SUBMIT.name.test(text) && /^run(?:-application)?$/.test(action))
      return { launcher: SUBMIT, next: index + 2, name: `flink ${action}` };
    const launcher = LAUNCHERS.find(({ name }) => name.test(text));
    const entryPoint = /entry-?point/.test(words[index - 1]?.text ?? "");
    if (launcher && (contained || entryPoint || /\.sh$|session$/.test(text)))
      return { launcher, next: index + 1, name: text.replace(/.*\//, "") };
  }
  const bare =
    contained &&
    !words.some(({ text }) => /(?:^|\/)java$/.test(text)) &&
    words.some(({ text }) => /^-D(?:task|job)manager\./.test(text));
  return bare ? { launcher: { name: /^/ }, next: 0, name: "entry point" } : undefined;
}

function propertyAt<W extends Word>(words: readonly W[], index: number): Property<W> | undefined {
  const first = words[index];
  const flag = /^-y?D/.exec(first?.text ?? "")?.[0];
  if (!first || !flag) return undefined;
  const word = first.text === flag ? words[index + 1] : first;
  const keyIndex = word === first ? flag.length : 0;
  const equals = word?.text.indexOf("=") ?? -1;
  if (!word || equals <= keyIndex) return undefined;
  const pair = { key: word.text.slice(keyIndex, equals), value: word.text.slice(equals + 1) };
  return { ...pair, word, keyIndex, words: word === first ? [word] : [first, word], start: first.start, end: word.end };
}

function flagTotal(process: Process, flag: string, text: string, line: number): OuterTotal {
  const value = /^\d+$/.test(text) ? `${text}m` : text;
  const since = version(process === "taskManager" ? "1.10.0" : "1.11.0");
  return { process, line, name: flag, overrides: true, legacyValue: value, value, since, share: 1 };
}

function deploymentOf(flag: string, value: string): Evidence<Deployment> | undefined {
  const target = /^--?(?:m|jobmanager|t|target|e|executor)$/.test(flag) && /^(?:yarn|kubernetes)(?=-)/.exec(value)?.[0];
  if (target) return { value: target as Deployment, evidence: `${flag} ${value}` };
  return /^--?y/.test(flag) ? { value: "yarn", evidence: `the flag ${flag}` } : undefined;
}

function removedFlag(launcher: Launcher, flag: string, value: string, line: number, target: Version): Finding[] {
  const session = launcher.deployment === "yarn";
  if (/^(?:-yn|--yarncontainer)$/.test(flag) || (session && /^(?:-n|--container)$/.test(flag))) {
    return [
      finding(
        "removed-flag",
        line,
        `Flink 1.10 removed ${flag}, and stops reading options where it stands. Remove it: containers are requested as jobs need them.`,
      ),
    ];
  }
  if (!target.has.noPerJobMode || !/^yarn-(?:cluster|per-job)$/.test(value)) return [];
  return [
    finding(
      "removed-flag",
      line,
      `Flink 2 has no per-job mode. Replace "${flag} ${value}" with "-t yarn-application", and the -y options with -D options.`,
    ),
  ];
}

export function readCommand<W extends Word>(
  view: View,
  words: readonly W[],
  contained: boolean,
  target: Version,
): Command<W> | undefined {
  const found = findLauncher(words, contained);
  if (!found) return undefined;
  const { launcher, name } = found;
  const properties: Property<W>[] = [];
  const outerTotals: OuterTotal[] = [];
  const facts: Command<W>["facts"] = {
    kind: `${name} command`,
    line: view.lineAt(words[0]?.start ?? 0),
    findings: [],
    outerTotals,
  };
  if (launcher.deployment) facts.deployment = { value: launcher.deployment, evidence: name };

  let index = found.next;
  for (let word = words[index]; word; word = words[index]) {
    const line = view.lineAt(word.start);
    const property = propertyAt(words, index);
    const [, flag = word.text, attached] = /^(--[\w-]+)=(.*)$/.exec(word.text) ?? [];
    const value = attached ?? words[index + 1]?.text ?? "";
    if (property) {
      properties.push(property);
      facts.deployment ??= deploymentOf(flag.slice(0, 3), "");
      index += property.words.length;
      continue;
    }
    const valued = launcher.flags?.valued.test(flag) ?? false;
    if (launcher.flags && !valued && !launcher.flags.bare.test(flag)) {
      // A variable ahead of the jar holds more options. Any other word starts the job's arguments.
      const variable = hasPlaceholder(flag) && !JAR.test(flag);
      if (!variable) facts.inert = mentions(view, words.slice(index));
      if (!variable || !words.slice(index + 1).some(({ text }) => JAR.test(text))) break;
      facts.includesAt ??= line;
    }
    facts.deployment ??= deploymentOf(flag, value);
    facts.findings.push(...removedFlag(launcher, flag, value, line, target));
    for (const process of ["taskManager", "jobManager"] as const) {
      if (TOTAL_FLAGS[process].test(flag) && value) outerTotals.push(flagTotal(process, flag, value, line));
    }
    index += valued && attached === undefined ? 2 : 1;
  }
  return { properties, facts };
}

function mentions(view: View, words: readonly Word[]): Source["inert"] {
  return words.flatMap(({ text, start }) =>
    (text.replace(/^-(?:y?D|-)?/, "").match(/[\w.-]+/g) ?? []).map((key) => ({ key, line: view.lineAt(start) })),
  );
}
