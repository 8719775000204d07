// Neither name can be changed.
// absent: build
// present: kind Component
import { Component } from "react";
const kind = (): string => typeof Component.prototype.setState;
export function run(): void {
  class Component {}
  console.log(kind(), Component, Component);
}
function build(): void {
  class Component {}
  console.log(Component, Component);
}
build();
run();
