// present: quit
// The compiler knows that nothing follows `process.exit`, but not that nothing follows a call of `quit`.
declare const process: { exit(code: number): never };
function quit(): void {
  console.log("bye");
  process.exit(1);
}
export function run(): void {
  quit();
  console.log("after");
}
