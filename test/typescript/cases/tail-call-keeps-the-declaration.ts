// absent: search nothing
function search(list: string[]): string | number | undefined {
  for (const item of list) if (item) return item;
  return;
}
function nothing(): void {
  console.log("acted");
}
export function find(list: string[]) {
  return search(list);
}
export function act(flag: boolean) {
  if (flag) return nothing();
  return 1;
}
console.log(find(["a"]), act(true));
