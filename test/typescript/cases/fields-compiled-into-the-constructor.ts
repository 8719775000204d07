// compiler: {"useDefineForClassFields": false}
// absent: announce
const size = Number("4");
const depth = Number("5");
function start(): number {
  return size;
}
function announce(): void {
  const step = Number("6");
  console.log(step, step);
}
export const step = Number("7");
export class Box {
  width = start();
  constructor(size: string) {
    console.log(size, depth);
  }
}
export class Stair {
  rise = 1;
  constructor() {
    announce();
  }
}
function trace(): void {
  const depth = Number("8");
  console.log(depth, depth);
}
export class Well {
  bottom = depth;
  constructor() {
    trace();
  }
}
console.log(new Box("large").width, new Stair().rise, new Well().bottom);
