// A resource is disposed of at the end of its own function, also where nothing uses it.
// present: work wait
/// <reference lib="esnext.disposable" />
if (!Symbol.dispose) Object.assign(Symbol, { dispose: Symbol(), asyncDispose: Symbol() });
export const open = (name: string): Disposable => ({ [Symbol.dispose]: () => console.log("closed", name) });
function work(): void { using _lock = open("lock"); console.log("working"); }
export function run(given: Disposable): void {
  work();
  using _held = given;
  using file = open("file");
  console.log(typeof file);
}
export async function wait(given: Disposable): Promise<void> {
  await using _held = given;
  console.log("waiting");
}
run(open("given"));
wait(open("awaited"));
