// A test on the way would narrow what the value mentions.
// absent: second third
// present: first
export function run(mode: "fast" | "slow"): void {
  const first = mode === "fast";
  console.log(mode === "slow" ? [first] : []);
  const second = mode === "fast", list = [second];
  console.log(list, list);
  const third = mode === "fast";
  console.log([third]);
}
run("slow");
