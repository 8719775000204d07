// Functions: a signature is planned first, so that calls can be made before the body is.
import { expression } from "./expressions.js";
import { declare, enterBlock, enterFunction, isSpent } from "./scope.js";
import { returnStatement, statementList } from "./statements.js";
import { arrowBody, braces, commas, END, item, lines, logged, loose, primary, statement, text } from "./tree.js";

const PARAMETER_TYPES = [...Array(9).fill("value"), "object", "list", "callback"];

export const PLAIN_FUNCTION = { isArrow: false, isAsync: false, isGenerator: false };

/** `gives` is the type of a call, and `returns` that of the `return` statements. */
export function planSignature(at, gives, fixed = {}) {
  const { dice, modern } = at;
  const parameters = fixed.parameters ?? dice.several(0, 3, () => dice.pick(PARAMETER_TYPES));
  const isAsync = fixed.isAsync ?? (modern && gives === "value" && dice.percent(8));
  const isGenerator = fixed.isGenerator ?? (modern && dice.percent({ value: 4, list: 50 }[gives] ?? 0));
  const isArrow = fixed.isArrow ?? (modern && !isGenerator && dice.percent(45));
  return {
    parameters,
    gives,
    returns: isGenerator ? "value" : gives,
    isAsync,
    isGenerator,
    isArrow,
    isConstructor: !isAsync && !isGenerator && !isArrow,
    takesAnything: parameters.every((type) => type === "value"),
    usesThis: fixed.usesThis ?? (!isArrow && dice.percent(12)),
  };
}

export function callbackSignature(at, fixed) {
  return planSignature(at, "value", { parameters: at.dice.several(0, 2, () => "value"), ...fixed });
}

export function functionDeclaration(at, name, signature) {
  return text`${keyword(signature)} ${name}${parametersAndBody(at, signature)}`;
}

export function functionExpression(at, signature) {
  if (signature.isArrow) return loose`${signature.isAsync ? "async " : ""}${parametersAndBody(at, signature)}`;
  if (!at.dice.percent(20)) return primary`${keyword(signature)} ${parametersAndBody(at, signature)}`;
  const inner = enterFunction(at);
  const self = declare(inner, { type: "function", signature, isUnderway: true });
  return primary`${functionDeclaration(inner, self.name, signature)}`;
}

function keyword({ isAsync, isGenerator }) {
  return `${isAsync ? "async " : ""}function${isGenerator ? "*" : ""}`;
}

/** All of a function from the opening parenthesis on. `abilities` are those of a method. */
export function parametersAndBody(outer, signature, abilities = {}) {
  const { dice } = outer;
  const own = {
    hasThis: signature.usesThis,
    hasArguments: dice.percent(12),
    hasSuper: false,
    hasPrivate: false,
  };
  const head = enterFunction(outer, { ...(signature.isArrow ? {} : own), ...abilities });
  const isSimple = !outer.modern || dice.percent(65);
  const parameters = signature.parameters.map((type) => parameter(head, type, isSimple));
  if (!isSimple && !signature.isAccessor && dice.percent(25)) {
    parameters.push(`...${declare(head, { type: "list", ready: true, keyword: "var" }).name}`);
  }

  const at = { ...head, returns: signature.returns, canAwait: signature.isAsync, canYield: signature.isGenerator };
  const body =
    signature.isArrow && dice.percent(55)
      ? arrowBody(expression(at, signature.returns))
      : braces(functionBody(at, isSimple && dice.percent(5), signature.hasLabel));
  return text`(${commas(parameters)}) ${signature.isArrow ? "=> " : ""}${body}`;
}

function parameter(at, type, isSimple) {
  const { dice } = at;
  const name = (type) => {
    const binding = declare(at, { type, keyword: "var", isWritten: dice.percent(25), owed: dice.between(0, 1) });
    binding.ready = true;
    return binding.name;
  };
  const withDefault = () => {
    const binding = declare(at, { type: "value", keyword: "var", isWritten: dice.percent(25), owed: 1 });
    const fallback = item(expression(at));
    binding.ready = true;
    return text`${binding.name} = ${fallback}`;
  };
  const element = () => (dice.percent(30) ? withDefault() : name("value"));
  if (isSimple || dice.percent(30)) return name(type);
  if (type === "object") return text`{ p: ${element()}, q: ${element()} }`;
  if (type === "list") return text`[${element()}, ${dice.percent(30) ? `...${name("list")}` : element()}]`;
  return type === "value" ? withDefault() : name(type);
}

function functionBody(outer, isStrict, hasLabel) {
  const at = { ...outer, strict: outer.strict || isStrict };
  const { dice } = at;
  const mayFallOff = at.returns === "value";
  const exit = (at) => (hasLabel ? statement`macro: ${returnStatement(at)}` : returnStatement(at));
  const ending = (at) => (mayFallOff && dice.percent(30) ? [] : [exit(at)]);
  const body = dice.choose(
    [mayFallOff && 1, () => lines([])],
    [5, () => lines([exit(at)])],
    [1, () => braces(statementList(enterBlock(at), { size: 1, ending: (at) => [returnStatement(at)] }))],
    [3, () => lines([logged(expression(at)), ...ending(at)])],
    [!isSpent(at) && 14, () => statementList(at, { size: dice.between(1, 3), ending })],
  );
  return isStrict ? lines([statement`"use strict"${END}`, body]) : body;
}
