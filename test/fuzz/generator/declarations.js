// Declarations: planned for a whole scope at once, then written one by one.
import { pureCall } from "./calls.js";
import { expression } from "./expressions.js";
import { functionDeclaration, functionExpression, planSignature } from "./functions.js";
import { constant } from "./literals.js";
import { classExpression, classTail } from "./objects.js";
import { declare, use, visible } from "./scope.js";
import { BREAK, END, item, statement, text } from "./tree.js";

const MARKERS = ["/* @__INLINE__ */", "/*#__INLINE__*/", "/** @inline */", "/* macro */", "/* @__NOINLINE__ */"];
const RESULT_TYPES = [...Array(10).fill("value"), "object", "list", "callback", "callback"];
const USE_COUNTS = [0, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3];

/**
 * Reserves a name in the current scope. A marker or purity annotation vouches that the binding is set before it is
 * used, so it needs `canVouch`; and a name of its own, so that no other use can come to mean it.
 */
export function planDeclaration(at, canVouch) {
  const { dice, modern } = at;
  const keyword = modern ? dice.pick(["const", "const", "const", "let", "var"]) : "var";
  const owed = dice.pick(USE_COUNTS);
  const variable = (write, properties) => declare(at, { type: "value", keyword, owed, write, ...properties });
  const vouched = (prefix) => ({ name: `${prefix}${dice.serial()}`, isVouched: true });
  const canHoist = at.scope.isFunction || modern || dice.percent(15);
  const planFunction = (properties) => {
    const isHoisted = canHoist && dice.percent(50);
    const signature = planSignature(at, dice.pick(RESULT_TYPES), isHoisted ? { isArrow: false } : {});
    const hoisting = isHoisted ? { isHoisted, keyword: "function" } : {};
    return variable(writeFunction, { type: "function", signature, ...hoisting, ...properties });
  };
  const pureSignature = () => planSignature(at, "value", { parameters: ["value"], isAsync: false, isGenerator: false });
  return dice.choose(
    [22, () => planFunction()],
    [canVouch && 3, () => planFunction({ ...vouched("marked"), marker: dice.pick(MARKERS), owed: owed + 1 })],
    [canVouch && 1, () => planFunction({ ...vouched("__INLINE__f"), owed: owed + 1 })],
    [canVouch && 1, () => planFunction({ ...vouched("fast_"), owed: owed + 1 })],
    [canVouch && 1, () => planFunction({ ...vouched("labelled"), hasLabel: true, owed: owed + 1 })],
    [
      canVouch && !at.scope.bindings.has("STAGE") && 1,
      () => variable(writeDefined, { name: "STAGE", isVouched: true }),
    ],
    [canVouch && 1, () => variable(writePure, { ...vouched("pure"), type: "function", signature: pureSignature() })],
    [canVouch && 1, () => variable(writeMarkedData, vouched("data"))],
    [5, () => variable(writeConstant)],
    [5, () => variable(writeVariable)],
    [3, () => variable(writeVariable, { type: dice.pick(["object", "list", "callback"]) })],
    [7, () => variable(writeVariable, { keyword: keyword === "const" ? "let" : keyword, isWritten: true })],
    [2, () => variable(writeAlias)],
    [modern && 1, () => variable(writePattern)],
    [modern && 2, () => variable(writeClass, { type: "class", keyword: dice.pick(["class", "class", keyword]) })],
  );
}

export function writeDeclaration(at, binding) {
  const made = binding.write(at, binding);
  binding.ready = true;
  return made;
}

function initialise(at, { keyword, name }, value) {
  const other = () => text`n${at.dice.serial()} = ${item(expression(at))}`;
  const declarator = text`${name} = ${item(value)}`;
  return at.dice.choose(
    [14, () => statement`${keyword} ${declarator}${END}`],
    [1, () => statement`${keyword} ${declarator}, ${other()}${END}`],
    [1, () => statement`${keyword} ${other()}, ${declarator}${END}`],
  );
}

function writeFunction(at, binding) {
  const { name, keyword, marker, hasLabel } = binding;
  const signature = { ...binding.signature, hasLabel };
  binding.isUnderway = true;
  const code = binding.isHoisted ? functionDeclaration(at, name, signature) : functionExpression(at, signature);
  binding.isUnderway = false;
  if (!binding.isHoisted && !binding.isVouched) return initialise(at, binding, code);
  const declaration = binding.isHoisted ? code : text`${keyword} ${name} = ${item(code)}${END}`;
  return statement`${marker ? marker + at.dice.pick([" ", BREAK]) : ""}${declaration}`;
}

function writePure(at, { keyword, name, signature }) {
  const { dice } = at;
  const annotation = dice.pick(["/* @__NO_SIDE_EFFECTS__ */", "/** @nosideeffects */"]);
  const body = dice.pick(["{ return box(a); }", "{ var b = new Box(a); return [b]; }", "{ return typeof a; }"]);
  const code = signature.isArrow ? `(a) => ${body}` : `function (a) ${body}`;
  if (dice.percent(75)) return statement`${annotation} ${keyword} ${name} = ${code}${END}`;
  // The annotation does not speak of a second function in the same statement.
  const other = `loud${dice.serial()}`;
  const declaration = `${annotation} ${keyword} ${name} = ${code}, ${other} = function (a) { log(a); }`;
  return statement`${declaration}${END}${BREAK}${other}(1)${END}${BREAK}${other}(2)${END}`;
}

// `define` gives it the value that it has anyway.
function writeDefined(at, binding) {
  binding.owed += 1;
  return statement`${`/** @define */ ${binding.keyword} STAGE = process.env.MODE`}${END}`;
}

// Its marker lets it run later, so its value must not depend on when.
function writeMarkedData({ dice }, { keyword, name }) {
  return statement`/* @__INLINE__ */ ${keyword} ${name} = ${dice.pick(["box(1)", "[1, 2]", "{ p: 1 }"])}${END}`;
}

function writeConstant(at, binding) {
  binding.owed += at.dice.between(0, 2);
  return initialise(at, binding, constant(at));
}

function writeVariable(at, binding) {
  if (binding.isWritten && at.dice.percent(25)) return statement`${binding.keyword} ${binding.name}${END}`;
  const isPure = binding.type === "value" && at.dice.percent(10);
  return initialise(at, binding, isPure ? pureCall(at) : expression(at, binding.type));
}

function writeAlias(at, binding) {
  // A `var` in a block may share its variable with a plain value, so it cannot be trusted to hold anything else.
  const keepsType = binding.keyword !== "var" || at.scope.isFunction;
  const originals = visible(at, (other) => other.ready && (keepsType || other.type === "value"));
  if (originals.length === 0) return writeConstant(at, binding);
  const { name, type, signature } = use(at, originals);
  const made = initialise(at, binding, name);
  Object.assign(binding, { type, signature });
  return made;
}

function writePattern(at, { keyword, name }) {
  const target = at.dice.percent(50) ? name : text`${name} = ${item(expression(at))}`;
  return at.dice.percent(50)
    ? statement`${keyword} { q: ${target} } = ${item(expression(at, "object"))}${END}`
    : statement`${keyword} [${target}] = ${item(expression(at, "list"))}${END}`;
}

function writeClass(at, binding) {
  // Its members may mention it, and some of them run before it is set.
  const inside = { ...at, ownClass: binding.name };
  if (binding.keyword === "class") return statement`class ${binding.name} ${classTail(inside)}`;
  return initialise(at, binding, classExpression(inside));
}
