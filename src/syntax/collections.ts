// The operations on lists, maps and sets that every part of the program needs and the language lacks.

/** A binary search for the first item that passes `test`, or else the length. All later items must pass too. */
export function firstIndexWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Adds an item to the list that a map holds for a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Like `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** The value that a map holds for a key, which is computed the first time. */
export function getOrInsert<Key, Value>(map: Map<Key, Value>, key: Key, compute: () => NoInfer<Value>): Value {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key) as Value;
}

/** Adds an item to a set, and says whether it is new there. */
export function addNew<Item>(set: Set<Item>, item: Item): boolean {
  return set.size < set.add(item).size;
}

/** The starts, and all that a graph leads to from them, breadth first. */
export function reachableFrom<Item>(starts: Iterable<Item>, successorsOf: (item: Item) => Iterable<Item>): Set<Item> {
  const reached = new Set(starts);
  for (const item of reached) for (const successor of successorsOf(item)) reached.add(successor);
  return reached;
}
