const key: string = "id";
const TEXT = "string";
const OFF = false;
export function lengthOf(row: Record<string, string | null>): number {
  return row[key] ? row[key].length : 0;
}
export function textOf(input: string | number) {
  return typeof input === TEXT ? input : null;
}
export function isOn() {
  if (OFF) console.log("off");
  return OFF;
}
