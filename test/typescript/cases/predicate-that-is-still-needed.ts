// In each of these places, the narrowing matters although the argument has no other use by name.
// present: c d e f g h n
function a(value: unknown): value is string { return typeof value === "string"; }
function b(value: unknown): value is string { return typeof value === "string"; }
function c(value: unknown): value is { size: 1 } { return Object(value).size === 1; }
function d(value: unknown): value is string { return String(value) === value; }
function e(value: unknown): value is string { return String(value) === value; }
function f(value: unknown): value is string { return String(value) === value; }
function g(value: unknown): value is string { return String(value) === value; }
function h(value: unknown): value is string { return String(value) === value; }
export function member(box: { value: unknown }): string { return a(box.value) ? box.value : ""; }
export function chain(box?: { value: unknown }): string { return b(box?.value) ? box.value : ""; }
export class Box { size = 1; one(): 1 | 0 { return c(this) ? this.size : 0; } }
export const arrow = (value: unknown) => { console.log("asked"); return d(value); };
export function exported(value: unknown) { console.log("asked"); return e(value); }
function inner(value: unknown) { return f(value); }
export const texts = [1, "a"].filter(inner).concat(["b", 2].filter(inner));
export function looped(value: unknown): void { for (let n = 0; n < 1; n++) console.log(g(value)); }
console.log(h(1), member({ value: "a" }), texts);
