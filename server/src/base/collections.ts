/** In order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key) {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Whether both hold the very same items, in order. */
export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** What `memory` holds for the key, made on first use. */
export function remembered<Key, Value>(
  memory: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = memory.get(key);
  if (value === undefined && !memory.has(key)) memory.set(key, (value = make()));
  return value as Value;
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
