// A default that may apply, or that is the last use of a variable, and a parameter typed by its argument.
// absent: first second fourth
// present: third fifth
export function run(given: number | undefined, spare: number): void {
  function first(size: number = Math.random() * 0): void { console.log(size + 1); }
  first(given);
  function second(size: number = spare): void { console.log(size); }
  second(2);
  console.log(((size) => size.toFixed(1))(3));
  function third(text = `a`, pattern = /a/, wide = 1 as number | string): void { console.log(text, pattern, wide); }
  third("b", /b/, "c");
  function fourth(text = `a`): void { console.log(text === "c"); }
  fourth("b");
  function fifth(nothing = null): void { console.log(nothing); }
  fifth(null);
}
run(undefined, 1);
