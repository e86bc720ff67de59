// Generated configurations, for the conformance run and the property tests.
import fc from "fast-check";
import { JM, LEGACY, RELATED, TM } from "../src/flink/keys.js";
import { STRATEGIES, WORKLOADS } from "../src/settings.js";

export type Options = Record<string, string>;

const whole = (min: number, max: number) => fc.integer({ min, max });
const oneOf = fc.constantFrom;

function size(minMiB: number, maxMiB: number): fc.Arbitrary<string> {
  const round = oneOf(
    ...[64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768].filter((mb) => mb >= minMiB && mb <= maxMiB),
  );
  const spellings = [
    (mb: number) => `${mb}m`,
    (mb: number) => `${mb} MB`,
    (mb: number) => `${mb * 1024 + 7}k`,
    (mb: number) => `${mb * 2 ** 20}`,
  ];
  return fc.tuple(fc.oneof(round, whole(minMiB, maxMiB)), oneOf(...spellings)).map(([mb, spell]) => spell(mb));
}

function fraction(min: number, max: number): fc.Arbitrary<string> {
  return fc
    .oneof(
      whole(Math.ceil(min * 20), max * 20).map((n) => n / 20),
      whole(min * 1000, max * 1000).map((n) => n / 1000),
    )
    .map(String);
}

/** Each key is set in about one configuration of `rarity`. */
function some(keys: Record<string, fc.Arbitrary<string>>, rarity: number): fc.Arbitrary<Options> {
  const absent = { arbitrary: fc.constant(undefined), weight: rarity - 1 };
  const entries = Object.entries(keys).map(([key, value]) =>
    fc.tuple(fc.constant(key), fc.oneof(absent, { arbitrary: value, weight: 1 })),
  );
  return fc
    .tuple(...entries)
    .map((pairs) => Object.fromEntries(pairs.filter((pair): pair is [string, string] => pair[1] !== undefined)));
}

const merge = (...parts: fc.Arbitrary<Options>[]) =>
  fc.tuple(...parts).map((all): Options => Object.assign({}, ...all));
const flag = oneOf("true", "false");

export const legacyOptions = merge(
  some({ [LEGACY.tmHeapSize]: size(256, 65536), [LEGACY.tmHeapMb]: whole(256, 40000).map(String) }, 2),
  some({ [LEGACY.jmHeapSize]: size(128, 8192), [LEGACY.jmHeapMb]: whole(128, 8192).map(String) }, 2),
  some(
    {
      [LEGACY.managed]: fc.oneof(
        size(32, 4096).filter((text) => /[a-z]$/i.test(text)),
        whole(32, 4096).map(String),
      ),
      [LEGACY.managedFraction]: fraction(0.01, 0.95),
      [LEGACY.offHeap]: flag,
      [LEGACY.preallocate]: flag,
      [LEGACY.networkMin]: size(16, 512),
      [LEGACY.networkMax]: size(512, 4096),
      [LEGACY.networkFraction]: fraction(0.01, 0.4),
      [LEGACY.buffers]: whole(512, 32768).map(String),
      [LEGACY.cutoffRatio]: fraction(0.05, 0.6),
      [LEGACY.cutoffMin]: whole(100, 1200).map(String),
      [LEGACY.yarnCutoffRatio]: fraction(0.05, 0.6),
      [LEGACY.yarnCutoffMin]: whole(100, 1200).map(String),
      [RELATED.segmentSize]: oneOf("16kb", "65536"),
      "state.backend": oneOf("filesystem", "rocksdb", "jobmanager"),
    },
    5,
  ),
);

export const currentOptions = merge(
  some({ [TM.totalProcess]: size(512, 65536), [JM.totalProcess]: size(256, 16384) }, 2),
  some(
    {
      [TM.totalFlink]: size(256, 32768),
      [JM.totalFlink]: size(128, 8192),
      [TM.heap]: size(64, 8192),
      [JM.heap]: size(64, 8192),
      [TM.managed]: size(0, 4096),
    },
    3,
  ),
  some(
    {
      [TM.managedFraction]: fraction(0, 1),
      [TM.offHeap]: size(0, 1024),
      [TM.frameworkHeap]: size(64, 512),
      [TM.frameworkOffHeap]: size(64, 512),
      [TM.networkMin]: size(16, 2048),
      [TM.networkMax]: size(64, 8192),
      [TM.networkFraction]: fraction(0, 0.5),
      [TM.metaspace]: size(64, 1024),
      [TM.overheadMin]: size(32, 1024),
      [TM.overheadMax]: size(128, 16384),
      [TM.overheadFraction]: fraction(0, 0.4),
      [JM.offHeap]: size(0, 1024),
      [JM.metaspace]: size(64, 1024),
      [JM.overheadMin]: size(32, 1024),
      [JM.overheadMax]: size(128, 16384),
      [JM.overheadFraction]: fraction(0, 0.4),
      [RELATED.directLimit]: flag,
    },
    6,
  ),
);

const someCurrent = fc.tuple(currentOptions, whole(1, 4)).map(([options, count]) =>
  Object.fromEntries(
    Object.entries(options)
      .reverse()
      .filter((_, index) => index % count === 0),
  ),
);

/** Mostly legacy, some half migrated, and some that need nothing. */
export const anyOptions = fc.oneof(
  { arbitrary: legacyOptions, weight: 5 },
  { arbitrary: merge(legacyOptions, someCurrent), weight: 2 },
  { arbitrary: currentOptions, weight: 1 },
);

/** Mesos is left to the caller, since only some targets have it. */
export const anySettings = fc.record({
  deployment: oneOf("standalone", "yarn", "kubernetes", "docker", "local"),
  strategy: oneOf(...STRATEGIES),
  workload: oneOf(undefined, ...WORKLOADS),
});

/** Values that YAML reads differently from flink-conf.yaml, or not at all. */
export const awkwardValue = fc.oneof(
  oneOf(
    "007",
    "0.10",
    "1e3",
    "1.0",
    "0.5",
    "0.0001",
    "0x1F",
    "0o17",
    "1_000",
    "+1",
    "-0",
    ".5",
    "5.",
    ".inf",
    ".NaN",
    "12345678901234567890",
    "1:30",
    "2001-01-01",
  ),
  oneOf(
    "*",
    "a: b",
    "a:",
    "[a, b]",
    "{a: b}",
    "a;b",
    "- a",
    "-",
    "? a",
    "null",
    "~",
    "True",
    "on",
    "<<",
    "=",
    "'a'",
    '"a"',
    "it's",
    "%a%",
    "@a",
    "`a`",
    "&a",
    "!a",
    "|",
    ">",
    "a\tb",
    "\\n",
    "${A}",
    "$A",
    "é",
    "中",
    "😀",
    "a\u0085b",
    "a\u00a0",
    "---",
  ),
  fc
    .string({ unit: oneOf(..."a1 .:,-'\"[]{}*&!|>%@\\e"), minLength: 1, maxLength: 8 })
    .filter((text) => text.trim() !== "" && !/\{[{%]/.test(text)),
);

export function flinkConf(options: Options): string {
  return Object.entries(options)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join("");
}
