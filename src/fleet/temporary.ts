// Files that are written in full under a passing name, and what a killed run leaves of them.

import type { Stats } from "node:fs";
import { dirname, join } from "node:path";
import { addNew } from "../collections.js";
import type { Machine } from "./file-system.js";

export const TEMPORARY_MARK = ".flink-migrate-";
const NAME = /^\.flink-migrate-(\d+)(?:-\d+)?\.(tmp|journal)$/;

/** The run that a passing file or a journal is of. */
export function ownerOf(name: string, kind: "tmp" | "journal"): number | undefined {
  const match = NAME.exec(name);
  return match?.[2] === kind ? Number(match[1]) : undefined;
}

export class Temporaries {
  private readonly swept = new Set<string>();
  private count = 0;

  constructor(private readonly machine: Machine) {}

  /** A free name beside a file. */
  beside(path: string, kind = "tmp"): string {
    this.sweep(dirname(path));
    return join(dirname(path), `${TEMPORARY_MARK}${this.machine.pid}-${this.count++}.${kind}`);
  }

  /** Creates the file, with the mode of `model`, and has it on the disk. */
  write(path: string, bytes: Buffer, model: Pick<Stats, "mode"> | undefined, owner?: Pick<Stats, "uid" | "gid">): void {
    const { fs } = this.machine;
    const fd = fs.openSync(path, "wx", model ? 0o600 : 0o666);
    try {
      fs.writeFileSync(fd, bytes);
      const own = fs.fstatSync(fd);
      if (owner && (own.uid !== owner.uid || own.gid !== owner.gid)) fs.fchownSync(fd, owner.uid, owner.gid);
      if (model) fs.fchmodSync(fd, model.mode & 0o7777);
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  }

  discard(paths: readonly (string | undefined)[]): void {
    const { fs } = this.machine;
    for (const path of paths) if (path !== undefined && fs.existsSync(path)) fs.unlinkSync(path);
  }

  /** Removes what a killed run left in a folder. */
  sweep(folder: string): void {
    const { fs, pid, isRunning } = this.machine;
    if (!addNew(this.swept, folder)) return;
    for (const { name } of fs.readdirSync(folder, { withFileTypes: true })) {
      const owner = ownerOf(name, "tmp");
      if (owner === pid || (owner && !isRunning(owner))) fs.unlinkSync(join(folder, name));
    }
  }
}
