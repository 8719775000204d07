// The variable has a type of its own, which the value would not have at the use.
// present: wide declared loose mode show sum total
export function run(size: number, box: { mode: "fast" | "slow"; text?: string; show(): void }): void {
  const wide: string | number = box.mode.length ? size + 1 : "";
  console.log(wide === "");
  const declared: unknown = size + 1;
  console.log([declared].includes(""));
  const loose = { size, extra: 1 };
  take(loose);
  const mode = box.mode;
  if (mode === "slow") console.log(box.mode === "fast");
  const show = box.show;
  show();
  const sum = size + 2;
  console.log(sum as unknown as string);
}
export function take(box: { size: number }): void { console.log(box); }
const total = /* @__PURE__ */ new Map<string, number>();
export default total;
run(1, { mode: "slow", show() {} });
