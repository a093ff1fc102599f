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

/** A function of text that remembers its answers, and starts afresh once it holds `most`. */
export function memoised<Value>(most: number, workOut: (text: string) => Value) {
  const known = new Map<string, Value>();
  return (text: string): Value => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= most) known.clear();
      known.set(text, (value = workOut(text)));
    }
    return value;
  };
}

/** A record of the values under their names. */
export function keyed<Value>(names: readonly string[], values: ArrayLike<Value>) {
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}
