// present: isText check
function isText(value: unknown): value is string {
  return typeof value === "string";
}
function check(value: unknown): asserts value is number {
  if (typeof value !== "number") throw new TypeError();
}
const inferred = (value: unknown) => typeof value === "boolean";
export function show(a: unknown, b: unknown, c: unknown): void {
  if (isText(a)) console.log(a.trim());
  check(b);
  if (inferred(c)) console.log(b.toFixed(), c.valueOf());
}
show(" a", 1, true);
