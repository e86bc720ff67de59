// Helpers for the paths that a fleet runs thousands of times.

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

/** Several times faster than `flat` or `flatMap` on Node 20. */
export function flatten<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}
