// The compiler makes a predicate of a function that only tests its parameter.
// absent: isLong isSet isSafe
// present: isText isList limit isReady
const isText = (value: string | number) => typeof value === "string";
const isList = (value: string | string[]) => Array.isArray(value);
const isLong = (text: string) => text.length > 1 !== false;
const limit = Number("1");
const isSet = (size: number) => size + 1 > 0 === (limit === 1);
const isSafe = (size: number) => Number.isFinite(size + 1, );
const isReady = (_size: number) => Number.isFinite(limit);
export function run(value: string | number, list: string | string[]): void {
  if (isText(value)) console.log(value.trim());
  if (isList(list)) console.log(list.join());
  if (isLong("ab")) console.log("long");
  if (isSet(1)) console.log("set");
  if (isSafe(1)) console.log("safe");
  if (isReady(1)) console.log("ready");
}
run("a", ["b"]);
