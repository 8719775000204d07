// Expressions, by the type that is wanted of them.
import { call, immediateCall, owedFunctions, pureCall, reentrantCall, useOf } from "./calls.js";
import { classExpression, objectLiteral } from "./objects.js";
import { callbackSignature, functionExpression } from "./functions.js";
import { ARITHMETIC, bigConstant, COMPARISONS, constant, flag, literal } from "./literals.js";
import { deeper, isSpent, use, visible } from "./scope.js";
import { commas, item, loose, operand, operation, primary, sequence, text, tight } from "./tree.js";

const MAKERS = { value, object, list, callback };

export function expression(at, type = "value") {
  const { dice } = at;
  const inner = deeper(at);
  const variables = visible(at, (binding) => binding.ready && canStandFor(binding, type));
  const functions = owedFunctions(at, type);
  const canNest = !isSpent(at);
  const made = dice.choose(
    [variables.length > 0 && 10, () => primary`${use(at, variables).name}`],
    [functions.length > 0 && 9, () => call(inner, use(at, functions))],
    [canNest && 2, () => immediateCall(inner, type)],
    [canNest ? 18 : 8, () => MAKERS[type](inner, canNest)],
  );
  return dice.percent(at.noise) ? withNoise(at, made) : made;
}

function canStandFor(binding, type) {
  if (binding.type === "function" || binding.type === "class") return false;
  return binding.type === type || type === "value";
}

function withNoise({ dice }, node) {
  return dice.choose(
    [4, () => primary`(${node})`],
    [2, () => loose`/* note */ ${item(node)}`],
    // Before something that is no call, an annotation means nothing.
    [1, () => loose`${"/* @__PURE__ */ (true ? "}${item(node)} : 0)`],
    [1, () => loose`${item(node)} /* ) , */`],
    [2, () => primary`(// note\n${node})`],
    [1, () => primary`(${node} // note\n)`],
    [1, () => primary`(/*! licence ${dice.serial()} */ ${node})`],
  );
}

function value(at, canNest) {
  const { dice, modern } = at;
  const writable = writableVariables(at);
  const owed = visible(at, (binding) => binding.ready && binding.owed > 0 && !canStandFor(binding, "value"));
  const unfinished = visible(at, (binding) => binding.isUnderway);
  return dice.choose(
    [6, () => constant(at)],
    [5, () => primary`log(${dice.serial()})`],
    [2, () => primary`spy(${dice.serial()})`],
    [1, () => flag(at)],
    [at.patchesBuiltIns && 5, () => primary`${dice.pick(["Math.sign", "WeakSet"])}`],
    [at.patchesBuiltIns && 4, () => primary`patch(${dice.serial()})`],
    [writable.length > 0 && 3, () => update(at, dice.pick(writable).name)],
    [at.hasThis && 2, () => primary`this`],
    [at.hasArguments && 2, () => argumentsUse(at)],
    [at.hasArguments && modern && 1, () => primary`new.target`],
    [at.hasPrivate && 3, () => primary`${dice.pick(["this.#p", "this.#m()", "(#p in this)", "(this.#p += 1)"])}`],
    [at.hasSuper && 2, () => primary`${dice.pick(["super.p", "super.m?.(1)"])}`],
    [at.ownClass && 2, () => operation`typeof ${at.ownClass}`],
    [at.isGuarded && 1, () => hazard(at)],
    [at.usesEval && 4, () => evalCall(at)],
    [at.canAwait && 8, () => loose`await ${tight(expression(at))}`],
    [at.canYield && 6, () => loose`yield ${item(expression(at))}`],
    [at.canYield && canNest && 2, () => loose`yield* ${item(expression(at, "list"))}`],
    [owed.length > 0 && 4, () => useOf(at, use(at, owed))],
    [canNest && unfinished.length > 0 && 1, () => reentrantCall(at, dice.pick(unfinished))],
    [canNest && 30, () => around(at, expression(at))],
    [canNest && 4, () => primary`${tight(expression(at, "callback"))}(${argumentList(at)})`],
    [canNest && 5, () => memberUse(at)],
    [canNest && 1, () => pureCall(at)],
    [canNest && 3, () => expression(at, dice.pick(["object", "list", "callback"]))],
  );
}

/** An expression with `core` somewhere in it, which runs first, last, or not at all. */
export function around(at, core) {
  const { dice, modern } = at;
  const other = () => expression(at);
  const writable = writableVariables(at);
  const target = () => dice.pick(writable).name;
  const canAssign = writable.length > 0;
  const [left, right] = dice.percent(50) ? [() => core, other] : [other, () => core];
  return dice.choose(
    [8, () => operation`${operand(left())} ${dice.pick(ARITHMETIC)} ${operand(right())}`],
    [3, () => operation`${operand(left())} ${dice.pick(COMPARISONS)} ${operand(right())}`],
    [5, () => operation`${operand(left())} ${dice.pick(["&&", "||"])} ${operand(right())}`],
    [modern && 2, () => loose`${tight(left())} ${dice.pick(["??", "??", "**"])} ${tight(right())}`],
    [3, () => operation`${dice.pick(["-", "+", "!", "~", "typeof ", "void "])}${tight(core)}`],
    [2, () => loose`${operand(left())} ? ${item(right())} : ${item(other())}`],
    [2, () => loose`${operand(condition(at))} ? ${item(left())} : ${item(right())}`],
    [2, () => sequence`${left()}, ${right()}`],
    [4, () => primary`log(${commas([item(left()), item(right())])})`],
    [2, () => primary`[${commas([item(left()), item(right())])}]`],
    [1, () => primary`{ p: ${item(left())}, q: ${item(right())} }`],
    [1, () => sequence`${tight(core)} in ${tight(expression(at, "object"))}`],
    [canAssign && 4, () => loose`${target()} = ${item(core)}`],
    [canAssign && 3, () => loose`${target()} ${assignmentOperator(at)} ${item(core)}`],
    [2, () => loose`${member(at)} ${dice.percent(50) ? "=" : assignmentOperator(at)} ${item(core)}`],
    [1, () => loose`${tight(expression(at, "object"))}[${left()}] = ${item(right())}`],
    [2, () => primary`${tight(expression(at, "object"))}.m(${item(core)})`],
    [1, () => primary`new Box(${item(left())}, ${item(right())})`],
    [at.patchesBuiltIns && 3, () => primary`Math.sign(${item(core)})`],
    [modern && 1, () => primary`{ [${item(left())}]: ${item(right())} }`],
    [modern && 1, () => primary`{ ...${item(left())}, q: ${item(right())} }`],
    [modern && 1, () => primary`[...${item(expression(at, "list"))}, ${item(core)}]`],
    [modern && 2, () => primary`\`<\${${left()}}|\${${right()}}>\``],
    [modern && 1, () => primary`${tight(expression(at, "callback"))}\`<\${${core}}>\``],
    [modern && 1, () => loose`${tight(left())}?.[${right()}]`],
    [modern && 2, () => loose`${tight(left())}?.m?.(${item(right())})`],
    [modern && canAssign && 1, () => loose`[${target()} = ${item(core)}] = ${item(expression(at, "list"))}`],
    [modern && canAssign && 1, () => primary`({ q: ${target()} = ${item(core)} } = ${item(expression(at, "object"))})`],
    [at.isGuarded && 1, () => primary`${tight(core)}${dice.pick([".p", "()", ".m()"])}`],
  );
}

/** A test, often one that a constant decides. */
export function condition(at) {
  return at.dice.choose(
    [5, () => expression(at)],
    [3, () => primary`turn(${at.dice.between(1, 2)})`],
    [1, () => literal(at)],
    [1, () => flag(at)],
  );
}

export function writableVariables(at) {
  return visible(at, (binding) => binding.ready && binding.type === "value" && binding.isWritten);
}

function assignmentOperator({ dice, modern }) {
  return dice.pick(modern ? ["+=", "+=", "-=", "||=", "&&=", "??="] : ["+=", "+=", "-=", "|="]);
}

function update(at, name) {
  return at.dice.choose(
    [2, () => operation`${name}++`],
    [1, () => operation`--${name}`],
    [2, () => loose`${name} = ${item(literal(at))}`],
  );
}

function argumentsUse(at) {
  const index = at.dice.between(0, 2);
  return at.dice.choose(
    [4, () => primary`arguments[${index}]`],
    [2, () => primary`arguments.length`],
    [2, () => loose`arguments[${index}] ${at.dice.pick(["=", "=", "+="])} ${item(expression(at))}`],
    [1, () => primary`log.apply(null, arguments)`],
    [at.isGuarded && 1, () => primary`arguments.callee`],
  );
}

export function argumentList(at) {
  return commas(at.dice.several(0, 2, () => item(expression(at))));
}

function member(at) {
  return text`${tight(expression(at, "object"))}${at.dice.pick([".p", ".p", ".q", '["p"]'])}`;
}

function memberUse(at) {
  return at.dice.choose(
    [5, () => primary`${member(at)}`],
    [4, () => primary`${tight(expression(at, "object"))}.m(${argumentList(at)})`],
    [1, () => operation`${member(at)}++`],
    [1, () => operation`delete ${member(at)}`],
  );
}

/** Likely to throw, so only made inside a `try`. */
function hazard(at) {
  const { dice } = at;
  const anyVariable = visible(at, (binding) => binding.type === "value" && !binding.isCounter && !binding.isVouched);
  return dice.choose(
    [2, () => primary`${dice.pick(["missing", "null.p", "fail()"])}`],
    [1, () => operation`typeof missing`],
    [1, () => loose`Object.freeze({ p: 1 }).p = 2`],
    [at.modern && 2, () => bigConstant(at)],
    [at.modern && 1, () => primary`Symbol.iterator`],
    [anyVariable.length > 0 && 2, () => operation`${dice.pick(["", "typeof "])}${dice.pick(anyVariable).name}`],
    [anyVariable.length > 0 && 1, () => update(at, dice.pick(anyVariable).name)],
  );
}

function evalCall(at) {
  const names = visible(at, (binding) => binding.ready && !binding.isVouched).map(({ name }) => name);
  const name = at.dice.pick(names.length > 0 ? names : ["log"]);
  return at.dice.choose(
    [4, () => primary`eval("${name}")`],
    [1, () => primary`(0, eval)("typeof ${name}")`],
    [writableVariables(at).length > 0 && 2, () => primary`eval("${at.dice.pick(writableVariables(at)).name} = 5")`],
    [at.scope.isFunction && at.returns && 1, () => primary`eval("var x = 6")`],
  );
}

function object(at, canNest) {
  const classes = visible(at, (binding) => binding.ready && binding.type === "class" && binding.owed > 0);
  return at.dice.choose(
    [4, () => primary`spy(${at.dice.serial()})`],
    [canNest && 4, () => objectLiteral(at)],
    [classes.length > 0 && 8, () => primary`new ${use(at, classes).name}(${argumentList(at)})`],
    [canNest && at.modern && 1, () => primary`new ${tight(classExpression(at))}(${argumentList(at)})`],
  );
}

function list(at, canNest) {
  return at.dice.choose(
    [5, () => primary`[${commas(at.dice.several(0, 3, () => item(expression(at))))}]`],
    [at.modern && 2, () => primary`spy(${at.dice.serial()})`],
    [canNest && 2, () => primary`[1, 2].map(${item(expression(at, "callback"))})`],
  );
}

function callback(at, canNest) {
  const functions = visible(at, (binding) => binding.ready && binding.owed > 0 && binding.signature?.takesAnything);
  return at.dice.choose(
    [functions.length > 0 && 10, () => primary`${use(at, functions).name}`],
    [canNest ? 8 : 2, () => functionExpression(at, callbackSignature(at))],
    [2, () => primary`${tight(expression(at, "object"))}.m`],
    [1, () => primary`log`],
    [canNest && 1, () => loose`${operand(condition(at))} ? ${item(expression(at, "callback"))} : log`],
  );
}
