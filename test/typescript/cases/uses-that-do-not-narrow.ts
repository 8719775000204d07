// A call of the variable and a copy of it narrow nothing, and a cast or a declared result hides any narrowing.
// absent: first second third fourth fifth
// present: copy text
export function called(task: (() => void) | (() => number)): void {
  function first(): void { console.log(task === console.log); }
  task();
  first();
}
export function copied(mode: "fast" | "slow"): void {
  const copy = [mode], same = mode;
  function second(): void { console.log(mode === "fast"); }
  second();
  console.log(copy, copy, same === "fast");
}
export function cast(mode: "fast" | "slow"): void {
  function third(): void { let text = mode as string; text += "!"; console.log(text); }
  if (mode === "slow") third();
}
export function returned(mode: "fast" | "slow"): void {
  function fourth(): string { return mode; }
  if (mode === "slow") console.log(fourth());
}
export function passed(mode: "fast" | "slow") {
  function fifth() { console.log(1, mode.length + 1); }
  if (mode === "slow") fifth();
}
returned("slow");
