// once: onTick
function onTick(value: number): void {
  console.log(value);
}
function shown(value: number): number {
  return value;
}
[1].forEach(onTick);
export const tools = { shown };
