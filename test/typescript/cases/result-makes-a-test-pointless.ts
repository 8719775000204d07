// The compiler rejects `??` behind what is plainly nullish, or plainly not.
function find(): string | undefined {
  return undefined;
}
function total(n: number): number {
  return n + 1;
}
function same(n: number | undefined): number | undefined {
  return n;
}
console.log(find() ?? "none", total(Date.length) ?? 0, same(4) ?? 5);
export {};
