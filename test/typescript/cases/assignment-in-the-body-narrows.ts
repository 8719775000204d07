// After the assignment, the comparison that follows the call would be an error.
// present: slowDown
export function run(box: { mode: "fast" | "slow" }): void {
  function slowDown(): void { box.mode = "slow"; }
  slowDown();
  console.log(box.mode === "fast");
}
run({ mode: "fast" });
