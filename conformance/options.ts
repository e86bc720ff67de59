// Values against Flink's: across a conversion to config.yaml, and across every rename.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { currentName, fateOf, flinkKeys, readerOf } from "../src/flink/catalogue.js";
import { BACKEND_KEYS } from "../src/flink/consumers.js";
import { LEGACY_KEYS } from "../src/flink/keys.js";
import { HA_KEYS, RESTART_KEYS, STORAGE_KEYS } from "../src/flink/named-values.js";
import { lineOf, RELEASES, version } from "../src/flink/versions.js";
import { migrate } from "../src/index.js";
import { ROOT } from "./cache.js";
import { awkwardValue } from "./configurations.js";
import type { ConfigFile, Questions, Tally } from "./questions.js";

const TOTALS = "taskmanager.memory.process.size: 2g\njobmanager.memory.process.size: 2g\n";
/** For the texts of which Flink knows only a few. */
const NAMED_SAMPLES: Record<string, string> = Object.fromEntries([
  ...BACKEND_KEYS.map((key) => [key, "rocksdb"]),
  ...STORAGE_KEYS.map((key) => [key, "jobmanager"]),
  ...[...HA_KEYS, ...RESTART_KEYS].map((key) => [key, "none"]),
]);
const CONVERSIONS = 1000;
const LAST_ONE = RELEASES.find((release) => lineOf(release) === "1.20") ?? "";

type On = (release: string) => Questions;

const oldFile = (text: string): ConfigFile => ({ name: "flink-conf.yaml", text });
const sorted = (values: Record<string, string>) => JSON.stringify(Object.entries(values).sort());

function migrated(text: string, release: string, settings: object): ConfigFile {
  const { output, renamedTo } = migrate(text, {
    to: release,
    path: "flink-conf.yaml",
    deployment: "standalone",
    ...settings,
  });
  return { name: renamedTo ? "config.yaml" : "flink-conf.yaml", text: output };
}

/** What 1.20 reads from the old file, the target must read from the converted one: as strings, and as a list and a map. */
export function checkConversions(release: string, on: On, tally: Tally): void {
  if (!version(release).has.configYaml) return;
  const layout = fc.constantFrom(
    "K: V\n",
    "\tK :  V\t# note\n",
    "  K: V#note\r\n",
    "K: first\nK: V\nK:\n",
    "no setting\n\t# note\nK: V\rK.more: 1",
  );
  const typed = {
    "pipeline.classpaths": ["a;b", "'a;b';c", "[a, b]", "a"],
    "pipeline.global-job-parameters": ["a:1,b:2", "a: 1, b: 2", "a:'x:y'"],
  };
  const cases = [
    ...fc
      .sample(fc.tuple(awkwardValue, layout), { seed: 1, numRuns: CONVERSIONS, unbiased: true })
      .map(([value, lines]) => ({ key: "", text: lines.replaceAll("K", "my.key").replace("V", () => value) })),
    ...Object.entries(typed).flatMap(([key, values]) => values.map((value) => ({ key, text: `${key}: ${value}\n` }))),
  ];
  for (const { key, text } of cases) {
    const converted = migrated(TOTALS + text, release, { configYaml: true, memoryOnly: true });
    const question = key ? "values" : "strings";
    tally.count("conversions");
    on(LAST_ONE).ask(question, oldFile(TOTALS + text), key, (before) =>
      on(release).ask(question, converted, key, (after) =>
        tally.expect(
          converted.name === "config.yaml" && sorted(before) === sorted(after),
          `converting ${JSON.stringify(text)} to ${JSON.stringify(converted.text)}`,
          after,
          before,
        ),
      ),
    );
  }
}

/** The last release, up to the target, on which Flink itself reads the key, and a value for it. */
function lastReader(key: string, release: string, on: On, found: (reader: string, value: string) => void): void {
  const reader =
    RELEASES.slice(0, RELEASES.indexOf(release) + 1).findLast((one) => readerOf(key, version(one))) ?? release;
  const file: ConfigFile = {
    name: version(reader).has.onlyConfigYaml ? "config.yaml" : "flink-conf.yaml",
    text: TOTALS,
  };
  on(reader).ask("sample", file, key, (value) =>
    found(reader, NAMED_SAMPLES[currentName(key, version(release))] ?? value),
  );
}

/** For every key that the catalogue renames, each new key must give the target the value that the old key gave. */
export function checkRenames(release: string, on: On, tally: Tally): void {
  const target = version(release);
  if (!RELEASES.includes(release) || !target.has.taskManagerModel) return;
  for (const key of flinkKeys()) {
    const fate = fateOf(key, target);
    if (fate.kind !== "replaced" || LEGACY_KEYS.has(key) || key.includes("<")) continue;
    lastReader(key, release, on, (reader, value) => {
      const text = `${TOTALS}${key}: ${value}\n`;
      const after = migrated(text, release, { allOptions: true });
      const before: ConfigFile = {
        name: version(reader).has.onlyConfigYaml ? "config.yaml" : "flink-conf.yaml",
        text,
      };
      tally.count("renames");
      tally.expect(!after.text.includes(`\n${key}: `), `${key} was not renamed`, after.text, null);
      on(reader).ask("values", before, key, (gave) => {
        for (const { key: newKey } of fate.by) {
          on(release).ask("values", after, newKey, (gives) => {
            const expected = gave[newKey] ?? Object.values(gave)[0];
            tally.expect(
              gives[newKey] === expected && expected !== undefined && !("error" in gave),
              `${key} → ${newKey}`,
              gives,
              gave,
            );
          });
        }
      });
    });
  }
  const production = readFileSync(join(ROOT, "fixtures/legacy/flink-conf-production.yaml"), "utf8");
  on(release).ask("deprecated", migrated(production, release, { allOptions: true }), "", (keys) =>
    tally.expect(Object.keys(keys).length === 0, "deprecated keys remain in the production fixture", {}, keys),
  );
}
