// Its only use is no part of the running program.
// present: Shape
class Shape { size = 1; }
export function area(shape: Shape): number { return shape.size; }
console.log(area({ size: 2 }));
