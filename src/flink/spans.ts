// The generated tables in data/. A row is tab-separated text, and the rows are sorted so that a short run parses few.

/** The facts that hold over a run of releases, which are given as indexes into RELEASES. */
export interface Span<T> {
  first: number;
  last: number;
  facts: T;
}

/** The rest of each row whose first field is `name`. */
export function rowsOf(rows: readonly string[], name: string): string[][] {
  const start = `${name}\t`;
  let low = 0;
  for (let high = rows.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((rows[middle] ?? "") < start) low = middle + 1;
    else high = middle;
  }
  const found: string[][] = [];
  for (let row = rows[low]; row?.startsWith(start); row = rows[++low]) found.push(row.slice(start.length).split("\t"));
  return found;
}

/** `fields` are the first release, the last, and what `read` makes facts of. */
export function spanOf<T>([first, last, ...fields]: readonly string[], read: (fields: string[]) => T): Span<T> {
  return { first: Number(first), last: Number(last), facts: read(fields) };
}

export function covers({ first, last }: Span<unknown>, release: number): boolean {
  return first <= release && release <= last;
}
