// Reads, migrates and writes one file of a fleet. Whatever goes wrong is that file's result, and stops no other.
import { basename, dirname, join, resolve } from "node:path";
import { type Finding, finding } from "../findings.js";
import { migrateText } from "../migrate.js";
import type { FileReport } from "../report/file-report.js";
import type { Output } from "../report/report.js";
import { bareResult } from "../result.js";
import { type Choices, wantsConfigYaml } from "../settings.js";
import { classifyName } from "../sources/recognise.js";
import { encode } from "../syntax/encoding.js";
import { type Candidate, STDIN } from "./discover.js";
import { describeError, type Machine, within } from "./file-system.js";
import { readText } from "./read-file.js";
import { Writer } from "./write-file.js";

export type Destination =
  | { kind: "nowhere" }
  | { kind: "in-place" }
  | { kind: "file"; path: string }
  | { kind: "stream"; out: Output }
  /** Files keep their paths below `root`. */
  | { kind: "folder"; path: string; root: string };

function failed(file: FileReport, reason: Finding, ioFailed: boolean): FileReport {
  const [first = bareResult([]), ...others] = file.configs;
  const configs = [
    { ...first, findings: [reason, ...first.findings.filter(({ id }) => id !== "converted")] },
    ...others,
  ];
  return { ...file, status: "failed", output: file.input, edited: false, renamedTo: undefined, configs, ioFailed };
}

function unread(path: string, problem: string, io: boolean): FileReport {
  const empty: FileReport = {
    path,
    input: "",
    output: "",
    edited: false,
    encoding: "utf-8",
    status: "failed",
    configs: [],
  };
  return failed(empty, finding("unreadable", 1, `It cannot be read, because ${problem}.`), io);
}

export class FileRunner {
  private readonly writer: Writer;

  constructor(
    private readonly machine: Machine,
    private readonly destination: Destination,
  ) {
    this.writer = new Writer(machine);
  }

  /** Undefined for a file that a search found and that is not Flink's. */
  run(candidate: Candidate, choices: Choices): FileReport | undefined {
    const file = this.migrate(candidate, choices);
    if (!file || file.status === "failed") return file;
    try {
      const obstacle = this.conversionObstacle(file, candidate);
      if (obstacle) return failed(file, obstacle, false);
      this.noteShadow(file, candidate, choices);
      file.writtenTo = this.write(file, candidate);
      return file;
    } catch (error) {
      return failed(
        file,
        finding("write-failed", 1, `The result was not written, because ${describeError(error)}.`),
        true,
      );
    }
  }

  private migrate({ path, absolute, discovered, problem }: Candidate, choices: Choices): FileReport | undefined {
    if (problem) return unread(path, problem, true);
    const outcome = readText(this.machine.fs, path === STDIN ? 0 : absolute);
    if ("problem" in outcome) {
      const name = classifyName(path);
      const matters = !discovered || (!name.documentation && (outcome.mayBeFlinks || name.flinkConf));
      return matters ? unread(path, outcome.problem, outcome.io) : undefined;
    }
    const { text, encoding } = outcome;
    try {
      const migration = migrateText(text, { path: path === STDIN ? undefined : path, discovered, encoding }, choices);
      if (!migration) return undefined;
      const { output, edited, status, configs, renamedTo } = migration;
      return { output, edited, status, configs, renamedTo, path, input: text, encoding, writtenTo: undefined };
    } catch (error) {
      return unread(
        path,
        `flink-migrate failed on it (${describeError(error)}). Please report this, and leave it out with --exclude`,
        false,
      );
    }
  }

  private conversionObstacle(file: FileReport, { absolute }: Candidate): Finding | undefined {
    const { fs } = this.machine;
    const { kind } = this.destination;
    if (file.renamedTo === undefined || kind === "file" || kind === "stream") return undefined;
    const name = basename(file.renamedTo);
    const path = join(dirname(absolute), name);
    if (
      fs.existsSync(path) &&
      !(fs.statSync(path).isFile() && encode(file.output, file.encoding).equals(fs.readFileSync(path)))
    ) {
      return finding(
        "config-yaml-exists",
        1,
        `${name} already exists beside it, and is never overwritten. Merge the two, or remove the one that is stale.`,
      );
    }
    if (kind === "folder" || !fs.lstatSync(absolute).isSymbolicLink()) return undefined;
    return finding(
      "cannot-rewrite",
      1,
      `It is a symbolic link, and the conversion is a rename. Convert the file that it points to, and link ${name} to the result.`,
    );
  }

  private noteShadow({ configs }: FileReport, { absolute }: Candidate, choices: Choices): void {
    const config = configs[0];
    if (
      config?.kind !== "config.yaml" ||
      basename(absolute) !== "config.yaml" ||
      wantsConfigYaml(choices) ||
      choices.silence.has("file-not-read")
    )
      return;
    if (!this.machine.fs.existsSync(join(dirname(absolute), "flink-conf.yaml"))) return;
    config.findings.unshift(
      finding(
        "file-not-read",
        1,
        `Flink ${config.to} reads the flink-conf.yaml beside this file, and ignores this one. Remove whichever is stale.`,
      ),
    );
  }

  private write(file: FileReport, { absolute, path }: Candidate): string | undefined {
    const { destination, writer, machine } = this;
    if (destination.kind === "nowhere" || (destination.kind === "in-place" && !file.edited)) return undefined;
    const bytes = encode(file.output, file.encoding);
    const renamed = join(dirname(absolute), basename(file.renamedTo ?? absolute));
    if (destination.kind === "stream") {
      destination.out.write(bytes);
      return STDIN;
    }
    if (destination.kind === "in-place") {
      const expected = encode(file.input, file.encoding);
      if (file.renamedTo) writer.move(absolute, renamed, bytes, expected);
      else writer.replace(absolute, bytes, expected);
      return file.renamedTo ?? path;
    }
    const shown =
      destination.kind === "file"
        ? destination.path
        : join(destination.path, within(destination.root, renamed) ?? basename(renamed));
    if (
      basename(shown) === "flink-conf.yaml" &&
      file.configs.some(
        ({ kind, changes }) => kind === "flink-conf.yaml" && changes.some(({ rule }) => rule === "config-yaml"),
      )
    ) {
      throw new Error(
        "it is now a config.yaml, and Flink would misread it as flink-conf.yaml. Name the output config.yaml",
      );
    }
    writer.copy(resolve(machine.cwd, shown), bytes, path === STDIN ? undefined : absolute);
    return shown;
  }
}
