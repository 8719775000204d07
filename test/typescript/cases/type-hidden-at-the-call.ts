type Item = string;
function label(): Item {
  const text: Item = "a";
  console.log(text, text);
  return text;
}
export function run<Item extends number>(item: Item): void {
  console.log(label().length, item);
}
run(1);
