// The compiler rejects a test that the syntax decides.
// absent: first second third fourth fifth name
// present: sum
function first(size: number | undefined): number { return size ?? 0; }
function second(list: number[]): void { if (list) console.log("some"); }
function third(list: number[], other: number[]): boolean { return list === other; }
function fourth(value: undefined | number): void { if (value) console.log("set"); }
function fifth(size: number): void { if (size) console.log("sum"); }
export function run(size: number, list: number[]): void {
  console.log(first(size + 1));
  second([size]);
  console.log(third([size], list));
  fourth(void size);
  fifth(size + 1);
  const sum = size + 2;
  console.log(sum ?? 0);
  const name = "a";
  if (name) console.log(size);
}
run(1, []);
