const REMEMBERED = 4096;

/** Remembers a pure function's recent results, other than undefined. */
export function memoised<A, R>(compute: (argument: A) => R): (argument: A) => R {
  const results = new Map<A, R>();
  return (argument) => {
    const known = results.get(argument);
    if (known !== undefined) return known;
    if (results.size >= REMEMBERED) results.clear();
    const result = compute(argument);
    results.set(argument, result);
    return result;
  };
}
