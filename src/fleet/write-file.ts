// Writes that leave each file wholly old or wholly new, whenever they stop.

import { basename, dirname, relative } from "node:path";
import { describeError, errorCode, type Machine } from "./file-system.js";
import { carryOut, checksumOf, type Step } from "./journal.js";
import { Temporaries } from "./temporary.js";

export interface Replacement {
  path: string;
  /** Whether it takes the name of a converted file. */
  renamed: boolean;
  bytes: Buffer;
  /** What the file held when it was read. */
  expected: Buffer;
}

/** Some files of a group have changed and others have not. */
export class Unfinished extends Error {}

export class Writer {
  private readonly temporaries: Temporaries;

  constructor(private readonly machine: Machine) {
    this.temporaries = new Temporaries(machine);
  }

  /** Returns the paths whose ACL and extended attributes, if they had any, could not be kept. */
  replace(replacements: readonly Replacement[]): string[] {
    const { fs } = this.machine;
    const { temporaries } = this;
    const [first] = replacements;
    if (!first) return [];
    const passing: string[] = [];
    const beside = (path: string, kind?: string) => passing[passing.push(temporaries.beside(path, kind)) - 1] as string;
    let begun = false;
    try {
      const steps = replacements.map((replacement) => this.stage(replacement, dirname(first.path), beside));
      const [journal, path] = [{ version: 1, steps } as const, beside(first.path, "journal")];
      temporaries.write(path, Buffer.from(JSON.stringify(journal)), { mode: 0o600 });
      carryOut(fs, path, journal, () => {
        begun = true;
      });
      return replacements.filter((_, index) => !steps[index]?.kept).map(({ path }) => path);
    } catch (error) {
      if (begun) throw new Unfinished(describeError(error));
      temporaries.discard(passing.reverse());
      throw error;
    }
  }

  private stage(
    { path, renamed, bytes, expected }: Replacement,
    folder: string,
    beside: (path: string) => string,
  ): Step {
    const { fs } = this.machine;
    const stats = fs.statSync(path);
    if (!stats.isFile()) throw new Error("it is not a regular file. Pass --output FILE");
    const real = fs.realpathSync(path);
    const staged = beside(real);
    this.temporaries.write(staged, bytes, stats, stats);
    if (!expected.equals(fs.readFileSync(real))) throw new Error("it changed after it was read. Run again");
    const kept = beside(real);
    // To write through another hard link would edit a file that nobody named.
    const keeps = fs.statSync(real).nlink === 1 && this.links(real, kept);
    return {
      path: relative(folder, path),
      renamed,
      staged: basename(staged),
      kept: keeps ? basename(kept) : undefined,
      before: checksumOf(expected),
      after: checksumOf(bytes),
    };
  }

  private links(path: string, link: string): boolean {
    try {
      this.machine.fs.linkSync(path, link);
      return true;
    } catch (error) {
      if (/^(?:EPERM|ENOTSUP|ENOSYS|EXDEV|EMLINK)$/.test(errorCode(error) ?? "")) return false;
      throw error;
    }
  }

  /** Writes to another place than the input. A new file takes the input's mode, since it holds the same secrets. */
  copy(path: string, bytes: Buffer, input: string | undefined): void {
    const { fs } = this.machine;
    fs.mkdirSync(dirname(path), { recursive: true });
    const existing = fs.existsSync(path) ? fs.statSync(path) : undefined;
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) fs.writeFileSync(path, bytes);
    else if (existing) this.replace([{ path, renamed: false, bytes, expected: fs.readFileSync(path) }]);
    else {
      const temporary = this.temporaries.beside(path);
      try {
        this.temporaries.write(temporary, bytes, input === undefined ? undefined : fs.statSync(input));
        fs.renameSync(temporary, path);
      } finally {
        this.temporaries.discard([temporary]);
      }
    }
  }
}
