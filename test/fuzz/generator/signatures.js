// Functions that stay because they have several calls: their calls agree about some parameters, and they may have copies.
import { expression } from "./expressions.js";
import { literal } from "./literals.js";
import { declare, enterFunction, hidesGlobal } from "./scope.js";
import { returnStatement, statementList } from "./statements.js";
import { braces, commas, END, evaluate, guarded, item, lines, logged, primary, statement, text } from "./tree.js";

const KEYS = ["p", "q", "r", "valueOf"];

/** A wrapper that declares such a function and calls it. */
export function sharedSignature(outer) {
  // Code that sees only the globals can be run from its text.
  const isPortable = !outer.usesWith && !hidesGlobal(outer) && outer.dice.percent(30);
  const around = isPortable ? { ...outer, scope: null, ownClass: undefined } : outer;
  const at = enterFunction(around, { hasThis: false, hasArguments: false, hasSuper: false, hasPrivate: false });
  const { dice } = at;
  const shared = `shared${dice.serial()}`;
  const parameters = dice.several(0, 3, () => planParameter(at, shared));
  const code = parametersAndBody(at, parameters);
  const usesResult = dice.percent(50);
  const isArrow = at.modern && dice.percent(30);
  const copies = dice.several(1, dice.percent(40) ? 3 : 1, () => {
    const name = `s${dice.serial()}`;
    const parts = [
      definition(at, name, code, isArrow),
      ...dice.several(1, 3, () => call(at, name, parameters, usesResult)),
    ];
    if (dice.percent(10)) parts.reverse();
    if (isPortable && dice.percent(60)) {
      const body = braces(lines([statement`var ${shared} = ${item(literal(at))}${END}`, ...parts]));
      return [statement`fromText(function () ${body}, ${String(at.strict)})${END}`];
    }
    return dice.percent(25) ? [wrapped(lines(parts))] : parts;
  });
  const first = statement`var ${shared} = ${item(expression(at))}${END}`;
  const captor = dice.percent(50) ? [statement`later(function () { log(${shared}); })${END}`] : [];
  return wrapped(lines([first, ...captor, ...copies.flat()]));
}

function wrapped(body) {
  return statement`(function () ${braces(body)})()${END}`;
}

/** `pass` makes the argument for one call, or nothing. */
function planParameter(at, shared) {
  const { dice } = at;
  const constant = literal(at);
  const pass = dice.choose(
    [3, () => () => primary`${structuredClone(constant)}`],
    [2, () => () => undefined],
    [2, () => () => primary`${shared}`],
    [3, () => () => expression(at)],
    [4, () => null],
  );
  return pass ? { pass } : { isOptions: true, pass: () => options(at) };
}

function options(at) {
  const keys = KEYS.filter((key) => at.dice.percent(key === "valueOf" ? 3 : 75));
  if (at.dice.percent(25)) keys.reverse();
  return primary`{ ${commas(keys.map((key) => text`${key}: ${item(expression(at))}`))} }`;
}

function parametersAndBody(outer, parameters) {
  const { dice, modern } = outer;
  const head = enterFunction(outer);
  const opening = [];
  const element = () => {
    const binding = declare(head, {
      type: "value",
      keyword: "var",
      isWritten: dice.percent(15),
      owed: dice.between(0, 2),
    });
    const fallback =
      modern && dice.percent(30) ? text` = ${item(dice.percent(50) ? literal(head) : expression(head))}` : "";
    binding.ready = true;
    return text`${binding.name}${fallback}`;
  };
  const pattern = () => text`{ ${commas(KEYS.slice(0, dice.between(1, 3)).map((key) => text`${key}: ${element()}`))} }`;
  const list = parameters.map(({ isOptions }) => {
    if (!isOptions) return element();
    if (modern && dice.percent(40)) return text`${pattern()}${dice.percent(30) ? " = {}" : ""}`;
    const name = `o${dice.serial()}`;
    const reads = () => statement`log(${name}.${dice.percent(5) ? "should" : dice.pick(KEYS)}, ${name}.p)${END}`;
    opening.push(() => (modern && dice.percent(50) ? statement`var ${pattern()} = ${name}${END}` : reads()));
    return name;
  });
  const at = { ...head, returns: "value" };
  const first = opening.map((make) => make());
  const ending = (inner) => (dice.percent(70) ? [returnStatement(inner)] : []);
  return { list: commas(list), body: braces(lines([...first, statementList(at, { size: 1, ending })])) };
}

function definition({ dice, modern }, name, code, isArrow) {
  const { list, body } = structuredClone(code);
  if (!isArrow && dice.percent(70)) return statement`function ${name}(${list}) ${body}`;
  const value = isArrow ? text`(${list}) => ${body}` : text`function (${list}) ${body}`;
  return statement`${modern ? dice.pick(["const", "var"]) : "var"} ${name} = ${value}${END}`;
}

function call(at, name, parameters, usesResult) {
  const { dice } = at;
  const values = parameters.map(({ pass }) => (dice.percent(5) ? expression(at) : pass()));
  while (values.length > 0 && (!values.at(-1) || dice.percent(5))) values.pop();
  if (dice.percent(8)) values.push(expression(at));
  const list = values.map((value) => (value ? item(value) : "void 0"));
  const made = dice.percent(90)
    ? primary`${name}(${commas(list)})`
    : primary`${name}.call(${commas(["null", ...list])})`;
  return guarded(usesResult ? logged(made) : evaluate(made));
}
