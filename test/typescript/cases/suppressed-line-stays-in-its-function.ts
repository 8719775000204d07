// The comment must keep its line and its error, and the name on that line its variable.
// present: report count
function report(size: number): void {
  // @ts-expect-error
  console.log(size.length);
}
report(1);
export function run(): void {
  const count = 2;
  // @ts-expect-error
  console.log(count.length);
}
run();
