// The files of a repository, as the link stage and the planner reach them. A key is a path with forward slashes.

import { DEFAULT_TARGET } from "../flink/versions.js";
import { type Choices, wantsConfigYaml } from "../settings.js";
import type { InputFile } from "../sources/file.js";
import { read } from "../sources/read.js";
import type { Encoding } from "../syntax/decoded.js";
import { joined } from "../syntax/paths.js";

/** One file, read. */
export interface Input {
  key: string;
  file: InputFile;
  choices: Choices;
  encoding: Encoding;
  /** False for a file that is read for its values, and that is not under the paths that were given. */
  editable: boolean;
}

export interface Files {
  /** The names in a folder. That of a folder ends in a slash. */
  list(folder: string): readonly string[];
  /** Undefined for what is not there, or is not text. */
  open(key: string): Input | undefined;
  /** The path as the user would write it. */
  nameOf(key: string): string;
}

/** The path as the user would write it. */
export function nameOfInput({ file, key }: Input): string {
  return file.request.path ?? key;
}

export function filesUnder(files: Files, folder: string, depth = 8): string[] {
  return files.list(folder).flatMap((name) => {
    if (!name.endsWith("/")) return [joined(folder, name)];
    return depth > 0 && !/^(?:\.git|node_modules)\/$/.test(name)
      ? filesUnder(files, joined(folder, name), depth - 1)
      : [];
  });
}

/** The same files, each of which is opened once. */
export function openedOnce(files: Files): Files {
  const opened = new Map<string, Input | undefined>();
  return {
    list: (folder) => files.list(folder),
    nameOf: (key) => files.nameOf(key),
    open: (key) => (opened.has(key) ? opened : opened.set(key, files.open(key))).get(key),
  };
}

/** `path` is as the user would write it, and says what kind of file it is. */
export function readInput(text: string, path: string | undefined, discovered: boolean, choices: Choices): InputFile {
  return read(text, {
    path,
    discovered,
    target: choices.to ?? DEFAULT_TARGET,
    wantsConfigYaml: wantsConfigYaml(choices),
    syntax: discovered ? undefined : choices.syntax,
    bump: choices.bump ? { java: choices.java } : undefined,
  });
}
