// The variables have no initial value, or one with a cast, and the call has the only test.
// absent: report tell
// present: mode list
export function run(size: string | number): () => void {
  let mode: "fast" | "slow" | undefined;
  let list = [size] as unknown[];
  function report(): void { console.log(mode === "fast", list === null); }
  list.length++;
  return () => { report(); };
}
export function own(mode: "fast" | "slow"): void {
  function tell(_isSlow: boolean): void { console.log(mode === "fast"); }
  tell(mode === "slow");
}
run(1)();
