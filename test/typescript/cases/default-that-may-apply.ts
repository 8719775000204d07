// The parameter loses `undefined` by its default, which a variable with a cast would not.
// present: first second
function first(size: number | undefined = Math.random() * 0): void { console.log(size.toFixed()); }
function second({ size }: { size: number } = { size: 2 }): void { console.log(size); }
export function run(size?: number, box?: { size: number }): void { first(size); second(box); }
run();
