// Only a parameter of the caller with just that type, and no other use, needs no cast.
// absent: a b c d e f g
// present: held mode
function a(mode: "fast" | "slow"): void { console.log(mode === "fast"); }
function b(mode: "fast" | "slow"): void { console.log(mode === "fast"); }
function c(mode: "fast" | "slow"): void { console.log(mode === "fast"); }
function d(mode: "fast" | "slow"): void { console.log(mode === "fast"); }
function e(size: number): void { console.log(size); }
function f<Item>(item: Item): void { const held: Item[] = [item]; console.log(held, held); }
export function narrower(mode: "slow"): void { a(mode); }
export function written(mode: "fast" | "slow"): void { mode = "slow"; b(mode); }
export function defaulted(mode: "fast" | "slow" = "slow"): void { c(mode); }
export function local(): void { const mode: "fast" | "slow" = "slow"; d(mode); }
[1].forEach((size) => e(size));
export function generic(item: unknown): void { f(item); }
function g(size: unknown): void { console.log(size === ""); }
export function optional(size?: unknown): void { g(size); }
narrower("slow");
