// `arguments[0]` is `any`, and an arrow keeps the `this` around it.
// absent: first report
function first(_size: number): string { return arguments[0].length; }
console.log(first(1));
export class Box {
  size = 1;
  show(): void {
    const report = (): void => console.log(this.size);
    report();
  }
}
new Box().show();
