const DEBUG = false;
function nothing(_value: unknown): void {}
export class Counter {
  private step = 1;
  run(limit: number, label: string): void {
    if (DEBUG) console.log(this.step, label);
    nothing(limit);
  }
}
new Counter().run(1, "a");
