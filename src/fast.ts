// Helpers for the paths that a fleet runs thousands of times.

const REMEMBERED = 4096;
/** Longer than any key or value that a fleet repeats. */
const LONGEST = 200;

/**
 * The one copy of a text that V8 keeps for the name of a property. A slice of a file is far slower to look up, and
 * keeps the file in memory.
 */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] ?? text;
}

/** Remembers a pure function's recent results, other than undefined. A text reaches it interned. */
export function memoised<A, R>(compute: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  const learn = (given: A): R => {
    if (typeof given === "string" && given.length > LONGEST) return compute(given);
    const argument = typeof given === "string" ? (interned(given) as A) : given;
    if (results.size >= REMEMBERED) results.clear();
    const result = compute(argument);
    results.set(argument, result);
    return result;
  };
  return (argument) => {
    const result = results.get(argument);
    return result === undefined ? learn(argument) : result;
  };
}

/** Several times faster than `flat` or `flatMap` on Node 20. */
export function flatten<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}
