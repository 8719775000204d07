// Makes an application that a bundler splits: an entry and lazy routes, which share modules of every kind.
import { esModules } from "./es-modules.js";
import { ModuleWriter } from "./interop.js";

const KEYS = ["A", "B", "C", "run"];
/** Some are names that the link or a bundler might give too. */
const NAMES = ["box", "tools", "rest", "a", "b", "exports", "imported"];

export function split(dice) {
  return dice.percent(80) ? routedLibraries(dice) : routedGraph(dice);
}

const loading = (name) => `later(async () => log({ ...(await import("./${name}")) }));`;

/** A graph of ES modules, some of which are also loaded lazily. */
function routedGraph(dice) {
  const { main, files } = esModules(dice);
  const lazy = Object.keys(files).filter((name) => name !== main && dice.percent(50));
  // With exports, the build would be a library's.
  const body = files[main].filter((line) => !line.startsWith("export") || dice.percent(10));
  const stays = (line) => !/ as \w+ \} from|^import \w+ from|\* as/.test(line) || dice.percent(70);
  const route = body.filter((line) => line.startsWith("import") || stays(line));
  return { main, files: { ...files, [main]: [...body, ...[...lazy, "r.mjs"].map(loading)], "r.mjs": route } };
}

function routedLibraries(dice) {
  const kinds = dice.several(1, 4, () => dice.pick(["cjs", "cjs", "cjs", "cjs", "objects", "objects", "mjs"]));
  const libraries = kinds.map((kind, index) => ({ kind, name: `m${index}.${kind === "cjs" ? "cjs" : "mjs"}` }));
  const [hasCycles, oddity] = [dice.percent(20), dice.pick([0, 0, 10, 30])];
  const writerFor = (others) =>
    new ModuleWriter(
      dice,
      others.map(({ name }) => `"./${name}"`),
      oddity,
    );
  const usesOf = (others) =>
    others.length === 0
      ? []
      : dice
          .several(1, 3, () => dice.pick(others))
          .flatMap((each) =>
            each.kind === "objects" && dice.percent(85) ? objectUses(dice, each) : writerFor([each]).import(),
          );

  const files = {};
  for (const [index, { kind, name }] of libraries.entries()) {
    const others = libraries.filter((_, other) => other > index || (hasCycles && other < index));
    const lines = {
      cjs: () => [...(dice.percent(40) ? ['"use strict";'] : []), ...writerFor(others).commonJs()],
      mjs: () => writerFor(others).esModule(false),
      objects: () => [...(dice.percent(30) ? usesOf(others) : []), ...objects(dice)],
    };
    files[name] = [...lines[kind](), ...(dice.percent(70) ? [`log("${name}");`] : [])];
  }
  const routes = dice.several(1, 3, (index) => `r${index}.${dice.pick(["mjs", "js"])}`);
  for (const name of routes)
    files[name] = [`log("${name}");`, ...usesOf(libraries), ...(dice.percent(10) ? ["await 0;"] : []), "export {};"];
  const main = `main.${dice.pick(["mjs", "js"])}`;
  files[main] = ['log("main");', ...(dice.percent(75) ? usesOf(libraries) : []), ...routes.map(loading)];
  return { main, files };
}

/** A module that exports objects, what makes them and a primitive, under the names that an interop graph imports. */
function objects(dice) {
  const name = dice.pick(NAMES);
  const member = (key) =>
    dice.choose(
      [5, () => `${key}: ${dice.pick(["1", "-2", '"ok"', '"a rather long piece of text"', "[]", 'log("made")'])}`],
      [4, () => `${key}: (step = 1, more) => (count += step, more ?? count)`],
      [2, () => `${key}(step) { return step ? "some" : "none"; }`],
      [1, () => `${key}() { return this === ${name}; }`],
      [1, () => `${key}() { ${name}.${dice.pick(KEYS)} = "changed"; }`],
      [1, () => `get ${key}() { return log("get"), ++count; }`],
      [1, () => `${key}: { A: 1, run() { return this.A; } }`],
    );
  const literal = () => `{ ${KEYS.filter(() => dice.percent(85)).map(member)} }`;
  const value = dice.choose(
    [8, literal],
    [1, () => `Object.freeze(${literal()})`],
    [1, () => `(() => (${literal()}))()`],
    [1, () => `((all) => { all[all.A = 0] = "A"; all[all.B = 1] = "B"; return all; })({})`],
  );
  const made = dice.pick(["state", "state", `${name}.run`, `${name}.A`, "({ A: ++count })", '(log("asked"), state)']);
  return [
    "let count = 0, state = { A: 1, run: () => 2 };",
    `${dice.pick(["const", "const", "var"])} ${name} = ${value};`,
    `export { ${name} as A${dice.percent(50) ? `, ${name} as default` : ", count as default"} };`,
    `export ${dice.pick(["const", "var"])} B = ${dice.pick(["1", "-1", "void 0", '"a rather long piece of text"'])};`,
    `export const C = (() => () => ${made})();`,
    `export function run() { ${dice.pick(["state = { A: ++count };", `${name}.B = ++count;`, "return ++count;"])} }`,
  ];
}

function objectUses(dice, { name }) {
  const [object, primitive, make, run, alias] = dice.several(5, 5, () => `lib${dice.serial()}`);
  const use = () => {
    const member = `${dice.pick([object, object, object, alias, `${make}()`])}.${dice.pick(KEYS)}`;
    const value = dice.choose(
      [8, () => member],
      [6, () => `${member}(${dice.pick(["", "2", '0, "more"'])})`],
      [2, () => dice.pick([primitive, `-${primitive}`, `{ ${primitive} }`, `${primitive} ** 2`])],
      [2, () => `${run}()`],
      [1, () => dice.pick([`${member}?.()`, `(0, ${member})()`, `new ${member}()`, `${member}.run()`])],
      [
        1,
        () => dice.pick([`${make}()()`, `${make}() instanceof Object`, `"A" in ${make}()`, `${make}() === ${alias}`]),
      ],
      [1, () => dice.pick([object, `${member} = 5`, `delete ${member}`])],
    );
    const line = `try { log(${value}); } catch (error) { log(error.name); }`;
    return dice.percent(50) ? line : `later(() => { ${line} });`;
  };
  return [
    `import { A as ${object}, B as ${primitive}, C as ${make}, run as ${run} } from "./${name}";`,
    `const ${alias} = ${dice.pick([object, object, `${make}()`, `{ ...${make}() }`])};`,
    ...dice.several(1, 5, use),
  ];
}
