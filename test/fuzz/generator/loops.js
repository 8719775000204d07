// Loops. Each ends after a few rounds: by a counter that nothing else writes, a short list, or `turn`.
import { expression } from "./expressions.js";
import { declare, enterBlock } from "./scope.js";
import { block, labelled, substatement } from "./statements.js";
import { item, statement, tight } from "./tree.js";

/** A loop, with `core` in its head if one is given. */
export function loop(outer, core) {
  const make = (at) => bareLoop(at, core);
  return outer.dice.percent(20) ? labelled(outer, true, make) : make(outer);
}

function bareLoop(outer, given) {
  const { dice, modern } = outer;
  const at = { ...enterBlock(outer), canBreak: true, canContinue: true };
  if (!given && modern && dice.percent(35)) return overList(at, at.canAwait && dice.percent(50) ? " await" : "");
  const core = given ?? expression(outer);
  // `core` was made outside the loop, so the loop's own variable must not hide a name in it.
  const variable = (properties) =>
    declare(at, { name: `i${dice.serial()}`, type: "value", ready: true, owed: 1, ...properties }).name;
  const keyword = modern ? dice.pick(["let", "let", "var"]) : "var";
  const turn = `turn(${2 + dice.serial()})`;
  const counted = (make) => make(variable({ isCounter: true }));
  const body = () => substatement(at);
  return dice.choose(
    [2, () => counted((i) => statement`for (${keyword} ${i} = 0, n${i} = ${item(core)}; ${i} < 2; ${i}++) ${body()}`)],
    [2, () => counted((i) => statement`for (${keyword} ${i} = 0; ${item(core)}, ${i} < 2; ${i}++) ${body()}`)],
    [2, () => counted((i) => statement`for (${keyword} ${i} = 0; ${i} < 2; ${i}++, ${item(core)}) ${body()}`)],
    [1, () => counted((i) => closureInHead(at, keyword, i, core))],
    [modern && 1, () => lateReader(at, turn, core)],
    [1, () => statement`for (${item(core)}; ${turn}; ) ${body()}`],
    [1, () => counted((i) => statement`for (${keyword} ${i} = ${item(core)}; false; ${i}++) ${body()}`)],
    [2, () => statement`while (${turn} && ${tight(core)}) ${body()}`],
    [1, () => statement`while (${tight(core)} && ${turn}) ${body()}`],
    [1, () => statement`do ${block(at)} while (${item(core)}, ${turn});`],
    [1, () => statement`for (${keyword} ${variable()} in { p: ${item(core)}, q: 1 }) ${body()}`],
    [modern && 2, () => statement`for (const ${variable()} of [${item(core)}, 2]) ${body()}`],
  );
}

// With `let`, the closure keeps the counter from before the first round.
function closureInHead({ dice }, keyword, counter, core) {
  const read = `read${dice.serial()}`;
  const head = `${keyword} ${counter} = 0, ${read} = function () { return ${counter}; }; ${counter} < 2; ${counter}++`;
  return statement`for (${head}) log(${read}(), ${item(core)});`;
}

// The reader starts in one round and goes on after the last.
function lateReader({ dice }, turn, core) {
  const name = `v${dice.serial()}`;
  const reader = `watch((async () => { await 0; return ${name}; })());`;
  return statement`while (${turn}) { ${dice.pick(["var", "const"])} ${name} = [${item(core)}]; ${reader} }`;
}

function overList(at, modifier) {
  // Declared first: the list is evaluated where the variable already hides its name.
  const binding = declare(at, { type: "value", keyword: "let", isWritten: true, owed: 1 });
  const list = item(expression(at, "list"));
  binding.ready = true;
  return statement`for${modifier} (let ${binding.name} of ${list}) ${substatement(at)}`;
}
