// A dead `return`, `throw` or assignment still shapes types, and a live `return` would leave unreachable code.
// once: throw
// absent: dead dead
// present: DEBUG counts
const DEBUG = false as boolean, LIVE = true as boolean;
export function returned() { if (DEBUG) return "counts"; return 1; }
export function left(): void { if (LIVE) return; console.log("counts"); }
export function assigned(mode: "fast" | "slow"): void {
  mode = "fast";
  if (DEBUG) mode = "slow";
  console.log(mode === "slow");
}
export function thrown(): number { if (DEBUG) throw new Error(); return 1; }
export function local(): void {
  if (DEBUG) { let dead = 1; dead++; console.log(dead); }
  if (LIVE) console.log("live");
}
assigned("slow");
