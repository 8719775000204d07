// The value of a member is computed where the enum stands, and code with an enum in it stays in its function.
// present: count before late
let count = 0;
export const bump = (): number => ++count;
export function run(): void {
  const before = count + 1; enum Step { First = bump() }
  console.log(before, Step.First);
}
function late(value: number): void { { enum Size { Large = bump() } console.log(value, Size.Large); } }
late(count);
run();
