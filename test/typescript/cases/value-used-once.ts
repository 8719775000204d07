const options = { size: 1, extra: true };
const use = (given: { size: number }): void => console.log(given);
use(options);
use({ size: 2 });
const kind = "a" as string | undefined;
const known: string | undefined = String("b");
console.log(kind?.length, known.length);
export {};
