// Calls in all their spellings, and the other ways to use a function.
import { argumentList, expression } from "./expressions.js";
import { functionExpression, planSignature } from "./functions.js";
import { visible } from "./scope.js";
import { commas, item, loose, operation, primary, text, tight } from "./tree.js";

/** The functions that still need a use, and whose call gives a `type`. */
export function owedFunctions(at, type) {
  const gives = ({ gives }) => type === "value" || gives === type;
  return visible(at, (binding) => binding.ready && binding.owed > 0 && binding.signature && gives(binding.signature));
}

export function call(at, binding) {
  const made = invoke(at, primary`${binding.name}`, binding.signature);
  if (!binding.isVouched || binding.signature.isAsync || !at.dice.percent(20)) return made;
  return loose`/* ${at.dice.pick(["@__INLINE__", "#__INLINE__", "@__NOINLINE__"])} */ ${item(made)}`;
}

/** Any use of a binding, as a value of no particular type. */
export function useOf(at, binding) {
  const { dice, modern } = at;
  const { name, type, signature } = binding;
  if (type === "value") return primary`${name}`;
  if (type === "callback") return primary`${name}(${argumentList(at)})`;
  return dice.choose(
    [signature && 24, () => consume(at, call(at, binding), signature)],
    [type === "class" && 12, () => primary`new ${name}(${argumentList(at)}).m()`],
    [type === "object" && 12, () => primary`${name}${dice.pick([".p", ".m()"])}`],
    [2, () => primary`${name}`],
    [1, () => primary`{ ${modern ? name : `q: ${name}`} }`],
    [1, () => primary`log(${name}).length`],
    [signature?.takesAnything && 3, () => primary`later(${name})`],
    [signature?.isConstructor && 2, () => primary`new ${name}(${commas(argumentsFor(at, signature))})`],
  );
}

// What a call gives back must be used for its code to run.
function consume(at, result, { gives, isGenerator, isAsync }) {
  if (isGenerator) return primary`${isAsync ? "watch" : "log"}(${isAsync ? "" : "..."}${item(result)})`;
  if (gives === "callback") return primary`${tight(result)}(${argumentList(at)})`;
  if (gives === "object") return primary`${tight(result)}${at.dice.pick([".p", ".m()"])}`;
  return result;
}

/** A call of a function that is running already. `again()` is true a few times in a program, which bounds it. */
export function reentrantCall(at, binding) {
  return loose`again() && ${tight(invoke(at, primary`${binding.name}`, binding.signature))}`;
}

/** A function that is called where it stands. */
export function immediateCall(at, type) {
  const signature = planSignature(at, type);
  const callee = functionExpression(at, signature);
  const isBare = !signature.isArrow && at.dice.percent(30);
  return invoke(at, isBare ? callee : primary`(${callee})`, signature);
}

/** An immediate call behind the operator that makes it an expression, or a factory handed to its wrapper. */
export function wrapperCall(at) {
  const { dice } = at;
  if (dice.percent(65)) {
    const made = immediateCall(at, "value");
    return dice.percent(50) ? made : operation`${dice.pick(["!", "void ", "+", "~"])}${tight(made)}`;
  }
  const signature = planSignature(at, "value");
  const run = item(invoke(at, primary`factory`, signature));
  const body = dice.choose(
    [2, () => text`log(${run});`],
    [2, () => text`return ${run};`],
    [1, () => text`typeof root === "object" ? (root.p = ${run}) : log(root);`],
  );
  // The wrapper's own `this`, `arguments`, `await` and `yield` are not those that the arguments were made for.
  const fits = !at.canAwait && !at.canYield && !at.hasSuper && !at.hasPrivate;
  const factory = item(functionExpression(at, signature));
  return primary`(function (root, factory) { ${fits ? body : "return factory;"} })(spy(${dice.serial()}), ${factory})`;
}

/** A call that truly has no effect of its own. It is `loose` so that no longer chain takes over the annotation. */
export function pureCall(at) {
  const annotation = at.dice.pick(["/* @__PURE__ */", "/*#__PURE__*/"]);
  return at.dice.choose(
    [2, () => loose`${annotation} ${at.dice.pick(["box", "new Box"])}(${argumentList(at)})`],
    [1, () => loose`${annotation} (function (a) { var b = [a]; return b; })(${argumentList(at)})`],
  );
}

function invoke(at, callee, signature) {
  const { dice, modern } = at;
  const values = argumentsFor(at, signature);
  const target = tight(callee);
  const receiver = () => (dice.percent(50) ? dice.pick(["null", "void 0", "1"]) : item(expression(at)));
  const made = dice.choose(
    [signature.usesThis ? 4 : 30, () => primary`${target}(${commas(values)})`],
    [3, () => primary`${target}.call(${commas([receiver(), ...values])})`],
    [2, () => primary`${target}.apply(${receiver()}, [${commas(values)}])`],
    [signature.takesAnything && 1, () => primary`${target}.apply(${receiver()}, ${item(expression(at, "list"))})`],
    [modern && 1, () => primary`${target}(${commas([...values, text`...${item(expression(at, "list"))}`])})`],
    [modern && 1, () => primary`${target}(...[${commas(values)}])`],
    [modern && 1, () => loose`${target}?.(${commas(values)})`],
    [modern && signature.takesAnything && 1, () => primary`${target}\`<\${${expression(at)}}>\``],
    [1, () => primary`${dice.pick(["(", "(0, "])}${target})(${commas(values)})`],
  );
  if (!signature.isAsync || signature.isGenerator) return made;
  return at.canAwait && dice.percent(50) ? loose`await ${tight(made)}` : primary`watch(${item(made)})`;
}

function argumentsFor(at, { parameters }) {
  const types = [...parameters];
  if (at.dice.percent(15)) types.push("value");
  else while (types.at(-1) === "value" && at.dice.percent(15)) types.pop();
  return types.map((type) => item(expression(at, type)));
}
