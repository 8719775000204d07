type Side = "left" | "right";
function sign(side: Side): number {
  switch (side) {
    case "left":
      return -1;
    case "right":
      return 1;
  }
}
export function move(side: Side): void {
  const step = sign(side);
  console.log(step, step);
}
move("left");
