// Two names for one value have their own types, and are narrowed apart.
// present: widened cast declared tested other alias
export function run(first: "slow", second: number, third: number, fourth?: string, fifth?: string): void {
  let widened = first;
  const cast = second as unknown as string;
  const declared: unknown = third;
  const tested = fourth;
  const other = fifth;
  console.log([widened, widened], cast.length + cast.length, [declared].includes(""), [declared]);
  if (tested === undefined) console.log([fourth].concat("a"), [tested]);
  if (fifth === undefined) console.log([other].concat("a"), [other]);
}
export function make(): void {}
const alias = make;
export const pair = [alias, alias];
run("slow", 1, 2);
