// A saved operand, a `var` that is reset and a variable declared up front would each lose their type.
// absent: first
// present: step second seen n third list
function first(): number { for (const step of [1]) console.log(step); return 1; }
export function take(mode: { kind: "fast" }, size: number): void { console.log(mode, size); }
take({ kind: (console.log("kind"), "fast") }, first());
function second(n: number): void { var seen: number | undefined; if (n) seen = n; console.log(seen); }
for (const n of [1, 0]) second(n);
function third(n: number): boolean { const list = [n]; return list.length > list[0]!; }
for (let n = 0; third(n); n++) console.log(n);
