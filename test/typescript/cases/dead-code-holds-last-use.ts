// The first branch takes its own variable along. The others hold the last use of something that would be missed.
// absent: DEBUG a b dead dead
// present: measure
type Size = number;
const DEBUG = false;
function measure(size: Size): void { console.log(size); }
function a(n: number): void { b(n); b(n); }
function b(n: number): void { console.log(n, n, "from the second of two"); }
export function run(given: number): void {
  if (DEBUG) { const dead = [1]; console.log(dead, dead); }
  if (DEBUG) [1].forEach(measure);
  if (DEBUG) [1].forEach(a);
  if (DEBUG) console.log(given);
}
run(1);
