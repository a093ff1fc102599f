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
  let value = memory.get(key);
  if (value === undefined && !memory.has(key)) memory.set(key, (value = make()));
  return value as Value;
}

/**
 * Remembers work on a list of objects that never change. It keeps the latest for each first object,
 * while that one lives.
 */
export class WorkOnLists<Value> {
  private readonly known = new WeakMap<object, { items: readonly object[]; value: Value }>();

  /** Without `items`, nothing stands for the work, and it is done afresh. */
  on(items: readonly object[] | undefined, workOut: () => Value): Value {
    if (!items?.length) return workOut();
    const earlier = this.known.get(items[0]);
    if (
      earlier?.items.length === items.length &&
      items.every((item, at) => item === earlier.items[at])
    )
      return earlier.value;
    const value = workOut();
    this.known.set(items[0], { items, value });
    return value;
  }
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
