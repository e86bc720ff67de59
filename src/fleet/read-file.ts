import { MIB } from "../flink/sizes.js";
import { mayHoldSettings } from "../sources/recognise.js";
import { type Decoded, decode, startsBinary } from "../syntax/encoding.js";
import { describeError, errorCode, type FileSystem } from "./file-system.js";

const MAX_BYTES = 4 * MIB;
const FIRST_READ = 64 * 1024;

export type ReadOutcome =
  | Decoded
  /** `mayBeFlinks` is false for what a search can pass over in silence. */
  | { problem: string; io: boolean; mayBeFlinks: boolean };

const BINARY = {
  problem: "it is a binary file, or text in an encoding other than UTF-8, UTF-16 or a code page. Save it as UTF-8",
  io: false,
  mayBeFlinks: false,
};

let buffer: Buffer | undefined;

function readSome(fs: FileSystem, fd: number, into: Buffer, at: number, length: number): number {
  for (;;) {
    try {
      return fs.readSync(fd, into, at, length, null);
    } catch (error) {
      // Standard input may be a pipe that does not block.
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Reads no more than it must to refuse a file. A number is a file descriptor. */
export function readText(fs: FileSystem, file: string | number): ReadOutcome {
  buffer ??= Buffer.allocUnsafeSlow(MAX_BYTES + 1);
  let length = 0;
  try {
    const fd = typeof file === "number" ? file : fs.openSync(file, "r");
    try {
      for (let count = 1; count > 0 && length <= MAX_BYTES; length += count) {
        if (length === FIRST_READ && startsBinary(buffer.subarray(0, length))) return BINARY;
        count = readSome(fs, fd, buffer, length, (length < FIRST_READ ? FIRST_READ : buffer.length) - length);
      }
    } finally {
      if (fd !== file) fs.closeSync(fd);
    }
  } catch (error) {
    return { problem: describeError(error), io: true, mayBeFlinks: true };
  }
  const bytes = buffer.subarray(0, length);
  if (length <= MAX_BYTES) return decode(bytes) ?? BINARY;
  const problem = `it is larger than the limit of ${MAX_BYTES / MIB} MiB. Split it, or leave it out with --exclude`;
  return { problem, io: false, mayBeFlinks: mayHoldSettings(bytes.toString("latin1")) };
}
