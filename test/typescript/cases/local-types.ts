function count(): number {
  type Box = { size: number };
  const box: Box = { size: 1 };
  console.log(box);
  return box.size;
}
type Box = string;
const other: Box = "a";
console.log(count(), other);
export {};
