// Makes a graph of CommonJS files whose constants are set and read in the ways that people and compilers do.

const KEYS = ["A", "B", "C"];
const LITERALS = ["1", "60 * 60", '"ok"', "true", "-2"];

export function commonJs(dice) {
  const names = dice.several(2, 5, (index) => (index === 0 ? "main.cjs" : `m${index}.cjs`));
  const hasCycles = dice.percent(30);
  const linesOf = (name, index) => {
    const others = names.filter((_, other) => other > index || hasCycles);
    const parts = [
      ...dice.several(index === 0 ? 0 : 1, 3, () => setting(dice)),
      ...dice.several(index === 0 ? 2 : 0, others.length > 0 ? 3 : 0, () =>
        using(dice, `require("./${dice.pick(others)}")`),
      ),
    ];
    const shuffled = parts.map((part) => [dice.between(0, 99), part]).sort(([a], [b]) => a - b);
    const head = dice.percent(40)
      ? ['"use strict";', 'Object.defineProperty(exports, "__esModule", { value: true });']
      : [];
    return [...head, `log("${name}", exports.none);`, ...shuffled.flatMap(([, part]) => part)];
  };
  return { main: names[0], files: Object.fromEntries(names.map((name, index) => [name, linesOf(name, index)])) };
}

export function setting(dice) {
  const [key, value, local] = [dice.pick(KEYS), dice.pick(LITERALS), `own${dice.serial()}`];
  return dice.choose(
    [8, () => [`exports.${key} = ${value};`]],
    [3, () => [`exports.${key} = exports.other = void 0;`, `exports.${key} = ${value};`]],
    [3, () => [`const ${local} = exports.${key} = ${value};`, `log(${local});`]],
    [2, () => [`module.exports.${key} = ${value};`]],
    [1, () => [`module.exports = { ${key}: ${value} };`]],
    [1, () => [`if (log("maybe")) exports.${key} = ${value};`]],
    [1, () => [`exports.change = function () { ${dice.pick(["this", "exports"])}.${key} = "changed"; };`]],
    [1, () => [`later(() => { this.${key} = "late"; });`]],
    [1, () => ["globalThis.hook?.();"]],
  );
}

export function using(dice, call) {
  const [key, local] = [dice.pick(KEYS), `lib${dice.serial()}`];
  const held = (...lines) => [`${dice.pick(["const", "var"])} ${local} = ${call};`, ...lines];
  return dice.choose(
    [8, () => held(`log(${local}.${key});`, `later(() => log(${local}.${key}));`)],
    [4, () => [`const { ${key}: ${local} } = ${call};`, `log({ ${local} });`]],
    [3, () => [`log(${call}.${key});`]],
    [1, () => [`later(() => log(${call}.${key}));`]],
    [1, () => [`globalThis.hook = () => log(${call}.${key});`]],
    [1, () => [`try { log(${local}.${key}); } catch (error) { log(error.name); }`, ...held()]],
    [1, () => held(`${local}.${key} = "patched";`)],
    [1, () => held(`${local}.change?.();`)],
    [1, () => [`Object.assign(${call}, { ${key}: "assigned" });`]],
  );
}
