// An `any` or a literal must not spread from where the result goes.
// absent: fifth
// present: first second third fourth size mode sixth
function first<Item>(item: Item): Item { return item; }
function second<Item>(item: Item): Item { return item; }
function third<Item>(item: Item): Item { return item; }
function fourth(flag: boolean) { return flag ? "fast" : "slow"; }
function fifth(flag: boolean) { return flag ? "fast" : "slow"; }
export function inferred() { return first(1); }
export function union(): void { const size: number | string = second(1 as number); console.log(size.toFixed(), size); }
export function never(): never { return third(inferred() as never); }
export function read(): void { const mode: "fast" | "slow" | 0 = fourth(true); console.log(mode === "slow", mode); }
function sixth<Item>(item: Item): Item { return item; }
export const either: number | string = sixth(1);
export const unread: "fast" | "slow" | 0 = fifth(Boolean(1));
union();
