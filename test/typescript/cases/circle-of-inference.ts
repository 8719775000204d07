function below(n: number): number {
  return n > 0 ? depth(n - 1) : 0;
}
export function depth(n: number) {
  return below(n) + 1;
}
function sizeOf(list: List): number {
  return list.size();
}
export class List {
  rest?: List;
  size() {
    return this.rest ? sizeOf(this.rest) + 1 : 0;
  }
}
console.log(depth(2), new List().size());
