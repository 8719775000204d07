interface Size {
  width: number;
}
type Result = number;
function ignore(_size: Size): void {
  console.log("ignored");
}
function work(): Result {
  console.log("worked");
  return 1;
}
ignore({ width: 1 });
work();
export {};
