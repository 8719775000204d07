function size<T>(value: T): number {
  return typeof value === "string" ? value.length : 0;
}
function first<T>(values: unknown[]): T {
  return values as T;
}
export const run = (flag: boolean) => [size<boolean>(flag), first<number>([flag])];
