// Has real Flink releases load and size what flink-migrate writes.
import { lineOf, RELEASES, version } from "../src/flink/versions.js";
import { checkConversions, checkRenames } from "./options.js";
import { Questions, Tally } from "./questions.js";
import { checkFixtures, checkMigrations, checkResolve, checkWeights } from "./sizes.js";
import { checkValues } from "./values.js";

/** Sized as well as the catalogue's releases, which are late patches of their lines. */
const FIRST_PATCHES = RELEASES.slice(1).map((release) => `${lineOf(release)}.0`);

const sessions = new Map<string, Questions>();
function on(release: string): Questions {
  const questions = sessions.get(release) ?? new Questions(release);
  sessions.set(release, questions);
  return questions;
}

/** `names` are lines or releases; with none, all are checked. Returns the number of differences. */
export function checkReleases(names: readonly string[], record: boolean): number {
  const named = names.map(
    (name) => (name === "newest" ? RELEASES.at(-1) : RELEASES.find((release) => lineOf(release) === name)) ?? name,
  );
  const releases =
    named.length > 0
      ? named
      : [...new Set([...RELEASES, ...FIRST_PATCHES])].sort((a, b) => version(a).order - version(b).order);
  let differences = 0;
  for (const release of releases) {
    const tally = new Tally();
    checkResolve(on(release), tally);
    checkWeights(on(release), tally);
    checkMigrations(on(release), tally);
    const write = checkFixtures(on(release), tally);
    checkConversions(release, on, tally);
    checkRenames(release, on, tally);
    checkValues(on(release), tally);
    // One release's answers lead to questions for another.
    for (let asked = true; asked; ) asked = [...sessions.values()].map((session) => session.answerAll()).includes(true);

    differences += tally.report(release);
    if (record && tally.differences.length === 0) write();
  }
  return differences;
}
