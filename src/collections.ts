export function addTo<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Adds an item, and says whether it was not there before. */
export function addNew<T>(seen: Set<T>, item: T): boolean {
  return seen.size < seen.add(item).size;
}

/** The first item of each identity. */
export function distinct<T>(items: readonly T[], identity: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => addNew(seen, identity(item)));
}
