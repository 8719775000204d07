// absent: wrap first
function wrap<Item>(item: Item): Item[] {
  const list: Item[] = [item];
  list.push(item);
  return list;
}
function first<Item extends { id: number }>(items: Item[]): number {
  return items[0].id;
}
export const wrapped = wrap<string | number>("a");
console.log(wrapped, first([{ id: 1, more: true }]));
