// The value of a member stands where it is read, and an enum that only types are left to use leaves no code.
// once: declare
const enum Size {
  Small,
  Large,
  Huge = 1 << 4,
  Both = (Large | Huge) + 0,
  Below = -1,
}
export const enum Tone {
  Warm = "warm",
  Cold = "cold",
}
type Shape = { size: Size.Small; side: number } | { size: Size.Large; radius: number };
export function measure(shape: Shape): number {
  switch (shape.size) {
    case Size.Small:
      return shape.side;
    case Size.Large:
      return shape.radius;
  }
}
export const toneOf = (size: Size): Tone => (size === Size.Below ? Tone.Cold : Tone.Warm);
console.log(measure({ size: Size.Large, radius: 2 }), toneOf(Size.Both), Size.Huge | Size.Large, Size.Below ** 2);
