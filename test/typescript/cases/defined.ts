// flags: --define DEBUG=false
// setup: globalThis.DEBUG = false
// absent: trace
declare const DEBUG: boolean;
function trace(message: string): void {
  if (DEBUG) console.log(message);
}
trace("start");
console.log("work");
export {};
