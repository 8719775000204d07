// The compiler knows that the body ends in the call, and would report a statement after it.
// absent: pick
export function fail(): never { throw new Error(); }
function pick(flag: boolean): number { if (flag) return 1; fail(); }
export function run(flag: boolean): number { if (flag) return pick(flag); return 0; }
console.log(run(true));
