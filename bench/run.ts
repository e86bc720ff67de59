// npm run bench: each figure is a ratio of medians, from runs that take turns so that they meet the same load.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ownKeys, writeFleet } from "./fleet.js";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const BIN = here("../bin/flink-migrate.cjs");

interface Command {
  args: string[];
  /** What its output must say, so that a run that went wrong is not timed. */
  says: string;
}

// With no environment: NODE_EXTRA_CA_CERTS, for one, slows every start of Node and so flatters a ratio.
function run({ args, says }: Command): { milliseconds: number; stderr: string } {
  const start = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env: {} });
  const milliseconds = performance.now() - start;
  if (!stdout.includes(says)) throw new Error(`${args.join(" ")} did not say "${says}":\n${stdout}${stderr}`);
  return { milliseconds, stderr };
}

function compare(name: string, target: number | "none", rounds: number, subject: Command, baseline: Command): void {
  // The first round only warms the caches.
  const times = Array.from({ length: rounds + 1 }, () => [subject, baseline].map((one) => run(one).milliseconds)).slice(
    1,
  );
  const median = (column: number) => times.map((round) => round[column] ?? 0).sort((a, b) => a - b)[rounds >> 1] ?? 0;
  const [ours, theirs] = [median(0), median(1)];
  console.log(
    `${name}: ${(ours / theirs).toFixed(2)} (target ${target}; ${ours.toFixed(0)} ms to ${theirs.toFixed(0)} ms)`,
  );
}

const root = mkdtempSync(join(tmpdir(), "flink-migrate-bench-"));
const folder = (files: number) => join(root, String(files));
const check = (files: number, ...flags: string[]): Command => ({
  args: [BIN, folder(files), "--deployment", "yarn", "--check", ...flags],
  says: `${files} files: `,
});

try {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
  writeFleet(folder(1), 1);
  const one = {
    args: [BIN, join(folder(1), "team-0/job-0/flink-conf-0.yaml"), "--deployment", "yarn"],
    says: "starts on",
  };
  compare("One file, to node -e 0", 2, 101, one, { args: ["-e", "0"], says: "" });

  writeFleet(folder(10_000), 10_000);
  const read = { args: [here("list-and-read.cjs"), folder(10_000)], says: "" };
  compare("10,000 files, to listing and reading them", 10, 9, check(10_000), read);
  compare("  with --format markdown", "none", 3, check(10_000, "--format", "markdown"), read);
  compare("  with --to 2.0", "none", 3, check(10_000, "--to", "2.0"), read);
  writeFleet(folder(10_000), 10_000, ownKeys);
  compare("  with six more keys, unknown to Flink", "none", 9, check(10_000), read);
  writeFleet(folder(10_000), 10_000);

  writeFleet(folder(100_000), 100_000);
  const large = check(100_000);
  compare("100,000 files, to 10,000", 11, 3, large, check(10_000));
  const { stderr } = run({ ...large, args: ["--require", here("peak-memory.cjs"), ...large.args] });
  console.log(`Peak memory for 100,000 files: ${(Number(stderr) / 1024).toFixed(0)} MiB (target 400)`);
} finally {
  rmSync(root, { recursive: true });
}
