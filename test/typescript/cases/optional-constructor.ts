// absent: build
function build(make?: new () => object): unknown {
  return make ? new make() : null;
}
console.log(build());
export {};
