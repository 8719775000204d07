// The package has types, but its `exports` do not lead to them.
declare module "vlq" {
  export function decode(text: string): number[];
  export function encode(values: number[]): string;
}
