// absent: LIMIT isBelow isAbove
const LIMIT: number = 5;
export function report(low: number, high: number): void {
  console.log(low < high, high > LIMIT);
  const isBelow = low < high;
  const isAbove = high > (low + 1) * 2;
  console.log(isBelow, isAbove);
}
report(1, 2);
