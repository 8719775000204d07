// present: size
function size(value: string): string;
function size(value: number): number;
function size(value: string | number) {
  return value;
}
export const text = size("a");
console.log(text.length);
