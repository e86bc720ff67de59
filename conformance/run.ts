// npm run conformance -- [--record] [release...]
// Has real Flink releases load and size what flink-migrate writes. It needs Java 11 or later, and Maven.
import { parseArgs } from "node:util";
import { lineOf, RELEASES, version } from "../src/flink/versions.js";
import { checkConversions, checkRenames } from "./options.js";
import { Questions, Tally } from "./questions.js";
import { checkFixtures, checkMigrations, checkResolve, checkWeights } from "./sizes.js";

/** Checked as well as the catalogue's releases, which are the first of their lines. */
const LATER_PATCHES =
  "1.10.3 1.11.6 1.12.7 1.13.6 1.14.6 1.15.4 1.16.3 1.17.2 1.18.1 1.19.3 1.20.5 2.0.2 2.1.3 2.2.1".split(" ");
const SHOWN = 3;

const {
  values: { record },
  positionals,
} = parseArgs({ options: { record: { type: "boolean" } }, allowPositionals: true });
const named = positionals.map(
  (name) => (name === "newest" ? RELEASES.at(-1) : RELEASES.find((release) => lineOf(release) === name)) ?? name,
);
const releases =
  named.length > 0 ? named : [...RELEASES, ...LATER_PATCHES].sort((a, b) => version(a).order - version(b).order);

const sessions = new Map<string, Questions>();
function on(release: string): Questions {
  const questions = sessions.get(release) ?? new Questions(release);
  sessions.set(release, questions);
  return questions;
}

let differences = 0;
for (const release of releases) {
  const tally = new Tally();
  checkResolve(on(release), tally);
  checkWeights(on(release), tally);
  checkMigrations(on(release), tally);
  const write = checkFixtures(on(release), tally);
  checkConversions(release, on, tally);
  checkRenames(release, on, tally);
  // One release's answers lead to questions for another.
  for (let asked = true; asked; ) asked = [...sessions.values()].map((session) => session.answerAll()).includes(true);

  console.log(
    `${release}: ${[...tally.counts].map(([kind, count]) => `${count} ${kind}`).join(", ")}; ${tally.differences.length} differences`,
  );
  for (const difference of tally.differences.slice(0, SHOWN)) console.log(difference);
  differences += tally.differences.length;
  if (record && tally.differences.length === 0) write();
}
process.exitCode = differences > 0 ? 1 : 0;
