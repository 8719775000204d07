// A function widens its result, and a `const` does not.
function key() {
  return Symbol.for("key");
}
export function identity<T>(value: T): T {
  for (;;) return value;
}
function one() {
  return identity(1);
}
const STEM = "a" + "b";
export const symbol = key();
export const count = one();
export const name = `${STEM}`;
console.log(symbol, count, name);
