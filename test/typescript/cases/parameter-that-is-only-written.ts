function reset(_count: number, next: number): void {
  _count = next;
  console.log(next);
}
reset(Number("1"), 2);
export {};
