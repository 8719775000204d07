// absent: fill
function fill(list: string[], extra?: string): string[] {
  list.push("a");
  if (extra) list.push(extra.trim());
  return list;
}
export const filled = fill([]);
console.log(filled);
