const total = Number("3");
function sum(): number {
  return total;
}
export function add(total: number): number {
  return total + sum();
}
console.log(add(1), total);
