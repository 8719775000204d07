// absent: isSlow
// A call narrows nothing, so the test that takes its place must not either.
export function run(pace: "fast" | "slow", gear: "low" | "high"): void {
  const isSlow = () => pace === "slow";
  const current = () => gear;
  if (isSlow()) console.log(pace === "fast");
  if (current() === "low") console.log(gear === "high");
}
run("slow", "low");
