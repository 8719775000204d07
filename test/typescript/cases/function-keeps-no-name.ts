// absent: make
function make(): () => number {
  return () => 1;
}
const made = make();
console.log(JSON.stringify(made.name), made);
export {};
