// A function that is called where it stands already has the narrowing around it.
// absent: wrapper
export function run(mode: "fast" | "slow"): void {
  if (mode === "slow") (function wrapper(): void { console.log(mode === "slow"); })();
}
run("slow");
