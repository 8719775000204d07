// Only a class, or a name that a type mentions, can hide anything from a type.
// absent: first return
// present: copy
export const size = 1, count = 2;
export type Item = string;
export type Count = typeof count;
function first(): number { const copy: typeof size = 1, item: Item = "a"; return [copy, copy, item, item].length; }
export function run(count: string, Item: number): void { console.log(first(), count, Item); }
run("a", 1);
