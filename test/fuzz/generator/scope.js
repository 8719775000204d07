// What the generator knows at a point in the program, passed around as `at`.
//
// A scope picks all of its names before any code in it is made, so a name resolves here as it will at run time.
// A binding has a `type`, which keeps most programs from throwing:
//   value     anything             object    has `p`, `q` and a method `m`
//   list      is iterable          callback  can be called with any arguments
//   function  has a `signature`    class     has instances that are objects
// It is `ready` once its declaration is behind us, and `owed` counts the uses it has yet to get.

// Few, so that they clash; some are what a renamer would come up with.
const VALUE_NAMES = ["a", "a", "b", "b", "c", "c", "d", "x", "p", "a$1", "result"];
const FUNCTION_NAMES = ["f", "f", "g", "g", "h", "k", "m", "f$1"];
const SPECIAL_NAMES = ["undefined", "NaN", "Infinity", "DEBUG"];

export function enterBlock(at) {
  return { ...at, depth: at.depth + 1, scope: { parent: at.scope, bindings: new Map(), isFunction: false } };
}

/** Enters code with its own `var`s and jumps: a function, a field's initialiser or a static block. */
export function enterFunction(at, abilities) {
  return {
    ...at,
    depth: at.depth + 1,
    scope: { parent: at.scope, bindings: new Map(), isFunction: true },
    returns: null,
    canAwait: false,
    canYield: false,
    canBreak: false,
    canContinue: false,
    labels: [],
    ...abilities,
  };
}

export function deeper(at) {
  at.budget.left--;
  return { ...at, depth: at.depth + 1 };
}

/** Whether to stop nesting. */
export function isSpent(at) {
  return at.budget.left <= 0 || at.depth > at.dice.between(3, 12);
}

export function declare(at, properties) {
  const binding = { ready: false, owed: 0, ...properties };
  binding.name ??= freeName(at, binding);
  at.scope.bindings.set(binding.name, binding);
  return binding;
}

function freeName(at, binding) {
  const { dice, scope } = at;
  const isCallable = ["function", "callback", "class"].includes(binding.type);
  const pool = isCallable === dice.percent(90) ? FUNCTION_NAMES : VALUE_NAMES;
  const name = dice.pick(scope.parent && binding.type === "value" && dice.percent(2) ? SPECIAL_NAMES : pool);
  const isFree = !scope.bindings.has(name) && (binding.keyword !== "var" || canHoist(scope, name, binding.type));
  return isFree ? name : `${name}${dice.serial()}`;
}

// A `var` in a block may not pass a `let` of its name, and should not replace something that others will call.
function canHoist(scope, name, type) {
  if (scope.isFunction) return true;
  for (let isLocal = true; scope; isLocal &&= !scope.isFunction, scope = scope.parent) {
    const other = scope.bindings.get(name);
    if (!other) continue;
    if (type !== "value" || other.type !== "value" || other.isCounter) return false;
    if (isLocal && other.keyword !== "var") return false;
  }
  return true;
}

/** The bindings that can be named here and pass `test`. */
export function visible(at, test) {
  const found = new Map();
  for (let scope = at.scope; scope; scope = scope.parent) {
    for (const [name, binding] of scope.bindings) if (!found.has(name)) found.set(name, binding);
  }
  return [...found.values()].filter(test);
}

export function hidesGlobal(at) {
  return visible(at, ({ name }) => SPECIAL_NAMES.includes(name) || name === "STAGE").length > 0;
}

/** Picks a binding, with a liking for near ones and those that are owed a use, and counts the use. */
export function use(at, bindings) {
  const owed = bindings.filter((binding) => binding.owed > 0);
  const choices = owed.length > 0 && at.dice.percent(70) ? owed : bindings;
  const binding = at.dice.pick(at.dice.percent(50) ? choices.slice(0, 3) : choices);
  binding.owed--;
  return binding;
}
