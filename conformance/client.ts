// Our reading of command lines against the client's own parser, and what it makes of the commands that we write.
import fc from "fast-check";
import { flagsOf, parseArguments } from "../src/flink/client.js";
import { PROCESSES } from "../src/flink/keys.js";
import { parseSize } from "../src/flink/sizes.js";
import { covers } from "../src/flink/spans.js";
import { version } from "../src/flink/versions.js";
import { migrate } from "../src/index.js";
import { read } from "../src/sources/read.js";
import { runJava } from "./flink-jars.js";
import type { Tally } from "./questions.js";

const COMMANDS = 1000;
const JAR = "job.jar";
type Command = "run" | "yarn-session";

interface Reply {
  settings?: Record<string, string>;
  /** Separated by tabs. */
  rest?: string;
  error?: string;
}

const SHARED = [
  "-d",
  "--detached",
  "-D a.b=1",
  "-Da.c=x=y",
  "-Dtaskmanager.heap.size=3g",
  "-D jobmanager.heap.mb=2048",
  "-Dtaskmanager.memory.process.size=6g",
];
/** Options as old scripts have them. */
const OPTIONS: Record<Command, string[]> = {
  run: [
    ...SHARED,
    ...[
      "-p4",
      "-p 4",
      "--parallelism=4",
      "-c Main",
      "-q",
      "-n",
      "-sae",
      "-yd",
      "--yarndetached",
      "-yn 2",
      "--yarncontainer=2",
      "-yst",
    ],
    ...["-ytm 4096", "--yarntaskManagerMemory 5g", "-yjm 2048", "-ys 2", "-ynm orders", "-yqu default", "-yD a.d=2"],
    ...[
      "-yD taskmanager.heap.size=7g",
      "-yD taskmanager.memory.process.size=8g",
      "-yD taskmanager.memory.fraction=0.3",
    ],
  ],
  "yarn-session": [...SHARED, "-n 4", "-st", "-tm 4096", "-jm 2g", "-s 4", "-s4", "-nm orders", "-yd", "--streaming"],
};
const MODES = [
  "-m yarn-cluster",
  "-t yarn-per-job",
  "-t yarn-application",
  "-e yarn-session",
  "-yid application_1_0001",
];
/** Words that only a parser could love. */
const ODD = [
  "-",
  "--",
  "-x",
  "--par",
  "--y",
  "-dn",
  "-dp4",
  "-p=4",
  "-p",
  "-1",
  "-D",
  "-Da",
  "k",
  "-yDa=b",
  "-class",
  "-classMain",
  "--class=a",
  "--detached=x",
  "-ytm=1",
  JAR,
];

function ask(release: string, lines: readonly (readonly string[])[]): Reply[] {
  return runJava("AskClient", release, lines.map((words) => `${words.join("\t")}\n`).join("")).map((line) =>
    JSON.parse(line),
  );
}

const sample = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { seed: 3, numRuns: COMMANDS, unbiased: true });

function checkParser(release: string, command: Command, tally: Tally): void {
  const flags = flagsOf(command).flatMap((span) => (covers(span, version(release).release) ? [span.facts] : []));
  const lines = sample(fc.array(fc.constantFrom(...OPTIONS[command], ...ODD), { minLength: 1, maxLength: 4 })).map(
    (parts) => parts.join(" ").split(" "),
  );
  const replies = ask(
    release,
    lines.map((words) => [command, ...words]),
  );
  for (const [index, words] of lines.entries()) {
    const { rest, error } = replies[index] ?? {};
    // A value that the active command line cannot use is no matter of parsing.
    if (error !== undefined && !error.includes("CliArgs") && !error.includes("commons.cli")) continue;
    const parsed = parseArguments(words, 0, flags);
    const left = words.slice(parsed.rest + (words[parsed.rest] === "--" ? 1 : 0));
    // Of flags that share a word, the client keeps those that it knows, and we take the word for unknown.
    const count = (list: readonly string[]) => list.filter(Boolean).length;
    const same = parsed.refused ? error !== undefined : rest !== undefined && count(rest.split("\t")) === count(left);
    tally.count("command lines");
    tally.expect(
      same || /^-\w\w/.test(left[0] ?? ""),
      `${command} ${words.join(" ")}`,
      parsed.refused ?? left,
      error ?? rest,
    );
  }
}

function checkMigrated(release: string, command: Command, tally: Tally): void {
  const target = version(release);
  const [start, end] = command === "run" ? ["flink run", ` ${JAR} --own 1`] : ["yarn-session.sh", ""];
  const options = fc.shuffledSubarray(OPTIONS[command], { minLength: 1, maxLength: 4 });
  const migrations = sample(fc.tuple(fc.constantFrom(...(command === "run" ? MODES : ["-qu q"])), options))
    .map(([mode, parts]) => migrate(`${start} ${mode} ${parts.join(" ")}${end}\n`, { path: "submit.sh", to: release }))
    .filter(({ status }) => status !== "failed");
  const replies = ask(
    release,
    migrations.map(({ output }) => [command, ...output.trim().split(" ").slice(start.split(" ").length)]),
  );
  for (const [index, { output, configs }] of migrations.entries()) {
    const { settings = {}, rest, error } = replies[index] ?? {};
    const [source] = read(output, {
      path: "submit.sh",
      target,
      syntax: undefined,
      wantsConfigYaml: false,
      discovered: false,
    }).sources;
    const ours = Object.fromEntries(source?.entries.map(({ key, value }) => [key, value]) ?? []);
    const given = Object.keys(settings).filter((key) => output.includes(`${key}=`) && !key.endsWith("process.size"));
    const totalsAgree = PROCESSES.every((process) => {
      const after = configs[0]?.[process].after;
      const total = settings[`${process.toLowerCase()}.memory.process.size`];
      return (after && "totalProcess" in after ? after.totalProcess : undefined) === (total && parseSize(total));
    });
    const arrive =
      Object.entries(ours).every(([key, value]) => settings[key] === value) && given.every((key) => key in ours);
    tally.count("migrated commands");
    tally.expect(
      rest === end.trim().replaceAll(" ", "\t") && arrive && totalsAgree,
      output,
      ours,
      error ?? { settings, rest },
    );
  }
}

export function checkClient(release: string, tally: Tally): void {
  for (const command of ["run", "yarn-session"] as const) {
    checkParser(release, command, tally);
    checkMigrated(release, command, tally);
  }
}
