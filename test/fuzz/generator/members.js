// Objects whose members may become variables: the ways in which they are made, and what is then done with them.
import { condition, expression } from "./expressions.js";
import { deeper, enterFunction } from "./scope.js";
import {
  braces,
  commas,
  END,
  evaluate,
  guarded,
  item,
  lines,
  logged,
  loose,
  primary,
  statement,
  text,
} from "./tree.js";

const KEYS = ["a", "a", "b", "b", "c", "m", "m", "n"];

/** Statements that make an object under a name of its own and use it, mostly in a function, where a `var` has its scope. */
export function objectWithUses(at) {
  if (at.dice.percent(35)) return statement`${guarded(madeAndUsed(deeper(at)))}`;
  const body = braces(madeAndUsed(enterFunction(at, { hasThis: false, hasSuper: false, hasArguments: false })));
  return statement`later(function () ${body})${END}`;
}

function madeAndUsed(outer) {
  // Its values may come to stand in a wrapper.
  const abilities = { canAwait: false, canYield: false, hasSuper: false, hasThis: false, hasArguments: false };
  const at = { ...outer, ...abilities, object: `o${outer.dice.serial()}` };
  const { dice } = at;
  const made = dice.choose(
    [8, () => literal(at)],
    [3, () => namespace(at)],
    [3, () => compiledEnum(at)],
    [2, () => moduleOf(at)],
    [2, () => labelled(at)],
  );
  const uses = dice.several(1, 6, () => placed(at, useOf(at)));
  return lines([...(dice.percent(6) ? [placed(at, useOf(at))] : []), made, ...uses]);
}

const keyOf = ({ dice }) =>
  dice.percent(4) ? dice.pick(["toString", "valueOf", "name", "length", "should", "should"]) : dice.pick(KEYS);
const keywordOf = ({ dice, modern }) => (modern ? dice.pick(["const", "const", "let", "var"]) : "var");

function accessOf(at, object = at.object) {
  const key = keyOf(at);
  return at.dice.choose(
    [12, () => `${object}.${key}`],
    [1, () => `${object}["${key}"]`],
    [at.dice.percent(30) && 4, () => `${object}.n.${key}`],
  );
}

function functionBody(at) {
  return at.dice.choose(
    [4, () => `(x) { log(x); return ${at.dice.between(0, 9)}; }`],
    [2, () => `(x) { return ${accessOf(at, "this")}; }`],
    [2, () => `(x) { this.${at.dice.pick(KEYS)} = x; }`],
    [1, () => `(x) { return typeof this; }`],
    [2, () => `(x) { return ${accessOf(at)}; }`],
  );
}

function valueOf(at, key) {
  const { dice } = at;
  return dice.choose(
    [5, () => dice.pick(["0", "1", "2", '"s"', "null", "void 0"])],
    [3, () => `log(${dice.serial()})`],
    [2, () => item(expression(at))],
    [key === "m" ? 20 : 1, () => `function ${dice.percent(10) ? "own" : ""}${functionBody(at)}`],
    [at.modern && (key === "m" ? 6 : 1), () => "(x) => log(x)"],
    [key === "n" && at.depth < 9 && 25, () => properties(deeper(at))],
  );
}

function property(at) {
  const { dice, modern } = at;
  const key = keyOf(at);
  return dice.choose(
    [14, () => text`${key}: ${valueOf(at, key)}`],
    [modern && key === "m" && 10, () => `${dice.pick(["", "", "", "async ", "*"])}m${functionBody(at)}`],
    [1, () => `get ${key}() { return ${dice.pick(["log(7)", "this.b", "log", `function ${functionBody(at)}`])}; }`],
    [dice.percent(40) && 1, () => `set ${key}(x) { log(x); }`],
    [dice.percent(20) && 1, () => `__proto__: ${dice.pick(["null", "{ c: 3 }"])}`],
  );
}

function properties(at) {
  const made = at.dice.several(0, 5, () => property(at));
  // ES5 allows no key twice.
  const nameOf = (part) => /^(?:[gs]et |async |\*)?(\w+)/.exec(typeof part === "string" ? part : part.parts[1])[1];
  const unique = made.filter((part, index) => made.findIndex((other) => nameOf(other) === nameOf(part)) === index);
  return text`{ ${commas(at.modern && at.dice.percent(5) ? made : unique)} }`;
}

function stores(at, object) {
  return at.dice.several(0, 4, () => {
    const key = keyOf(at);
    const store = statement`${object}.${key} = ${valueOf(at, key)}${END}`;
    return at.dice.percent(15) ? statement`if (${condition(at)}) ${store}` : store;
  });
}

function literal(at) {
  const value = at.dice.percent(15) ? text`Object.freeze(${properties(at)})` : properties(at);
  return lines([statement`${keywordOf(at)} ${at.object} = ${value}${END}`, ...stores(at, at.object).slice(0, 2)]);
}

function namespace(at) {
  const { dice, object } = at;
  const part = () =>
    dice.choose(
      [2, () => lines([statement`var ${object} = ${object} || {}${END}`, ...stores(at, object)])],
      [
        3,
        () =>
          statement`var ${object}; (function (p) ${braces(lines(stores(at, "p")))})(${object} || (${object} = {}))${END}`,
      ],
      [
        1,
        () =>
          statement`var ${object} = ${object} || {}; ${object}.n = ${object}.n || {}; (function (p) ${braces(lines(stores(at, "p")))})(${object}.n)${END}`,
      ],
      [1, () => statement`var ${object}; ${object} = ${properties(at)}${END}`],
      [1, () => statement`var ${object} = {}; ${object}.a = ${object}.b = void 0${END}`],
    );
  return lines(dice.several(1, 3, part));
}

function compiledEnum(at) {
  const { dice, object } = at;
  const entry = () => {
    const key = keyOf(at);
    return dice.percent(60)
      ? `p[p["${key}"] = ${dice.pick([0, 1, 2, -1, "log(1)"])}] = "${key}"`
      : `p["${key}"] = "${key}!"`;
  };
  const body = () => dice.several(0, 3, () => `${entry()}; `).join("");
  const block = () =>
    dice.choose(
      [3, () => `var ${object}; (function (p) { ${body()}})(${object} || (${object} = {}));`],
      [3, () => `var ${object} = (function (p) { ${body()}return p; })(${object} || {});`],
      [at.modern && 1, () => `var ${object} = ((p) => (${entry()}, p))(${object} || {});`],
      [1, () => `var ${object}; !function (p) { ${entry()}, ${entry()}; }(${object} || (${object} = {})), log(0);`],
    );
  return lines(dice.several(1, 2, () => statement`${block()}`));
}

function moduleOf(at) {
  const { dice, object } = at;
  const ending = dice.choose(
    [2, () => [statement`return ${properties(at)}${END}`]],
    [2, () => [statement`return { m: inner, a: count }${END}`]],
    [2, () => [statement`var p = {}${END}`, ...stores(at, "p"), statement`return p${END}`]],
  );
  const start = statement`var count = log(0); function inner(x) { return count++; }`;
  return statement`${keywordOf(at)} ${object} = (function () ${braces(lines([start, ...ending]))})()${END}`;
}

function classElement(at) {
  return at.dice.choose(
    [4, () => `static ${at.dice.pick(KEYS)}${functionBody(at)}`],
    [2, () => `static ${at.dice.pick(KEYS)} = ${at.dice.pick(["1", "() => this.b", "log(2)"])};`],
    [1, () => `static m() { return new ${at.dice.pick(["this", at.object])}().a; }`],
    [2, () => `${at.dice.pick(KEYS)} = 3;`],
  );
}

function labelled(at) {
  const { dice, object, modern } = at;
  const made = dice.choose(
    [2, () => `var ${object} = function ${functionBody(at)};`],
    [
      modern && 2,
      () => `class ${object} { ${dice.pick(["", "static set a(x) { log(x); }", "set b(x) { log(x); }"])} }`,
    ],
    [modern && 1, () => `const ${object} = () => 1;`],
    [modern && 3, () => `class ${object} { ${dice.several(1, 4, () => classElement(at)).join(" ")} }`],
  );
  const prototype = dice.percent(20) ? [statement`${object}.prototype = ${properties(at)}${END}`] : [];
  return lines([statement`${made}`, ...prototype, ...stores(at, dice.percent(30) ? `${object}.prototype` : object)]);
}

function useOf(at) {
  const { dice, object, modern } = at;
  const [access, key, name] = [accessOf(at), keyOf(at), `t${dice.serial()}`];
  const rare = () =>
    dice.choose(
      [1, () => logged(primary`${object}`)],
      [1, () => logged(primary`Object.keys(${object})`)],
      [1, () => logged(primary`${object}[String(${dice.pick(['"a"', "0", "1"])})]`)],
      [1, () => logged(loose`delete ${access}`)],
      [1, () => logged(loose`"${key}" in ${object}`)],
      [1, () => logged(loose`${object} && typeof ${object}`)],
      [1, () => logged(primary`${access}.name`)],
      [1, () => logged(primary`new ${access}(1)`)],
      [1, () => logged(primary`${object}(1)`)],
      [1, () => logged(primary`(log(0), ${object}).${key}`)],
      [1, () => statement`for (${access} in { k: 1 }) log(0)${END}`],
      [1, () => statement`var ${name} = ${object}; log(${name}.${key})${END}`],
      [modern && 1, () => statement`[${access} = function () {}] = []${END}`],
      [modern && 1, () => evaluate(loose`${access} ${dice.pick(["||=", "??=", "&&="])} ${valueOf(at, key)}`)],
      [modern && 1, () => logged(primary`${object}?.${key}?.(1)`)],
      [modern && 1, () => statement`{ const { a, ...${name} } = ${object}; log(a, ${name}); }`],
    );
  return dice.choose(
    [10, () => logged(primary`${access}`)],
    [
      6,
      () =>
        logged(
          primary`${dice.pick([`${object}.m(`, `${object}.m(`, `${access}(`, `(0, ${object}.m)(`, `${object}.m.call({ a: 5 }, `])}${dice.between(0, 9)})`,
        ),
    ],
    [3, () => evaluate(loose`${object}.${key} = ${valueOf(at, key)}`)],
    [1, () => logged(loose`${object}.${key} = ${valueOf(at, key)}`)],
    [1, () => logged(loose`${access}${dice.pick(["++", " += 2"])}`)],
    [
      modern && 2,
      () =>
        statement`{ const { ${key}: ${name}${dice.pick(["", "", " = log(4)"])}, b: ${name}b } = ${object}; log(${name}, ${name}b); }`,
    ],
    [3, rare],
  );
}

function placed(at, use) {
  const { dice } = at;
  const name = `t${dice.serial()}`;
  return dice.choose(
    [12, () => guarded(use)],
    [2, () => statement`if (${condition(at)}) ${guarded(use)}`],
    [2, () => statement`for (var ${name} = 0; ${name} < 2; ${name}++) ${guarded(use)}`],
    [2, () => statement`later(function () { try { log(${accessOf(at)}); } catch (e) { log(e); } })${END}`],
    [
      2,
      () =>
        statement`var ${name} = function () { try { ${at.object}.a = log(${accessOf(at)}); } catch (e) { log(e); } }; ${name}(); ${name}()${END}`,
    ],
  );
}
