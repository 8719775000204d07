// An assignment that is sure to run would make the later comparison an error.
const VERBOSE = true as boolean;
export function run(box: { level: "low" | "high" }): void {
  let level = "low" as "low" | "high";
  if (VERBOSE) level = "high";
  if (level === "low") console.log("quiet");
  if (VERBOSE) box.level = "high";
  if (box.level === "low") console.log("quiet");
}
run({ level: "low" });
