// present: make LIMIT
function make() {
  return { id: 1 };
}
const LIMIT = 5;
export type Made = ReturnType<typeof make>;
const made: Made = make();
const limit: typeof LIMIT = LIMIT;
console.log(made, limit);
