// A file system on which names that are not UTF-8 can be listed, and then opened.

import type * as NodeFs from "node:fs";
import { bytesOfName, hasRawBytes, nameOfBytes } from "../syntax/file-names.js";
import { CALLS, type FileSystem } from "./file-system.js";

type Call = (...given: unknown[]) => unknown;

const rawPath = (path: unknown) => (typeof path === "string" && hasRawBytes(path) ? bytesOfName(path) : path);

export function withRawNames(fs: typeof NodeFs): FileSystem {
  const calls = CALLS.map((name) => [name, (...given: unknown[]) => (fs[name] as Call)(...given.map(rawPath))]);
  const list = (path: string): NodeFs.Dirent[] => {
    const folder = rawPath(path) as NodeFs.PathLike;
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes("\ufffd"))) return entries;
    const raw = fs.readdirSync(folder, { withFileTypes: true, encoding: "buffer" });
    return raw.map((entry) => Object.assign(entry, { name: nameOfBytes(entry.name) }));
  };
  return {
    ...Object.fromEntries(calls),
    readdirSync: list,
    realpathSync: (path: string) => nameOfBytes(fs.realpathSync.native(rawPath(path) as NodeFs.PathLike, "buffer")),
  };
}
