function double(value: number): number {
  return value * 2;
}
function broken(): void {
  // @ts-expect-error
  const wrong: number = "a";
  console.log(wrong);
}
// @ts-expect-error
console.log(double("2"));
broken();
export {};
