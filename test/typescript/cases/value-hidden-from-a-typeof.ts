// The name in the type would come to mean the caller's variable. Other names do no harm.
// absent: second
// present: first copy
export const size = 1, other = 2;
function first(): void { const copy: typeof size = 1; console.log(copy, copy); }
function second(): void { const copy: typeof other = 2; console.log(copy, copy); }
export function hiding(size: string): void { first(); console.log(size); }
export function clear(text: string): void { second(); console.log(text); }
export function apart(other: string): void { console.log(other); }
hiding("a");
clear("b");
