// A cast is never widened, so these members stay.
// absent: declare
const enum Size {
  Small,
  Large,
}
export function cell<Value>(value: Value): { value: Value } {
  return { value };
}
export let size = Size.Small;
size = Size.Large;
export const held = cell(Size.Small);
held.value = Size.Large;
export const sizes = [Size.Small];
sizes.push(Size.Large);
console.log(size, held, sizes, size === Size.Large);
