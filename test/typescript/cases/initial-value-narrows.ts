// A variable starts with the type of its initial value, which a function does not see.
// present: mode first isOn second third isOff fourth
export function declared(): void {
  let mode: "fast" | "slow" = "slow";
  function first(): void { console.log(mode === "fast"); }
  first();
  mode = "fast";
}
export function inferred(): void {
  let isOn = false;
  function second(): void { console.log(isOn === true); }
  second();
  isOn = true;
}
export function defaulted(mode: "fast" | "slow" | undefined = "slow"): void {
  function third(): void { console.log(mode === "fast"); }
  third();
}
export function negated(): void {
  let isOff = !1;
  function fourth(): void { console.log(isOff === true); }
  fourth();
  isOff = true;
}
declared();
inferred();
