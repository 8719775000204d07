// A copy of `null`, of a missing value or of a choice has no cast that gives the variable's type.
// absent: wide
// present: nothing unset measured negative
type Size = number;
export function run(): void {
  const nothing = null;
  let unset;
  const measured = 1 as Size;
  const wide = 2 as number;
  let negative = -1;
  console.log([nothing], [unset], measured + 1, wide + 1, wide + 2, negative + Math.random() * 0);
}
run();
