// The assignment stands after the call, and still runs before it.
// absent: tell
// present: report round
export function run(mode: "fast" | "slow"): void {
  function report(): void { if (mode === "fast") console.log("fast"); }
  for (let round = 0; round < 2; round++) {
    if (round) report();
    mode = "slow";
  }
}
export function straight(mode: "fast" | "slow"): void {
  function tell(): void { if (mode === "fast") console.log("fast"); }
  tell();
  mode = "slow";
  console.log(mode);
}
run("fast");
