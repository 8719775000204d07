// The parameter keeps a use, so the branch goes.
// absent: DEBUG dead
const DEBUG = false as boolean;
export function run(size: number): void {
  if (DEBUG) console.log("dead", size);
  console.log(size);
}
run(1);
