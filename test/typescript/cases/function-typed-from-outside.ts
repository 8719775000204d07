// The annotation or the cast gives the types, which the function itself does not spell.
// absent: fifth
// present: first second third fourth
type Task = () => void;
const first: (size: number) => void = (size) => { console.log(size); };
const second: () => string | number = () => { return 1; };
const third: () => string | number = () => 1;
const fourth: Task = () => { console.log(4); };
const fifth: () => void = () => { console.log(5); };
first(1);
export const a = second();
export const b = third();
fourth();
fifth();
export const c = ((() => { console.log(6); }) as () => unknown)();
