// The code after the call would be unreachable, or would lose its narrowing.
// present: stop spin quit
function stop(): void { throw new Error(); }
function spin(): never { for (;;) if (Math.random() < 2) throw new Error(); }
function quit(): never { return halt(); }
export function halt(): never { throw new Error(); }
export function first(): void { stop(); console.log("after"); }
export function second(text?: string): number { if (!text) spin(); return text.length; }
export function third(text?: string): number { if (!text) quit(); return text.length; }
console.log(second("a"), third("ab"));
