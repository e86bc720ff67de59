// Which values we accept against which Flink does, for every option in the catalogue and every alias of one.
import fc from "fast-check";
import { readerOf } from "../src/flink/catalogue.js";
import { parses } from "../src/flink/values.js";
import { RELEASES, version } from "../src/flink/versions.js";
import { read } from "../src/sources/read.js";
import { isUnreadable, SYNTAXES, type Syntax } from "../src/sources/source.js";
import { listOptions } from "./declared.js";
import type { Questions, Tally } from "./questions.js";

const RANDOM_VALUES = 150;
const VALUES = [
  ...[
    "true",
    "FALSE",
    "True",
    "yes",
    "off",
    '"true"',
    "0",
    "1",
    "-1",
    "+5",
    "007",
    "1_000",
    "1,000",
    "0x10",
    "0o7",
    "'2'",
  ],
  ...["2147483647", "2147483648", "-2147483649", "9223372036854775807", "9223372036854775808", "99999999999999999999"],
  ...["0.5", ".5", "5.", "2.0", "1e3", "1e50", "1e-50", "0.5f", "1d", "NaN", "Infinity", ".inf", "0x1p3", "50%", "0,5"],
  ...[
    "10 s",
    "10s",
    "10 SECONDS",
    "5 m",
    "5 min",
    "5 mins",
    "1.5 s",
    "2 days",
    "3 \u00b5s",
    "1 h 5 min",
    "Inf",
    "-5 s",
  ],
  ...["PT15S", "P2DT3H", "pt0.5s", "PT-5S", "P1Y", "P", "9223372036854775807 d", "99999999999999999999 ns"],
  ...["64m", "64 mb", "1 GB", "4Gi", "1.5g", "20971520b", "1 kibibytes", "8388608t", "8388607t", "1p"],
  ...["a;b", "1;2", "'a;b';c", "'a", "'a' b", "a;;b", "[a, b]", "[1, 2]", "[]", "'[a, b]'", "a:1,b:2", "'a: 1, b: 2'"],
  ...["a:1,a:2", "a:b:c", "a:'b:c'", "'a:1';'b:2'", "a:1;b:2", "'{a: 1}'", "'{a: }'", "a,b", "a:1,", "a:", "word"],
];
const PIECES = [
  "1",
  "20",
  "0",
  ".",
  "-",
  "+",
  " ",
  "e",
  "s",
  "m",
  "ms",
  "g",
  "b",
  "d",
  "f",
  "a",
  ":",
  ",",
  ";",
  "'",
  '"',
  "P",
  "T",
];

function generatedValues(): string[] {
  const value = fc
    .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
    .map((pieces) => pieces.join("").trim());
  return fc.sample(value, { seed: 2, numRuns: RANDOM_VALUES, unbiased: true }).filter(Boolean);
}

interface Probe {
  /** As it is written in the file, as the catalogue has it, and as Flink's declaration is named. */
  written: string;
  key: string;
  name: string;
}

function compare(flink: Questions, tally: Tally, syntax: Syntax, probes: readonly Probe[], value: string): void {
  const target = version(flink.release);
  const text = probes.map(({ written }) => `${written}: ${value}\n`).join("");
  const [source] = read(`key: ${value}\n`, {
    path: undefined,
    target,
    syntax,
    wantsConfigYaml: false,
    discovered: false,
  }).sources;
  const [entry] = source?.entries ?? [];
  // What is no value at all in this syntax is the business of the conversions.
  if (!source || isUnreadable(source) || entry?.key !== "key") return;
  flink.ask("refused", { name: syntax, text }, probes.map(({ name }) => name).join(" "), (answer) => {
    tally.expect(typeof answer === "string", `${syntax} with ${value}`, "loads", answer);
    const refused = new Set(typeof answer === "string" ? answer.split(" ") : []);
    for (const { key, name } of typeof answer === "string" ? probes : []) {
      const option = readerOf(key, target);
      const accepted = !option || parses(entry.value, option, { version: target, yaml: syntax === "config.yaml" });
      tally.count("values");
      tally.expect(accepted !== refused.has(name), `${key}: ${value} in ${syntax}`, accepted, !refused.has(name));
    }
  });
}

export function checkValues(flink: Questions, tally: Tally): void {
  const target = version(flink.release);
  if (!RELEASES.includes(flink.release) || !target.has.strictValues) return;
  const declared = [...listOptions(flink.release).options];
  const own = declared
    .filter(([key]) => readerOf(key, target)?.key === key)
    .map(([key, { key: written, owner }]) => ({ written, key, name: `${owner}#${written}` }));
  // An alias is read only where its option's own key is not set, so aliases have a file of their own.
  const aliases = declared.flatMap(([key, { fallbacks, owner }]) =>
    (fallbacks.match(/[^ !]+/g) ?? [])
      .filter((alias) => readerOf(alias, target)?.key === key && alias !== key)
      .map((alias) => ({ written: alias, key: alias, name: `${owner}#${key}` })),
  );
  const names = [...new Set(declared.flatMap(([, { values }]) => values.match(/[^|]+/g) ?? []))];
  const values = new Set([
    ...VALUES,
    ...generatedValues(),
    ...names,
    ...names.map((name) => name.toLowerCase().replaceAll("_", "-")),
  ]);
  const syntaxes = SYNTAXES.filter((syntax) =>
    syntax === "config.yaml" ? target.has.configYaml : !target.has.onlyConfigYaml,
  );
  for (const probes of [own, aliases]) {
    // Reporters of several kinds have an option of one name.
    const unique = probes.filter((probe) => probes.find(({ written }) => written === probe.written) === probe);
    for (const syntax of syntaxes) for (const value of values) compare(flink, tally, syntax, unique, value);
  }
}
