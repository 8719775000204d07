// absent: limit
function limit(): number {
  return Math.PI;
}
function isLarge(Math: unknown): Math is number {
  return typeof Math === "number" && Math > limit();
}
console.log(isLarge(1), isLarge(4), isLarge("5"));
export {};
