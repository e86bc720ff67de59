// A generated fleet: legacy files of about 9 kB, mostly comments, as a file that began as Flink's own is.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { flinkConf, type Options } from "../conformance/configurations.js";
import { LEGACY } from "../src/flink/keys.js";

/** Sets of memory keys as seen in public repositories. */
const FIELD = readFileSync(new URL("../fixtures/reference/field-settings.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line): Options => JSON.parse(line).options);

const FILE_BYTES = 9000;
const PER_FOLDER = 10;
const COMMENT = "# What this option is for, and which values it takes, at the usual length.\n";

/** No two files are alike: each has its own sizes and names. */
function configuration(index: number, more: Options): string {
  const memory = FIELD[index % FIELD.length] ?? {};
  const total = 2048 + (index % 30000);
  const settings = flinkConf({
    "jobmanager.rpc.address": `jobmanager-${index}`,
    "jobmanager.rpc.port": "6123",
    ...memory,
    ...(LEGACY.tmHeapMb in memory ? { [LEGACY.tmHeapMb]: String(total) } : { [LEGACY.tmHeapSize]: `${total}m` }),
    "taskmanager.numberOfTaskSlots": String(1 + (index % 8)),
    "parallelism.default": "1",
    "jobmanager.execution.failover-strategy": "region",
    "state.checkpoints.dir": `hdfs:///checkpoints/${index}`,
    "akka.ask.timeout": "60 s",
    ...more,
  }).split(/(?<=\n)/);
  const comments = (FILE_BYTES - settings.join("").length) / settings.length;
  const paragraph = `\n${COMMENT}${COMMENT}#\n`;
  const each = Math.floor(comments / paragraph.length);
  const rest = FILE_BYTES - settings.join("").length - each * paragraph.length * settings.length;
  const head = paragraph.repeat(Math.round(rest / paragraph.length));
  return head + settings.map((line) => paragraph.repeat(each) + line).join("");
}

/** Keys that the catalogue does not list, as plugins and jobs have them. */
export function ownKeys(index: number): Options {
  return {
    "s3.access-key": `key-${index}`,
    "fs.s3a.fast.upload.buffer.size": "64m",
    "metrics.reporter.prom.port": "9249",
    "containerized.master.env.TZ": "UTC",
    "app.cache.size": String(index),
    [`app.job-${Math.floor(index / PER_FOLDER)}.topic`]: "events",
  };
}

export function writeFleet(root: string, files: number, more = (_index: number): Options => ({})): void {
  for (let index = 0; index < files; index++) {
    const folder = join(root, `team-${Math.floor(index / 1000)}`, `job-${Math.floor(index / PER_FOLDER)}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `flink-conf-${index}.yaml`), configuration(index, more(index)));
  }
}
