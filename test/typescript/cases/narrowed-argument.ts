// absent: name
type Shape = { kind: "dot" } | { kind: "box"; side: number };
function name(shape: Shape): string {
  return shape.kind === "box" ? `box ${shape.side}` : "dot";
}
export function show(shape: Shape): void {
  if (shape.kind === "dot") console.log(name(shape));
}
show({ kind: "dot" });
