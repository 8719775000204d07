// absent: clamp
/** @inline */
function clamp(value: number, top: number): number {
  return value > top ? top : value;
}
export const small = clamp(9, 5);
console.log(small, clamp(Number("1"), 2));
