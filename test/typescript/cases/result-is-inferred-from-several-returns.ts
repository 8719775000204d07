// A missing value, a second value or a literal that is checked against its destination changes the type.
// present: first second third fourth fifth sixth seventh
function first(flag: boolean) { if (flag) return 1; return; }
function second(size: number) { if (size) return size + 1; return "none"; }
function third() { return { size: 1, extra: 2 }; }
function fourth() { return [{ size: 1, extra: 2 }]; }
function fifth() { return [1]; }
function sixth() { return () => 1; }
function seventh(flag: boolean) { switch (flag) { case true: return 1; case false: return 2; } }
export const a = first(Boolean(1));
export const b = second(1);
export const c: { size: number } = third();
export const d: { size: number }[] = fourth();
export const e: object = fifth();
export const f: () => number = sixth();
export const g = seventh(Boolean(1));
