// The arrow knows that the text is there, and a function declaration does not.
// present: size
export function run(text: string | undefined): number[] {
  if (text === undefined) return [];
  const size = (): number => text.length;
  function twice(): number { return size() * 2; }
  return [0].map(twice).map(twice);
}
console.log(run("ab"));
