/** In order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** What `memory` holds for the key, made on first use. */
export function remembered<Key, Value>(
  memory: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!memory.has(key)) memory.set(key, make());
  return memory.get(key)!;
}

/** A record of the values under their names. */
export function keyed<Value>(names: readonly string[], values: ArrayLike<Value>) {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}
