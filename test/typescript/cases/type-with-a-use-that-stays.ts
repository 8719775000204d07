// An exported type, and one that another type or an export mentions, is not missed.
// once: function
// absent: first second third fourth
export type Public = number;
type InType = number;
type List = InType[];
export const list: List = [];
type InExport = number;
export function scale(size: InExport): number { return size; }
declare class Ambient { size: number; }
function first(_size: Public): void { console.log(1); }
function second(_size: InType): void { console.log(2); }
function third(_size: InExport): void { console.log(3); }
function fourth(_value?: Ambient): void { console.log(4); }
first(1);
second(2);
third(3);
fourth();
