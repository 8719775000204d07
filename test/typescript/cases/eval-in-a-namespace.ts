// present: rate
const rate = 2;
namespace Formula {
  export const total: number = eval("rate * 3");
}
console.log(Formula.total, rate);
export {};
