// Under each of these, the comparison in the body would be an error.
// present: isText first second third fourth fifth sixth seventh
const isText = (value: unknown): value is string => typeof value === "string";
export function byTruth(flag: boolean): void {
  function first(): void { console.log(flag === false); }
  if (flag) first();
}
export function byNegation(flag: boolean): void {
  function second(): void { console.log(flag === true); }
  if (!flag) second();
}
export function byLeft(flag: boolean): void {
  function third(): void { console.log(flag === false); }
  flag && third();
}
export function byRight(other: number, flag: boolean): void {
  function fourth(): void { console.log(flag === false); }
  if (other && flag) fourth();
}
export function bySwitch(mode: "fast" | "slow"): void {
  function fifth(): void { console.log(mode === "fast"); }
  switch (mode) { case "slow": fifth(); }
}
export function byPredicate(value: string | number): void {
  function sixth(): void { console.log(value === 1); }
  if (isText(value)) sixth();
}
export function byPattern(mode: "fast" | "slow"): void {
  function seventh(): void { console.log(mode === "fast"); }
  [mode] = ["slow"] as const;
  seventh();
}
console.log([1].filter(isText));
byTruth(true);
