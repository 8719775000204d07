// Makes a graph of ES modules, often with cycles. Each line is one statement, so that a failure can be shrunk by lines.
// Names come from a small pool, so that they clash. Code mentions only what was planned before it, so no call is endless.

const NAMES = ["a", "b", "c", "d", "e", "f", "g", "h", "item", "Map", "size", "value"];
const LITERALS = ["1", "-3", "2.5", "60 * 60", '"ok"', '"a rather long text"', "true", "null", "10n", "void 0", "-0"];
const CALLABLE = new Set(["tiny", "marked", "steps", "async", "method", "quiet", "setter", "swapped", "located"]);

export function esModules(dice) {
  const modules = dice.several(2, 6, (index) => new Module(index, dice));
  const world = { dice, modules, things: [], hasCycles: dice.percent(35) };
  const [main, ...others] = modules;
  const homes = dice.several(3, 12, () => dice.pick(dice.percent(10) ? modules : others));
  if (!world.hasCycles) homes.sort((a, b) => b.index - a.index);
  for (const home of homes) {
    home.define(world);
    if (!home.isQuiet && dice.percent(35)) home.act(world);
  }
  for (const module of modules) {
    if (!module.isQuiet) dice.several(0, module === main ? 4 : 1, () => module.act(world));
    if (dice.percent(25)) module.addImport(`import "${dice.pick(module.reachable(world))?.specifier ?? "node:os"}";`);
  }
  main.finish(world);
  return { main: main.file, files: Object.fromEntries(modules.map((module) => [module.file, module.lines()])) };
}

class Module {
  #imports = [];
  #body = [];
  #names = new Set();
  /** How each thing that has been imported or defined is spelled here. */
  #spellings = new Map();
  exportNames = new Set();

  constructor(index, dice) {
    Object.assign(this, { index, dice, file: index === 0 ? "main.mjs" : `m${index}.mjs` });
    this.specifier = `./${this.file}`;
    this.isQuiet = index > 0 && dice.percent(45);
    if (!this.isQuiet) this.#body.push(`log("${this.file}");`);
    if (!this.isQuiet && dice.percent(8)) this.#body.push(`await 0; log("${this.file} goes on");`);
  }

  lines() {
    return [...this.#imports, ...this.#body, "export {};"];
  }

  addImport(line) {
    if (this.dice.percent(10)) this.#body.push(line);
    else this.#imports.splice(this.dice.between(0, this.#imports.length), 0, line);
  }

  reachable({ modules, hasCycles }) {
    return modules.filter(({ index }) => index > this.index || (hasCycles && this.dice.percent(40)));
  }

  #freshName() {
    const name = this.dice.pick(NAMES);
    const fresh = this.#names.has(name) ? `${name}${this.dice.serial()}` : name;
    this.#names.add(fresh);
    return fresh;
  }

  #freshExport(wanted) {
    const name = this.exportNames.has(wanted) ? `x${this.dice.serial()}` : wanted;
    this.exportNames.add(name);
    return name;
  }

  define(world) {
    const { dice } = this;
    const name = this.#freshName();
    const [p, q] = dice.pick(
      [
        ["item", "size"],
        ["a", "b"],
        ["p", "q"],
      ].filter((pair) => !pair.some((each) => this.#names.has(each))),
    );
    for (const parameter of [p, q]) if (parameter !== "p" && parameter !== "q") this.#names.add(parameter);
    const value = (...parameters) => this.#expression(world, parameters, 2);
    const hidden = (text) => {
      const variable = `hidden${dice.serial()}`;
      this.#body.push(text(variable));
      return variable;
    };
    const [kind, declaration] = dice.choose(
      [5, () => ["constant", `${dice.pick(["const", "const", "let", "var"])} ${name} = ${dice.pick(LITERALS)};`]],
      [
        2,
        () => [
          "constant",
          `const ${name} = ${this.#read(world, ["constant", "live"])} ${dice.pick(["+ 2", "", '+ "!"'])};`,
        ],
      ],
      [2, () => ["live", `let ${name} = 1;`]],
      [2, () => ["data", `const ${name} = ${dice.pick(["[1]", "{ size: 1 }", "/a/g", `[${this.#read(world)}]`])};`]],
      [5, () => ["tiny", `const ${name} = (${p}, ${q}) => (${value(p, q)});`]],
      [3, () => ["tiny", `function ${name}(${p}) { return ${value(p)}; }`]],
      [1, () => ["tiny", `var ${name} = function (${p}) { return ${value(p)}; };`]],
      [1, () => ["tiny", `function ${name}(${p}) { return ${p} === 1 ? ${name}(0) : ${value(p)}; }`]],
      [1, () => ["tiny", `const ${name} = () => ${hidden((variable) => `let ${variable} = 0;`)}++;`]],
      [
        1,
        () => [
          "tiny",
          `const ${name} = () => ${this.#names.has("Map") ? "0" : (this.#names.add("Map"), "new Map().size")};`,
        ],
      ],
      [3, () => ["marked", `function ${name}(${p}, ${q}) { if (${p}) return ${value(q)}; log(${value(p)}); }`]],
      [4, () => ["steps", `function ${name}(${p}) { log("${name}", ${value(p)}); return ${value(p)}; }`]],
      [1, () => ["async", `async function ${name}(${p}) { log(await ${p}); }`]],
      [1, () => ["method", `function ${name}() { return this && Object.keys(this); }`]],
      [1, () => ["quiet", `function ${name}(${p}) { return [${p}, { ${p} }]; }`]],
      [1, () => ["located", `const ${name} = () => import.meta.url.split("/").pop();`]],
      [1, () => ["swapped", `function ${name}() { ${name} = () => "second"; return "first"; }`]],
      [1, () => ["class", `class ${name} { size() { return ${value()}; } }`]],
    );
    this.#export(world, { kind, home: this }, name, declaration);
    if (kind !== "live") return;
    const setter = this.#freshName();
    this.#export(world, { kind: "setter", home: this }, setter, `function ${setter}() { return ++${name}; }`);
  }

  #export({ things }, thing, name, declaration) {
    const { dice } = this;
    const marker = thing.kind === "marked" ? "/* @__INLINE__ */ " : "";
    const isFree = (each) => !this.exportNames.has(each);
    const [exported, ...lines] = dice.choose(
      [isFree(name) && 6, () => [this.#freshExport(name), `${marker}export ${declaration}`]],
      [isFree("default") && 1, () => [this.#freshExport("default"), marker + declaration, `export default ${name};`]],
      [
        isFree("default") && /^(?:function|class)/.test(declaration) && 1,
        () => [this.#freshExport("default"), `${marker}export default ${declaration}`],
      ],
      [
        2,
        () => {
          const alias = this.#freshExport(dice.pick(NAMES));
          return [alias, marker + declaration, `export { ${name} as ${alias} };`];
        },
      ],
    );
    this.#body.push(...lines);
    this.#spellings.set(thing, name);
    things.push(Object.assign(thing, { routes: [{ module: this, name: exported }] }));
  }

  /** Passes a thing on. A star may be hidden by a name that comes later, or clash with another star. */
  #reexport(thing, { module, name }) {
    const isStar = name !== "default" && !this.exportNames.has(name) && this.dice.percent(50);
    const alias = this.#freshExport(isStar || this.dice.percent(50) ? name : this.dice.pick(NAMES));
    this.addImport(`export ${isStar ? "*" : `{ ${name} as ${alias} }`} from "${module.specifier}";`);
    thing.routes.push({ module: this, name: alias });
    return thing.routes.at(-1);
  }

  #spell(world, thing) {
    const { dice } = this;
    if (this.#spellings.has(thing) && dice.percent(92)) return this.#spellings.get(thing);
    const isOpen = ({ module }) => world.hasCycles || module.index > this.index;
    let route = dice.pick(thing.routes.filter(isOpen));
    if (!route) return this.#spellings.get(thing);
    const barrels = this.reachable(world).filter(
      ({ index }) => index !== route.module.index && (world.hasCycles || index < route.module.index),
    );
    if (barrels.length > 0 && dice.percent(30)) route = dice.pick(barrels).#reexport(thing, route);
    const local = this.#freshName();
    const [clause, spelling] = dice.choose(
      [6, () => [route.name === "default" ? local : `{ ${route.name} as ${local} }`, local]],
      [1, () => [`* as ${local}`, `${local}.${route.name}`]],
    );
    this.addImport(`import ${clause} from "${route.module.specifier}";`);
    if (!this.#spellings.has(thing)) this.#spellings.set(thing, spelling);
    return spelling;
  }

  #pick({ things, hasCycles }, accepts) {
    const known = things.filter((thing) => accepts(thing.kind) && (hasCycles || thing.home.index >= this.index));
    return known.length > 0 ? this.dice.pick(known) : undefined;
  }

  #read(world, kinds = ["constant", "live", "data"]) {
    const thing = this.#pick(world, (kind) => kinds.includes(kind));
    return thing ? this.#spell(world, thing) : "7";
  }

  #call(world, parameters, depth) {
    const thing = this.#pick(world, (kind) => CALLABLE.has(kind));
    const args = this.dice.several(0, 2, () => this.#expression(world, parameters, depth - 1));
    return `${thing ? this.#spell(world, thing) : "log"}(${args.join(", ")})`;
  }

  #expression(world, parameters, depth) {
    const { dice } = this;
    const inner = () => this.#expression(world, parameters, depth - 1);
    const shorthand = (name) => (/^[a-z]\w*$/i.test(name) ? `({ ${name} })` : name);
    return dice.choose(
      [parameters.length > 0 && 6, () => dice.pick(parameters)],
      [4, () => this.#read(world)],
      [1, () => shorthand(this.#read(world))],
      [1, () => dice.pick(["1", '"ok"', `log(${dice.serial()})`])],
      [depth > 0 && 5, () => this.#call(world, parameters, depth)],
      [depth > 0 && 2, () => `(${inner()} ${dice.pick(["+", "===", "||", "??"])} ${inner()})`],
      [depth > 0 && 1, () => `(${this.#read(world)} === "ok" ? ${inner()} : ${inner()})`],
      [depth > 0 && 1, () => `[${inner()}].length`],
    );
  }

  /** Adds a statement that runs something, now or later. */
  act(world) {
    const { dice } = this;
    const any = () => this.#read(world, [...CALLABLE, "class", "data"]);
    const statement = dice.choose(
      [8, () => `log(${this.#expression(world, [], 2)});`],
      [4, () => `log(${this.#call(world, [], 1)});`],
      [3, () => `${this.#call(world, [], 1)};`],
      [2, () => `log(${any()});`],
      [1, () => `log(${any()} === ${any()});`],
      [1, () => `for (let i = 0; i < 2; i++) log(${any()}, ${this.#call(world, ["i"], 1)});`],
      [1, () => `log(new (${this.#read(world, ["class"])})().size());`],
      [1, () => `log(Object.keys(${this.#read(world, [...CALLABLE, "constant"]).replace(/\..*/, "")} ?? 0));`],
    );
    const guarded = `try { ${statement} } catch (error) { log(error.name); }`;
    this.#body.push(
      dice.choose(
        [6, () => guarded],
        [!world.hasCycles && 1, () => statement],
        [2, () => `later(() => { ${guarded} });`],
      ),
    );
  }

  finish(world) {
    const { dice } = this;
    const { specifier } = dice.pick(world.modules.slice(1));
    const path = dice.percent(70) ? `"${specifier}"` : `String("${specifier}")`;
    if (dice.percent(12)) this.#body.push(`later(async () => log({ ...(await import(${path})) }));`);
    const thing = dice.pick(world.things);
    if (dice.percent(20) && thing.home !== this) this.#reexport(thing, thing.routes[0]);
  }
}
