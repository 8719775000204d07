// An assertion or a `throw` in the body would narrow what follows the call.
// absent: look reject
// present: check refuse
function assertText(value: unknown): asserts value is string { if (typeof value !== "string") throw new Error(); }
export function asserted(value: string | number): void {
  function check(): void { assertText(value); }
  check();
  if (value === 1) console.log("one");
}
export function thrown(mode: "fast" | "slow"): void {
  function refuse(): void { if (mode === "fast") throw new Error(); }
  refuse();
  if (mode === "fast") console.log("fast");
}
export function harmless(mode: "fast" | "slow"): void {
  function look(): void { if (mode === "fast") console.log("first"); }
  look();
  if (mode === "fast") console.log("second");
}
export function untested(mode: "fast" | "slow"): void {
  function reject(): void { if (mode === "fast") throw new Error(); }
  reject();
  console.log(mode + "!");
}
assertText("");
asserted("a");
