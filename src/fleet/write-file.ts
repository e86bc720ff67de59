// Writes that leave a file wholly old or wholly new, whenever they stop.
import type { Stats } from "node:fs";
import { basename, dirname, join } from "node:path";
import { TEMPORARY_MARK } from "./discover.js";
import { errorCode, type Machine } from "./file-system.js";

const TEMPORARY = new RegExp(`^${TEMPORARY_MARK.replace(".", "\\.")}(\\d+)\\.tmp$`);

export class Writer {
  private readonly swept = new Set<string>();

  constructor(private readonly machine: Machine) {}

  /** Replaces a file's content, through any link, unless it no longer holds `expected`. */
  replace(path: string, bytes: Buffer, expected: Buffer): void {
    const { fs } = this.machine;
    const real = fs.realpathSync(path);
    this.withTemporary(real, bytes, fs.statSync(real), true, (temporary) => {
      this.assertUnchanged(real, expected);
      fs.renameSync(temporary, real);
    });
  }

  /**
   * Writes the new file, which must not exist, and only then removes the old. A run that was stopped in between
   * left the new file with these very bytes, and is finished here.
   */
  move(from: string, to: string, bytes: Buffer, expected: Buffer): void {
    const { fs } = this.machine;
    this.sweep(dirname(to));
    this.assertUnchanged(from, expected);
    if (!fs.existsSync(to)) {
      this.withTemporary(to, bytes, fs.statSync(from), true, (temporary) => {
        this.assertUnchanged(from, expected);
        this.create(temporary, to);
      });
    } else if (!bytes.equals(fs.readFileSync(to)))
      throw new Error(`${basename(to)} already exists. Merge or remove it`);
    fs.unlinkSync(from);
  }

  /** Writes to another place than the input. A new file takes the input's mode, since it holds the same secrets. */
  copy(path: string, bytes: Buffer, input: string | undefined): void {
    const { fs } = this.machine;
    fs.mkdirSync(dirname(path), { recursive: true });
    const existing = fs.existsSync(path) ? fs.statSync(path) : undefined;
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) fs.writeFileSync(path, bytes);
    else {
      const real = existing ? fs.realpathSync(path) : path;
      const model = existing ?? (input === undefined ? undefined : fs.statSync(input));
      this.withTemporary(real, bytes, model, existing !== undefined, (temporary) => fs.renameSync(temporary, real));
    }
  }

  private assertUnchanged(path: string, expected: Buffer): void {
    if (!expected.equals(this.machine.fs.readFileSync(path)))
      throw new Error("it changed after it was read. Run again");
  }

  /** A hard link fails if the name is taken, which a rename would not. Not every file system has them. */
  private create(temporary: string, path: string): void {
    const { fs } = this.machine;
    try {
      fs.linkSync(temporary, path);
    } catch (error) {
      if (errorCode(error) === "EEXIST" || fs.existsSync(path))
        throw new Error(`${basename(path)} already exists. Merge or remove it`);
      fs.renameSync(temporary, path);
    }
  }

  private withTemporary(
    path: string,
    bytes: Buffer,
    model: Stats | undefined,
    keepOwner: boolean,
    publish: (temporary: string) => void,
  ): void {
    const { fs, pid } = this.machine;
    this.sweep(dirname(path));
    const temporary = join(dirname(path), `${TEMPORARY_MARK}${pid}.tmp`);
    const fd = fs.openSync(temporary, "wx", model ? 0o600 : 0o666);
    try {
      try {
        fs.writeFileSync(fd, bytes);
        const own = fs.fstatSync(fd);
        if (model && keepOwner && (own.uid !== model.uid || own.gid !== model.gid))
          fs.fchownSync(fd, model.uid, model.gid);
        if (model) fs.fchmodSync(fd, model.mode & 0o7777);
        fs.fsyncSync(fd);
      } finally {
        fs.closeSync(fd);
      }
      publish(temporary);
    } finally {
      if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    }
  }

  /** Removes what a killed run left in a folder. */
  private sweep(folder: string): void {
    const { fs, pid, isRunning } = this.machine;
    if (this.swept.has(folder)) return;
    this.swept.add(folder);
    for (const name of fs.readdirSync(folder)) {
      const owner = Number(TEMPORARY.exec(name)?.[1]);
      if (owner === pid || (owner && !isRunning(owner))) fs.unlinkSync(join(folder, name));
    }
  }
}
