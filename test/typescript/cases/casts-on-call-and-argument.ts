// A cast makes a value of a call, and a test of one cast does not narrow another.
// absent: first second third
// present: item
function first(list: number[]): number { for (const item of list) return item; return 0; }
export function run(list: number[]) { return first(list) as unknown as string; }
const second = function (value: any): void { if (value) console.log(value, value); };
function third(text: string | undefined): void { if (text) console.log(text.length); }
export function other(text: unknown): void { second(text); third(text as string | undefined); }
console.log(run([1]));
other("a");
