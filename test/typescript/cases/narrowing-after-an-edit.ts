// Code that has moved keeps its old place in the text, so its order is not told from that.
// absent: start tell outer
// present: report
export function run(mode: "fast" | "slow"): void {
  function report(): void { console.log(mode === "fast"); }
  function start(): void { report(); }
  function tell(): void { console.log("told"); }
  function outer(): void { tell(); }
  outer();
  if (mode === "slow") start();
}
run("slow");
