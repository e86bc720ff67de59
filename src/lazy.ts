import { createRequire } from "node:module";

/** A dependency that is loaded on first use. Loading them all would take longer than migrating a file. */
export function lazily<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as T;
    return loaded;
  };
}

const REMEMBERED = 256;

/** Remembers a pure function's recent results. */
export function memoised<A, R>(compute: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  return (argument) => {
    let result = results.get(argument);
    if (result === undefined) {
      if (results.size >= REMEMBERED) results.clear();
      result = compute(argument);
      results.set(argument, result);
    }
    return result;
  };
}
