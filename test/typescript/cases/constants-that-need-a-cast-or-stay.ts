// A copy must have the type that the variable had.
// absent: isOn
// present: unset nothing size mode negative chosen
type Size = 1 | 2;
export function run(): void {
  let unset;
  const nothing = null;
  const size = 1 as Size;
  const mode = "slow" as "fast" | "slow";
  let negative = -1;
  let chosen = true ? 1 : "a";
  const isOn = true, isTested = false, count = 1;
  console.log(unset, unset, [nothing, nothing], size, negative === 2, negative, chosen, chosen, [isOn, isOn]);
  console.log(mode === "slow" && size > 0, [mode]);
  console.log(count ? "some" : "none", isTested ? 1 : 2);
}
run();
