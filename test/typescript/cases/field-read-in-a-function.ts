export class Box {
  width = (() => this.height)();
  height = 1;
}
