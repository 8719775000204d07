// The branch does not always leave, and its `return` still counts.
// present: DEBUG
const DEBUG = false as boolean;
export function run(flag: boolean) { if (DEBUG) { if (flag) return "dead"; } console.log(flag); return 1; }
export function checked(): void {
  // @ts-expect-error
  if (1 !== 2) console.log("differs");
}
run(true);
