// absent: describe
const BASE = 10;
enum Level {
  Low = BASE,
  High = BASE + 1,
}
function helper(): number {
  return Number("2");
}
namespace Tools {
  export const size = helper();
}
function describe(level: Level): string {
  const Tools = Level[level];
  return Tools + Tools;
}
console.log(describe(Level.Low), Tools.size);
export {};
