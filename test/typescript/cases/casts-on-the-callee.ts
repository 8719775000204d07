// absent: bang loose spelled
function bang(value: number): number {
  return value + 1;
}
function loose(value: number): void {
  console.log(value);
}
function spelled(value: string): void {
  console.log(value);
}
console.log(bang!(1));
(loose as any)("text");
(spelled as (value: unknown) => void)(2);
export {};
