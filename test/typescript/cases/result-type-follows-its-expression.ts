// A parameter, a declared variable, a plain member and a cast have one type wherever they stand.
// absent: own declared member nested cast return
export const limit: 1 | 2 = Math.random() < 2 ? 1 : 2, box = { size: 1 };
export function run(mode: "fast" | "slow", text: string): void {
  function own() { return mode; }
  function declared() { return limit; }
  function member() { return box.size; }
  function nested() { return [text].length; }
  function cast(value: unknown) { return (value === 1) as boolean; }
  console.log([own(), declared(), member(), nested()]);
  if (cast(text)) console.log("one");
}
run("fast", "a");
