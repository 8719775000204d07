// Object literals and classes: code that runs where no call is to be seen.
import { argumentList, expression } from "./expressions.js";
import { callbackSignature, parametersAndBody, PLAIN_FUNCTION, planSignature } from "./functions.js";
import { enterFunction, use, visible } from "./scope.js";
import { statementList } from "./statements.js";
import { braces, commas, item, lines, primary, text, tight } from "./tree.js";

function method(at, abilities) {
  return parametersAndBody(at, callbackSignature(at, { ...PLAIN_FUNCTION, usesThis: true }), abilities);
}

function accessor(at, kind, abilities) {
  const parameters = kind === "set" ? ["value"] : [];
  const signature = { ...planSignature(at, "value", { ...PLAIN_FUNCTION, parameters }), isAccessor: true };
  return text`${kind} p${parametersAndBody(at, signature, abilities)}`;
}

function accessors(at, abilities) {
  return [
    accessor(at, "get", abilities),
    at.dice.percent(40) ? accessor(at, "set", abilities) : "set p(a) { log(a); }",
  ];
}

export function objectLiteral(at) {
  const { dice, modern } = at;
  const variables = visible(at, (binding) => binding.ready && binding.type === "value");
  const members = dice.percent(35) ? accessors(at) : [text`p: ${item(expression(at))}`];
  members.push(
    dice.choose(
      [3, () => "m: log"],
      [2, () => text`m: ${item(expression(at, "callback"))}`],
      [modern && 2, () => text`m${method(at, { hasSuper: true })}`],
    ),
  );
  if (modern && variables.length > 0 && dice.percent(30)) members.unshift(use(at, variables).name);
  if (dice.percent(25)) members.push(text`valueOf: function () { return +${tight(insideMember(at, false))}; }`);
  return primary`{ ${commas(members)} }`;
}

function insideMember(at, isClass) {
  return expression(enterFunction(at, { hasThis: isClass, hasArguments: false, hasSuper: false, hasPrivate: false }));
}

export function classExpression(at) {
  return primary`class ${at.dice.percent(25) ? "Named " : ""}${classTail(at)}`;
}

/** All of a class after its name. */
export function classTail(outer) {
  const at = { ...outer, strict: true };
  const { dice } = at;
  const bases = visible(at, (binding) => binding.ready && binding.type === "class");
  const base = dice.choose(
    [6, () => null],
    [bases.length > 0 && 6, () => use(at, bases).name],
    [1, () => "Box"],
    [1, () => text`(${expression(at)}, Box)`],
  );
  const abilities = { hasPrivate: dice.percent(35), hasSuper: true };
  const inner = () => enterFunction(at, { hasThis: true, hasArguments: false, hasSuper: false, hasPrivate: false });
  const optional = [
    [abilities.hasPrivate ? 100 : 0, () => text`#p = ${item(insideMember(at, true))}; #m${method(at)}`],
    [45, () => text`q = ${item(insideMember(at, true))};`],
    [15, () => text`[${item(expression(at))}] = ${item(insideMember(at, true))};`],
    [20, () => text`static q = ${item(insideMember(at, true))};`],
    [20, () => text`static ${braces(statementList(inner(), { size: 1 }))}`],
    [20, () => lines(accessors(at, abilities))],
    [25, () => text`constructor(...rest) { ${base ? "super" : "log"}(${argumentList(constructorStart(inner()))}); }`],
    [100, () => text`m${method(at, abilities)}`],
  ];
  const members = optional.filter(([chance]) => dice.percent(chance)).map(([, make]) => make());
  return text`${base ? text`extends ${base} ` : ""}${braces(lines(members))}`;
}

// Before `super()`, reading `this` throws.
function constructorStart(at) {
  return { ...at, hasThis: at.isGuarded };
}
