// absent: limit
function limit(): number {
  return Math.PI;
}
function isLarge(Math: unknown): Math is number {
  return typeof Math === "number" && Math > limit();
}
console.log([1, 4].filter(isLarge), [5].filter(isLarge));
export {};
