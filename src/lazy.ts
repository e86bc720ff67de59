import { createRequire } from "node:module";

/** A dependency that is loaded on first use. Loading them all would take longer than migrating a file. */
export function lazily<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as T;
    return loaded;
  };
}
