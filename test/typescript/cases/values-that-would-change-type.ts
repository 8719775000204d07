// In a literal, in a comparison or as a callee, each of these would be typed anew.
// absent: same
// present: made sum task
export function run(size: number, other: Set<number>, box: { size: number; show(this: void): void }): void {
  const made = new Set([size]);
  console.log(made === other);
  const sum = size + 1;
  console.log([sum ?? 0]);
  const task = box.show;
  task();
  function same(list: number[]): boolean { return list === [size].concat(); }
  console.log(same([size]));
}
run(1, new Set(), { size: 1, show() {} });
