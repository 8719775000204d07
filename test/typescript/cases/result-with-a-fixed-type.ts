// A parameter, a declared variable and a cast have the same type anywhere.
// absent: same top wide nested sizes
export const limit: number = Number("1");
const same = (size: number) => size;
const top = () => limit;
const wide = () => 1 as number | string;
const nested = () => [limit].length;
const sizes = () => [1].map((n: number) => n);
export const all = [same(1), top(), wide(), nested(), sizes()];
console.log(all);
