// absent: twice
function twice(step: (value: number) => number): number {
  return step(step(1));
}
console.log(twice((value) => value * 3));
export {};
