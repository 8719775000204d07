// Each inferred result is wider than its expression, or owes nothing to where it goes.
// absent: word letter
// present: settings token level mapped size
enum Level { Low, High }
const settings = { size: 1 };
const word = "a";
const token = () => Symbol();
const level = () => Level.Low;
const letter = () => word;
const mapped = () => [1].map((n) => n);
const size = () => settings.size;
export const key = token();
export const isHigh = level() === Level.High;
export const sizes = mapped();
export let kept = size();
export const text = letter();
console.log(settings, word);
