import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CACHE = join(ROOT, ".cache");

interface Module {
  name: string;
  /** Releases as major * 100 + minor. */
  first?: number;
  /** Releases whose artifact could not be obtained. */
  missing?: number[];
  /** The last release whose artifact carried a Scala suffix. */
  lastScala?: number;
}

/** flink-runtime brings its dependencies; the others are wanted for their options alone. */
const MODULES: Module[] = [
  { name: "runtime", lastScala: 113 },
  { name: "streaming-java", lastScala: 114 },
  { name: "clients", lastScala: 114 },
  { name: "statebackend-rocksdb", lastScala: 114 },
  { name: "statebackend-forst", first: 200, missing: [201] },
  { name: "yarn", lastScala: 114 },
  { name: "kubernetes", first: 110, missing: [110], lastScala: 114 },
  { name: "table-api-java" },
];

/** Sizing needs flink-runtime only. */
export type Jars = "runtime" | "all";

function dependencies(release: string, jars: Jars): string {
  const [major = 0, minor = 0] = release.split(".").map(Number);
  const order = major * 100 + minor;
  return (jars === "all" ? MODULES : MODULES.slice(0, 1))
    .filter(({ first = 0, missing = [] }) => first <= order && !missing.includes(order))
    .map(({ name, lastScala = 0 }) => {
      const artifact = `flink-${name}${order <= lastScala ? "_2.11" : ""}`;
      const alone = "<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>";
      return `<dependency><groupId>org.apache.flink</groupId><artifactId>${artifact}</artifactId>
        <version>${release}</version>${name === "runtime" ? "" : alone}</dependency>`;
    })
    .join("\n");
}

/** The jars of one Flink release, resolved by Maven on first use. */
function classPath(release: string, jars: Jars): string {
  const folder = join(CACHE, "flink", `${release}-${jars}`);
  const list = join(folder, "classpath");
  const known = existsSync(list) ? readFileSync(list, "utf8") : "";
  if (known.split(delimiter).every(existsSync)) return known;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "pom.xml"),
    `<project><modelVersion>4.0.0</modelVersion><groupId>flink-migrate</groupId><artifactId>jars</artifactId>
     <version>0</version><dependencies>${dependencies(release, jars)}</dependencies></project>`,
  );
  execFileSync("mvn", ["-q", "-B", "dependency:build-classpath", `-Dmdep.outputFile=${list}`], {
    cwd: folder,
    stdio: ["ignore", "inherit", "inherit"],
  });
  return readFileSync(list, "utf8");
}

const compiled = new Set<string>();

/** Runs one of the Java programs beside this file on a release, and returns its lines of output. */
export function runJava(program: string, release: string, jars: Jars, input = ""): string[] {
  const { FLINK_TM_HEAP: _tm, FLINK_JM_HEAP: _jm, ...env } = process.env;
  const sources = join(ROOT, "conformance");
  const classes = join(CACHE, "classes", release);
  const path = [classes, classPath(release, jars)].join(delimiter);
  if (!compiled.has(release)) {
    const files = readdirSync(sources).filter((name) => name.endsWith(".java"));
    execFileSync("javac", ["-nowarn", "-proc:none", "-cp", path, "-d", classes, ...files], {
      cwd: sources,
      stdio: "pipe",
    });
    compiled.add(release);
  }
  const options = { input, env, encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" } as const;
  return execFileSync("java", ["-Dfile.encoding=UTF-8", "-cp", path, program], options).split("\n").filter(Boolean);
}
