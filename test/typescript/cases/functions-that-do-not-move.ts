// A class, a predicate and a function with `this` or an untyped parameter mean something else as an expression.
// present: Box Failure isText scale self held late
class Box { private size = 1; show(): number { return this.size; } }
export const box: object = new Box();
class Failure extends Error {}
console.log(Failure);
function isText(value: unknown): value is string { return typeof value === "string"; }
console.log([1, "a"].filter(isText));
function scale(size = 1): number { return size * 2; }
console.log([1].map(scale));
function self(this: unknown): unknown { return this; }
console.log([1].map(self, 2));
function held(): void {}
export const tasks: unknown[] = [];
tasks[0] = held;
function late(): void {}
[1].forEach(() => tasks.push(late));
