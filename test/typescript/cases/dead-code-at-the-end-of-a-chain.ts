// Each function would go with the one before, and the last holds the only use of the type.
// present: DEBUG a b c d e f kept
type Size = number;
const DEBUG = false as boolean;
function a(): void { [1].forEach(b); }
function b(): void { [1].forEach(c); }
function c(): void { [1].forEach(d); }
function d(): void { [1].forEach(e); }
function e(): void { [1].forEach(f); }
function f(size: Size): void { console.log(size); }
export function run(): void { if (DEBUG) console.log("kept", { a }, "kept"); }
run();
