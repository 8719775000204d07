// An assignment to a field that is sure to run would make the later comparison an error.
const VERBOSE = 1 as number;
export class Logger {
  level: "low" | "high" = "low";
  start(): void {
    if (VERBOSE) this.level = "high";
    if (this.level === "low") console.log("quiet", VERBOSE);
  }
}
new Logger().start();
