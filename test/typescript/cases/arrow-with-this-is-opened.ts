// It has the `this` of the method, whose type is the same at the call.
// absent: report void
export class Box {
  size = 1;
  show() {
    const report = (): void => { console.log(this.size); };
    report();
  }
}
new Box().show();
