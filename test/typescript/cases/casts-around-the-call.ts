// absent: read maybe method
const box = { value: 1 as unknown, self() { return this === box; } };
function read(): unknown {
  return box.value;
}
function maybe(list: number[]): number | undefined {
  return list.at(0);
}
function method(): () => boolean {
  return box.self;
}
console.log((read() as number).toFixed(1), maybe([1])! + 1, method()!());
export {};
