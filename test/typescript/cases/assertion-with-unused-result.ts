// An assertion is called for its narrowing alone.
// present: first second
function first(value: unknown): asserts value { if (!value) throw new Error(); }
function second(value: unknown): asserts value { if (value) return; throw new Error(); }
export function run(text: string | undefined): number { first(text !== undefined); return text.length; }
export function other(text: string | undefined): unknown { return [second(text !== undefined)]; }
console.log(run("a"));
