// The result is the last use of the caller's parameter.
function echo(n: number): number {
  console.log("echo");
  return n;
}
export function run(size: number): void {
  echo(size);
}
run(1);
