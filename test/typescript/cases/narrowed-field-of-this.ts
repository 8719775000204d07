// A constructor knows which fields are not yet set, and a method narrows each field apart.
// absent: measure
// present: showCount showSize report
export class Engine {
  size: number;
  mode = "slow" as "fast" | "slow";
  static count = 0;
  static {
    const showCount = (): void => console.log(this.count);
    showCount();
  }
  constructor() {
    const showSize = (): void => console.log(this.size);
    showSize();
    this.size = 1;
  }
  run(): void {
    const report = (): void => { if (this.mode === "fast") console.log("fast"); };
    if (this.mode === "slow") report();
  }
  rest(): void {
    const measure = (): void => { if (this.size === 1) console.log("one", [this]); };
    if (this.mode === "slow") measure();
  }
}
new Engine().run();
