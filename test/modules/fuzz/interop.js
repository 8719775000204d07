// Makes a graph for a bundler: ES modules that import CommonJS files, which require one another and ES modules.
// A tame graph keeps to what libraries do, so that its wrappers and namespaces can go. A wild one has a few oddities.
import { setting, using } from "./commonjs.js";

const KEYS = ["A", "B", "C", "run", "default"];

const COMPILER_HELPERS = ["mod && mod.__esModule", 'mod && typeof mod === "object" && "default" in mod'].flatMap(
  (test) => [`${test} ? mod : { default: mod }`, `${test} ? mod.default : mod`],
);

/** Each shows whether the module runs as strict code. */
const MODE_PROBES = [
  "log((function () { return typeof this; })());",
  "try { Object.freeze([]).size = 1; } catch (error) { log(error.name); }",
  "exports.run = () => (function () { return typeof this; })();",
  "exports.run = function () { Object.freeze([]).size = 1; };",
];

export function interop(dice) {
  const extension = () => dice.choose([8, () => "cjs"], [1, () => "mjs"], [1, () => "js"]);
  const names = [`main.${dice.pick(["mjs", "js"])}`, ...dice.several(1, 4, (index) => `m${index}.${extension()}`)];
  const [hasCycles, oddity] = [dice.percent(25), dice.pick([0, 10, 10, 30])];
  const linesOf = (name, index) => {
    const others = names.slice(hasCycles ? 1 : index + 1).map((other) => `"./${other}"`);
    const writer = new ModuleWriter(dice, others, oddity);
    return [`log("${name}");`, ...(name.endsWith(".cjs") ? writer.commonJs() : writer.esModule(index === 0))];
  };
  const files = Object.fromEntries(names.map((name, index) => [name, linesOf(name, index)]));
  for (const name of names) if (name.endsWith(".cjs") && dice.percent(40)) files[name].unshift('"use strict";');
  return { main: names[0], files };
}

export class ModuleWriter {
  constructor(dice, others, oddity) {
    Object.assign(this, { dice, others, oddity });
  }

  commonJs() {
    const { dice, others } = this;
    const mark = dice.choose(
      [5, () => []],
      [3, () => ['Object.defineProperty(exports, "__esModule", { value: true });']],
      [1, () => [`exports.__esModule = ${dice.pick(["true", "false"])};`]],
      [1, () => ['Object.defineProperty(exports, Symbol.toStringTag, { value: "Module" });']],
    );
    const parts = [
      ...dice.several(1, 4, () => (this.#isOdd() ? this.#oddExport() : this.#export())),
      ...dice.several(0, 1, () => [dice.pick(MODE_PROBES)]),
      ...dice.several(0, others.length > 0 ? 2 : 0, () => this.#require(`require(${dice.pick(others)})`)),
    ];
    return [...mark, ...this.#shuffled(parts), ...(dice.percent(35) ? [this.#replacement()] : [])];
  }

  esModule(isMain) {
    const { dice, others } = this;
    const imports = dice.several(isMain ? 1 : 0, others.length > 0 ? 3 : 0, () => this.import());
    const exports = [
      `export let A = ${this.#value()}, B = log("B");`,
      `export const C = ${this.#value()};`,
      "export function run() { return ++A; }",
      `export default ${this.#value()};`,
    ];
    return [...imports.flat(), ...(isMain ? [] : exports)];
  }

  #isOdd() {
    return this.dice.percent(this.oddity);
  }

  #shuffled(parts) {
    const ranked = parts.map((part) => [this.dice.between(0, 99), part]);
    return ranked.sort(([a], [b]) => a - b).flatMap(([, part]) => part);
  }

  #value() {
    return this.dice.pick(["1", '"ok"', "[]", 'log("made")', "() => 2", "function () { return 3; }"]);
  }

  #export() {
    const { dice } = this;
    const [key, local] = [dice.pick(KEYS), `shared${dice.between(1, 2)}`];
    return dice.choose(
      [4, () => [`exports.${key} = ${this.#value()};`]],
      [3, () => [`var count = 0;`, `exports.run = function () { return ++count; };`]],
      [2, () => [`function ${local}() { return exports.${key}; }`, `exports.run = ${local};`]],
      [1, () => [`exports.${key} = exports.run = void 0;`, `exports.run = () => "${key}";`]],
      [1, () => [`if (log("which")) exports.${key} = 1; else exports.${key} = 2;`]],
      [1, () => [`{ let inner = 0; exports.run = () => ++inner; }`]],
    );
  }

  #oddExport() {
    const { dice } = this;
    const key = dice.pick([...KEYS, "__esModule", "toString"]);
    return dice.choose(
      [4, () => setting(dice)],
      [3, () => [`exports.run = function () { return this; };`]],
      [3, () => [`exports.run = () => { exports.${key} = "changed"; };`]],
      [2, () => [`later(() => { ${dice.pick(["exports", "module.exports"])}.${key} = "late"; });`]],
      [2, () => [`later(() => { module.exports = { ${key}: "replaced" }; });`]],
      [1, () => [`later(() => delete exports.${key});`]],
      [
        2,
        () => [
          `Object.defineProperty(exports, "${key}", { enumerable: true, configurable: true, get: () => log("get") });`,
        ],
      ],
      [2, () => [`if (!globalThis.hasThrown) { globalThis.hasThrown = true; throw new RangeError(); }`]],
      [1, () => [`if (!log("leave")) return;`]],
      [1, () => [`exports = { ${key}: "lost" };`]],
      [1, () => [`exports = module.exports = { ${key}: "both" };`]],
      [1, () => [`log(${dice.pick(["this", "exports", "module.exports", "typeof module", "typeof exports"])});`]],
      [1, () => [`exports.__proto__ = { ${key}: "inherited" };`]],
      [1, () => [`function Map() {}`, `log(Map);`]],
      [1, () => [`log(typeof Map.groupBy, new Map().size);`]],
    );
  }

  #replacement() {
    const { dice, others } = this;
    const value = dice.choose(
      [others.length > 0 && 5, () => `require(${dice.pick(others)})`],
      [2, () => `{ A: ${this.#value()}, run() { return 4; } }`],
      [2, () => this.#value()],
      [this.#isOdd() && 4, () => `new Proxy({}, { ownKeys: () => (log("listed"), []) })`],
      [this.#isOdd() && 2, () => dice.pick(["null", "exports.default", "class { static A = 1; }"])],
    );
    return dice.choose(
      [6, () => `module.exports = ${value};`],
      [1, () => `exports = module.exports = ${value}; exports.B = 5;`],
      [1, () => `module.exports = exports = ${value};`],
      [1, () => `var api = module.exports = ${value}; log(api.A);`],
      [1, () => `if (typeof module === "object" && module.exports) module.exports = ${value}; else log("no module");`],
      [1, () => `module.exports.C = 6; module.exports = ${value};`],
      [1, () => `if (typeof module !== "undefined") module.exports = ${value};`],
      [1, () => `if (true) { module.exports = ${value}; } else { module.exports = null; }`],
      [
        1,
        () =>
          `(function (root, make) { typeof exports === "object" ? (module.exports = make()) : (root.lib = make()); })(this, () => (${value}));`,
      ],
    );
  }

  #require(call) {
    const { dice } = this;
    const local = `lib${dice.serial()}`;
    const helper = dice.percent(25) ? dice.pick(COMPILER_HELPERS) : undefined;
    if (helper)
      return [
        dice.percent(60)
          ? `function interop${local}(mod) { return ${helper}; }`
          : `var interop${local} = (this && this.${dice.pick(["interop", "run"])}) || function (mod) { return ${helper}; };`,
        `var ${local} = interop${local}(${call});`,
        ...this.#uses(local, "default"),
      ];
    if (!this.#isOdd()) return [`var ${local} = ${call};`, ...this.#uses(local)];
    return dice.choose(
      [4, () => using(dice, call)],
      [2, () => [`try { ${call}; } catch (error) { log(error.name); }`]],
      [2, () => [`later(() => log(${call}));`]],
      [1, () => [`log(log("first"), ${call}.A);`]],
      [1, () => [`log("maybe") && ${call};`]],
      [1, () => [`function load${local}() { return ${call}; }`, `log(load${local}().A);`]],
    );
  }

  import() {
    const { dice } = this;
    const [path, local, key] = [dice.pick(this.others), `lib${dice.serial()}`, dice.pick(KEYS)];
    return dice.choose(
      [4, () => [`import * as ${local} from ${path};`, ...this.#uses(local)]],
      [4, () => [`import ${local} from ${path};`, ...this.#uses(local)]],
      [3, () => [`import { ${key} as ${local} } from ${path};`, `log(${local});`, `later(() => log(${local}));`]],
      [2, () => [`import { run as ${local} } from ${path};`, `later(() => log(${local}()));`]],
      [1, () => [`import ${path};`]],
      [this.#isOdd() && 3, () => [`later(() => import(${path}).then((all) => log(all.${key})));`]],
    );
  }

  #uses(object, likelyKey) {
    const { dice } = this;
    const use = () => {
      const key = likelyKey && dice.percent(80) ? likelyKey : dice.pick(KEYS);
      const plain = [`${object}.${key}`, `${object}.${key}`, `${object}.run?.()`, `${object}[" ${key}".trim()]`];
      const odd = [
        object,
        `Object.keys(${object})`,
        `Object.keys(${object}), ${object}.${key}, ${object}.${key}`,
        `({ ...${object}, more: 1 })`,
        `({ ...${object} }).${key}`,
        `"${key}" in ${object}`,
        `${object}[log("key") ?? "${key}"]`,
        `${object}.default?.${key}`,
        `${object}.default()`,
        `${object}.__esModule`,
        `${object}.toString()`,
        `${object}.hasOwnProperty("${key}")`,
        `typeof ${object}`,
      ];
      const line = `log(${dice.pick(this.#isOdd() ? odd : plain)});`;
      const copy = `copy${dice.serial()}`;
      return dice.choose(
        [5, () => [line]],
        [5, () => [`later(() => { ${line} });`]],
        [1, () => [`const { ${key}: ${copy} } = ${object};`, `log(${copy});`]],
        [1, () => [`const ${copy} = { ...${object} };`, `later(() => log(${copy}.${key}));`]],
      );
    };
    return dice.several(1, 3, use).flat();
  }
}
