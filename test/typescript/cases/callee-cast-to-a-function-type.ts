// The cast decides the types of the arguments and of the result, and may be the last use of a type.
// absent: sixth
// present: first second third fourth fifth
type Task = (size: number) => void;
function first(size: number): void { console.log(size); }
function second(visit: (size: number) => void): void { visit(1); }
function third(size: number): number { return size; }
function fourth(size: number): number { return size; }
function fifth(): (size: number) => number { return (size) => size; }
function sixth(size: number): number { return size; }
(first as Task)(1);
(second as (visit: (size: number) => void) => void)((size) => console.log(size));
export const text = (third as unknown as (size: number) => string)(3);
export const checked = (fourth satisfies any)(4);
export const made = (fifth as any)();
export const sure = sixth!(6);
