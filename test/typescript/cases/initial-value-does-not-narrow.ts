// These types are no unions, or the declaration is out of the call's reach.
// absent: report
// present: outer count fixed Box
let outer: "fast" | "slow" = "slow";
export function run(mode: "fast" | "slow", size: number = 1): void {
  let count: number = 0, cast = "slow" as "fast" | "slow", made = String(size);
  const fixed = [size];
  class Box {}
  function report(): void {
    console.log(mode === "fast", size === 2, count === 1, cast === "fast", made === "", fixed === null, Box === null);
    console.log(outer === "fast");
  }
  report();
  console.log(count++, (cast += ""), (made += "!"), fixed, Box);
}
export const change = (): void => void [outer].length;
run("fast");
