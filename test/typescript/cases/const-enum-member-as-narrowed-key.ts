// An element is narrowed only under the key as it is written.
// absent: declare
const enum Size {
  Small,
  Large,
}
export function lengthOf(names: Record<Size, string | undefined>): number {
  return names[Size.Large] ? names[Size.Large].length : 0;
}
export function fill(names: Record<Size, string | undefined>): number {
  names[Size.Small] = "small";
  return names[Size.Small].length;
}
export const nameOf = (names: Record<Size, string>): string => names[Size.Large];
console.log(lengthOf(["s", "l"]), fill(["s", "l"]), nameOf(["s", "l"]));
