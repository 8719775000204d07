function fail(): never {
  throw new Error();
}
function stop(): void {
  fail();
}
function serve(): void {
  while (true) console.log("serving");
}
function reject(kind: "a" | "b"): void {
  switch (kind) {
    case "a":
      throw new TypeError();
    case "b":
      throw new RangeError();
  }
}
export function run(kind: "a" | "b"): void {
  stop();
  serve();
  reject(kind);
  console.log("done", fail);
}
