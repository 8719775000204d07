// Only a callback without types minds that the value stays `any`.
// absent: isText
function isText(value: any): value is string { return typeof value === "string"; }
export function run(value: any): void { if (isText(value)) console.log(value.slice(1), value); }
run("ab");
