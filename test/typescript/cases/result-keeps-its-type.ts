// absent: pick one
function pick(): "a" | "b" {
  return "a";
}
const one = () => 1;
export const choice = pick();
export const count = one();
console.log(choice === "b", count === 2);
