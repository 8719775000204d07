// absent: delay
type Mode = "fast" | "slow";
function delay(mode: Mode): number {
  if (mode === "slow") return 500;
  return mode === "fast" ? 1 : 2;
}
console.log(delay("fast") === 7);
export {};
