// Neither default has the type that `typeof` would give it.
// present: first second
function first(pattern = /a/): void { console.log(pattern.source); }
function second(wide = 1 as number | string): void { console.log(wide === "c"); }
first(/b/);
second("c");
export {};
