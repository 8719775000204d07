// Statements, and lists of them in which each declaration gets the uses that were planned for it.
import { useOf, wrapperCall } from "./calls.js";
import { planDeclaration, writeDeclaration } from "./declarations.js";
import { around, condition, expression, writableVariables } from "./expressions.js";
import { functionsWithFlags } from "./flags.js";
import { callbackSignature, functionDeclaration, functionExpression, PLAIN_FUNCTION } from "./functions.js";
import { literal } from "./literals.js";
import { loop } from "./loops.js";
import { objectWithUses } from "./members.js";
import { declare, deeper, enterBlock, isSpent, visible } from "./scope.js";
import { sharedSignature } from "./signatures.js";
import { braces, BREAK, END, evaluate, guarded, item, lines, logged, primary, statement, text } from "./tree.js";

/**
 * Fills the scope that `at` has just entered. `ending` gives the last statements, and `decorate` may change a
 * declaration. In a `switch` any declaration can be jumped over, so `isSkippable` lists vouch for nothing.
 */
export function statementList(at, { size, ending = () => [], decorate = (node) => node, isSkippable = false }) {
  const { dice } = at;
  const hasEarlyUse = dice.percent(10);
  const planned = dice.several(at.depth === 0 ? 1 : 0, size, () => planDeclaration(at, !hasEarlyUse && !isSkippable));
  const entries = [];
  const add = (node) => entries.push({ node });

  for (const binding of planned) {
    if (dice.percent(20)) add(anyStatement(at));
    entries.push({ node: decorate(writeDeclaration(at, binding), binding), binding });
    if (binding.owed > 0 && dice.percent(25)) add(payUse(at, binding));
  }
  dice.several(planned.length === 0 ? 1 : 0, size, () => add(anyStatement(at)));
  for (const binding of at.scope.bindings.values()) {
    while (binding.ready && binding.owed > 0) add(payUse(at, binding));
  }
  if (hasEarlyUse) moveOneEarlier(dice, entries);
  ending(at).forEach(add);
  for (const entry of entries.filter(({ binding }) => binding?.isHoisted && dice.percent(40))) {
    entries.splice(entries.indexOf(entry), 1);
    entries.splice(dice.pick([0, entries.length]), 0, entry);
  }
  return lines(entries.map(({ node }) => (dice.percent(at.noise) ? withComment(dice, node) : node)));
}

// This is where temporal dead zones and reads of a hoisted `var` come from.
function moveOneEarlier(dice, entries) {
  const from = entries.findLastIndex(({ binding }) => !binding);
  if (from < 0) return;
  const [{ node }] = entries.splice(from, 1);
  entries.splice(dice.between(0, from), 0, { node: guarded(node) });
}

function withComment(dice, node) {
  return dice.choose(
    [2, () => statement`// note\n${node}`],
    [2, () => statement`${node} // note\n`],
    [1, () => statement`/**${BREAK} * Note.${BREAK} */${BREAK}${node}`],
    [2, () => statement`/*! licence ${dice.serial()} */${BREAK}${node}`],
    [1, () => statement`/** @license licence ${dice.serial()} */ ${node}`],
  );
}

function payUse(at, binding) {
  binding.owed--;
  const inner = deeper(at);
  const core = useOf(inner, binding);
  return holding(inner, at.dice.percent(35) ? around(inner, core) : core);
}

/** A statement with `core` in one of the places that an expression can have. */
function holding(at, core) {
  const { dice } = at;
  const writable = writableVariables(at);
  const keyword = at.modern ? dice.pick(["const", "let", "var"]) : "var";
  const name = `t${dice.serial()}`;
  const canNest = !isSpent(at);
  return dice.choose(
    [10, () => logged(core)],
    [8, () => evaluate(core)],
    [4, () => statement`${keyword} ${name} = ${item(core)}${END}${BREAK}log(${name})${END}`],
    [writable.length > 0 && 4, () => statement`${dice.pick(writable).name} = ${item(core)}${END}`],
    [at.returns === "value" && 3, () => statement`if (${condition(at)}) return ${core}${END}`],
    [2, () => statement`if (${core}) ${substatement(at)}`],
    [2, () => statement`if (${condition(at)}) ${evaluate(core)}${BREAK}else ${substatement(at)}`],
    [1, () => statement`if (turn(1)) log(0)${END}${BREAK}else if (${core}) ${substatement(at)}`],
    [2, () => statement`for (var ${name} = 0; ${name} < 2; ${name}++) ${logged(core)}`],
    [canNest && 3, () => loop(at, core)],
    [1, () => statement`switch (${expression(at)}) { case 1: log(1); case ${core}: log(2); }`],
    [1, () => statement`switch (${core}) { case 1: log(1); break; default: log(2); }`],
    [1, () => guarded(statement`throw ${core}${END}`)],
    [1, () => statement`try ${braces(logged(core))} finally ${block(at)}`],
  );
}

function anyStatement(outer) {
  const at = deeper(outer);
  const { dice } = at;
  const canNest = !isSpent(at);
  const canJump = at.returns || at.canBreak || at.labels.length > 0;
  const functions = visible(at, (binding) => binding.ready && binding.type === "function" && !binding.isVouched);
  const redeclarable = [...at.scope.bindings.values()].filter((binding) => canRedeclare(at, binding));
  return dice.choose(
    [10, () => holding(at, expression(at))],
    [canJump && 8, () => statement`if (${condition(at)}) ${jump(at)}`],
    [at.returns && 2, () => statement`if (${condition(at)}) ${jump(at)}${BREAK}else ${jump(at)}`],
    [2, () => evaluate(primary`later(${item(expression(at, "callback"))})`)],
    [
      at.modern && 1,
      () => evaluate(primary`Promise.resolve().then(${item(expression(at, "callback"))}).then(log, log)`),
    ],
    [functions.length > 0 && 1, () => tamperWith(at, dice.pick(functions))],
    [redeclarable.length > 0 && 1, () => redeclaration(at, dice.pick(redeclarable))],
    [canNest && 4, () => evaluate(wrapperCall(at))],
    [canNest && 4, () => objectWithUses(at)],
    [canNest && 3, () => sharedSignature(at)],
    [canNest && 4, () => functionsWithFlags(at)],
    [canNest && 3, () => statement`if (${condition(at)}) ${substatement(at)}`],
    [canNest && 3, () => statement`if (${condition(at)}) ${substatement(at)}${BREAK}else ${substatement(at)}`],
    [canNest && 4, () => loop(at)],
    [canNest && 4, () => tryStatement(at)],
    [canNest && 2, () => switchStatement(at)],
    [canNest && 1, () => block(at)],
    [canNest && 1, () => labelled(at, false, block)],
    [canNest && 1, () => escapingDeclaration(at)],
    [at.usesWith && !at.strict && 8, () => withStatement(at)],
  );
}

export function block(at) {
  const ending = (inner) => (inner.returns && inner.dice.percent(15) ? [returnStatement(inner)] : []);
  return statement`${braces(statementList(enterBlock(at), { size: isSpent(at) ? 1 : 2, ending }))}`;
}

/** The body of an `if` or a loop, with or without braces. */
export function substatement(at) {
  return at.dice.choose(
    [isSpent(at) ? 1 : 8, () => block(at)],
    [2, () => evaluate(expression(at))],
    [2, () => logged(expression(at))],
    [1, () => statement`if (${condition(at)}) ${evaluate(expression(at))}`],
  );
}

export function returnStatement(at) {
  if (at.returns === "value" && at.dice.percent(8)) return statement`return${END}`;
  return statement`return ${expression(at, at.returns)}${END}`;
}

function jump(at) {
  const loops = at.labels.filter(({ isLoop }) => isLoop);
  return at.dice.choose(
    [at.returns && 6, () => returnStatement(at)],
    [at.canBreak && 2, () => statement`break${END}`],
    [at.canContinue && 2, () => statement`continue${END}`],
    [at.labels.length > 0 && 4, () => statement`break ${at.dice.pick(at.labels).name}${END}`],
    [loops.length > 0 && 4, () => statement`continue ${at.dice.pick(loops).name}${END}`],
    [at.isGuarded && 1, () => statement`throw ${expression(at)}${END}`],
  );
}

export function labelled(at, isLoop, make) {
  const name = at.dice.pick(["a", "f", "g", "done", "macro"]);
  if (at.labels.some((label) => label.name === name)) return make(at);
  return statement`${name}: ${make({ ...at, labels: [...at.labels, { name, isLoop }] })}`;
}

function tryStatement(at) {
  const { dice } = at;
  if (dice.percent(25)) return statement`try ${block(at)} finally ${block(at)}`;
  const tried = block({ ...at, isGuarded: true });
  const handler = enterBlock(at);
  const { name } = declare(handler, { type: "value", ready: true, isWritten: true });
  const caught = braces(lines([logged(name), substatement(handler)]));
  return statement`try ${tried} catch (${name}) ${caught}${dice.percent(30) ? text` finally ${block(at)}` : ""}`;
}

// The cases share a scope, so a jump to one may skip a declaration that it uses.
function switchStatement(at) {
  const { dice } = at;
  const subject = dice.choose(
    [5, () => primary`+turn(${dice.between(1, 2)})`],
    [3, () => expression(at)],
    [2, () => primary`${dice.between(0, 2)}`],
  );
  const inner = { ...enterBlock(at), canBreak: true };
  const { parts } = statementList(inner, { size: 2, isSkippable: true });
  const labels = ["case 0:", "default:", text`case ${literal(at)}:`].filter(() => dice.percent(60));
  for (const label of labels) {
    parts.splice(dice.between(0, parts.length), 0, dice.percent(40) ? text`break${END}${BREAK}${label}` : label);
  }
  return guarded(statement`switch (${subject}) ${braces(text`case 1:${BREAK}${lines(parts)}`)}`);
}

// A name that is declared in a branch and used behind it: by `var`, or by the sloppy rules for block functions.
function escapingDeclaration(at) {
  const { dice } = at;
  const name = dice.percent(70) ? `e${dice.serial()}` : "escaped";
  const declaration = () => functionDeclaration(at, name, callbackSignature(at, PLAIN_FUNCTION));
  const branch = dice.choose(
    [3, () => braces(statement`var ${name} = ${item(functionExpression(at, callbackSignature(at)))}${END}`)],
    [2, () => braces(statement`var ${name} = ${item(literal(at))}${END}`)],
    [3, () => braces(declaration())],
    [!at.strict && 1, declaration],
  );
  const use = guarded(logged(primary`${name}${dice.pick(["", "()", "(1)"])}`));
  return statement`if (${condition(at)}) ${branch}${BREAK}${use}`;
}

function canRedeclare({ scope }, { ready, isVouched, isHoisted, keyword, type }) {
  if (!scope.isFunction || !ready || isVouched) return false;
  return isHoisted ? scope.parent !== null : keyword === "var" && type === "value";
}

// A second `var` for a variable or parameter; or a second function, which wins at once or when its block runs.
function redeclaration(at, { name, isHoisted, signature }) {
  const { dice } = at;
  if (!isHoisted) return statement`var ${name}${dice.percent(50) ? text` = ${item(expression(at))}` : ""}${END}`;
  // It sees nothing but the globals: it may run before anything else is set, and must not call itself.
  const alone = { ...at, scope: { parent: null, bindings: new Map(), isFunction: true } };
  const declaration = statement`${functionDeclaration(alone, name, signature)}`;
  return dice.percent(50) ? declaration : statement`if (${condition(at)}) ${braces(declaration)}`;
}

function tamperWith(at, { name, signature }) {
  return at.dice.choose(
    [3, () => statement`${name}.p = ${item(expression(at))}${END}`],
    [1, () => guarded(statement`${name}.${at.dice.pick(["name", "constructor", "prototype"])} = Box${END}`)],
    [1, () => statement`${name}.call = log${END}`],
    [2, () => guarded(statement`${name} = ${item(functionExpression(at, signature))}${END}`)],
  );
}

function withStatement(at) {
  const names = visible(at, (binding) => !binding.isVouched && !binding.isCounter).map(({ name }) => name);
  const shadowed = at.dice.pick([...names, "undefined"]);
  return guarded(statement`with ({ ${shadowed}: spy(${at.dice.serial()}).m }) ${block(at)}`);
}
