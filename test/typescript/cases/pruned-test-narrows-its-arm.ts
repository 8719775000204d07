// The arm needs what the test has found out.
const pace = "slow" as "fast" | "slow";
if (pace === "slow") {
  const slow: "slow" = pace;
  console.log(slow, slow);
}
export {};
