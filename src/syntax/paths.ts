// Paths with forward slashes. They are only text here: nothing looks at a disk.

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Empty for a relative path that has none, and for what is at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** `path` from `folder`, without "." and "..". */
export function joined(folder: string, path: string): string {
  const parts = folder === "" ? [] : folder.split("/");
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** A folder and those above it, the nearest first. */
export function foldersFrom(folder: string): string[] {
  return folder === "" ? [folder] : [folder, ...foldersFrom(folderOf(folder))];
}
