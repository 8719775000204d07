let mode: "fast" | "slow" = "fast";
function report(): void {
  if (mode === "slow") console.log("slow");
}
report();
let found: string | null = null;
const find = () => {
  found = "yes";
};
find();
export function change(next: "slow"): void {
  mode = next;
}
console.log(found === null);
