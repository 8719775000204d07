// A few functions that pass small constants around in flags, parameters and reused locals. Much of their code never runs,
// and which part depends on the order of assignments, branches and jumps.
import { braces, BREAK, commas, END, evaluate, guarded, item, lines, logged, loose, operand } from "./tree.js";
import { operation, primary, statement, text, tight } from "./tree.js";

const CONSTANTS = [
  "0",
  "0",
  "1",
  "1",
  "2",
  "3",
  "4",
  "-2",
  "true",
  "false",
  "false",
  "null",
  "void 0",
  '""',
  '"a"',
  "-0",
  "0 / 0",
];
const OPERATORS = ["===", "===", "!==", "==", "!=", "<", "+", "&", "&", "|", "|"];

export function functionsWithFlags({ dice, modern }) {
  const id = dice.serial();
  const flags = dice.several(1, 3, (index) => `flag${id}_${index}`);
  const functions = dice.several(1, 4, (index) => `step${id}_${index}`);
  const top = { dice, modern, functions, fuel: `fuel${id}`, variables: flags, labels: [], depth: 0 };
  const declarations = flags.map((name) => declaration(top, name));
  const calls = dice.several(1, 3, () => guarded(logged(call(top))));
  const parts = [...declarations, ...functions.map((name) => definition(top, name)), ...calls, guarded(steps(top))];
  if (dice.percent(15)) parts.push(...parts.splice(dice.between(0, flags.length + functions.length - 1), 1));
  if (dice.percent(20)) parts.push(statement`later(function () ${braces(guarded(steps(top)))})${END}`);
  return statement`(function () ${braces(lines([`var ${top.fuel} = 12;`, ...parts]))})()${END}`;
}

function declaration(at, name) {
  const keyword = at.modern && at.dice.percent(50) ? "let" : "var";
  return statement`${keyword} ${name}${at.dice.percent(75) ? text` = ${constant(at)}` : ""}${END}`;
}

function definition(outer, name) {
  const { dice, modern, fuel } = outer;
  const [parameters, locals] = [["p", "q"].slice(dice.between(0, 2)), ["u", "v"].slice(dice.between(0, 2))];
  const at = { ...outer, variables: [...outer.variables, ...parameters, ...locals, ...locals], canReturn: true };
  const list = parameters.map((each) => (modern && dice.percent(20) ? text`${each} = ${item(value(outer))}` : each));
  const body = lines([
    // It ends any recursion, and adds no result.
    `if (${fuel}-- < 0) throw 0;`,
    ...locals.map((each) => declaration(at, each)),
    steps(at),
    ...locals.map((each) => logged(primary`${each}`)),
    ...(dice.percent(60) ? [statement`return ${value(at)}${END}`] : []),
  ]);
  const code = text`(${commas(list)}) ${braces(body)}`;
  return dice.percent(75) ? statement`function ${name}${code}` : statement`var ${name} = function ${code}${END}`;
}

const constant = ({ dice }) => operation`${dice.pick(CONSTANTS)}`;
const variable = ({ dice, variables }) => primary`${dice.pick(variables)}`;

function call(at) {
  const { dice } = at;
  const name = dice.pick(at.functions);
  const args = dice.several(0, 2, () => item(value(at)));
  return dice.choose(
    [20, () => primary`${name}(${commas(args)})`],
    [2, () => primary`${name}.call(${commas(["null", ...args])})`],
    [1, () => primary`${name}.apply(null, [${commas(args)}])`],
    [at.modern && 1, () => primary`${name}(...[${commas(args)}].reverse())`],
  );
}

function value(outer) {
  const at = { ...outer, depth: outer.depth + 1 };
  const { dice, modern } = at;
  const nests = at.depth < dice.between(1, 6);
  const inner = () => tight(value(at));
  const assignment = dice.pick(modern ? ["=", "=", "=", "+=", "||=", "&&=", "??="] : ["=", "=", "=", "|="]);
  return dice.choose(
    [6, () => constant(at)],
    [8, () => variable(at)],
    [2, () => primary`turn(${dice.between(1, 2)})`],
    [nests && 5, () => operation`${variable(at)} ${dice.pick(OPERATORS)} ${inner()}`],
    [nests && 4, () => operation`${inner()} ${dice.pick(modern ? ["&&", "||", "??"] : ["&&", "||"])} ${inner()}`],
    [nests && 2, () => operation`${dice.pick(["!", "!", "typeof ", "- "])}${inner()}`],
    [nests && 2, () => loose`${inner()} ? ${item(value(at))} : ${item(value(at))}`],
    [nests && 3, () => loose`${variable(at)} ${assignment} ${item(value(at))}`],
    [nests && 3, () => call(at)],
    [nests && 1, () => primary`{}`],
    [nests && 1, () => primary`(function () { return ${value(at)}; })()`],
    [nests && 1, () => primary`${variable(at)}[${value(at)}]`],
    [nests && modern && 1, () => primary`${variable(at)}?.[${value(at)}]`],
  );
}

function steps(outer) {
  const at = { ...outer, depth: outer.depth + 1 };
  return lines(at.dice.several(1, at.depth === 1 ? 4 : 2, () => step(at)));
}

function step(at) {
  const { dice, labels } = at;
  const nests = at.depth < dice.between(2, 4);
  const block = (inner = at) => braces(steps(inner));
  const canJump = at.canReturn || at.canBreak || labels.length > 0;
  return dice.choose(
    [5, () => logged(value(at))],
    [6, () => statement`${variable(at)} = ${item(dice.percent(70) ? constant(at) : value(at))}${END}`],
    [2, () => evaluate(call(at))],
    [canJump && 3, () => statement`if (${value(at)}) ${jump(at)}`],
    [canJump && 1, () => jump(at)],
    [at.modern && 1, () => statement`;[${variable(at)} = ${item(value(at))}] = [${item(value(at))}]${END}`],
    [nests && 4, () => statement`if (${value(at)}) ${block()}${dice.percent(50) ? text` else ${block()}` : ""}`],
    [nests && 3, () => switchStatement(at)],
    [nests && 3, () => labelled(at, true, loop)],
    [nests && 1, () => labelled(at, false, block)],
    [nests && 2, () => statement`try ${block()} catch (e) ${block()}`],
    [
      nests && 2,
      () => statement`try ${block()}${dice.percent(30) ? text` catch (e) ${block()}` : ""} finally ${block()}`,
    ],
  );
}

function jump(at) {
  const { dice, labels } = at;
  const loops = labels.filter(({ isLoop }) => isLoop);
  return dice.choose(
    [at.canReturn && 3, () => statement`return ${value(at)}${END}`],
    [at.canBreak && 3, () => statement`break${END}`],
    [labels.length > 0 && 3, () => statement`break ${dice.pick(labels).name}${END}`],
    [loops.length > 0 && 3, () => statement`continue ${dice.percent(50) ? dice.pick(loops).name : ""}${END}`],
    [1, () => statement`throw ${value(at)}${END}`],
  );
}

function labelled(at, isLoop, make) {
  const name = `l${at.dice.serial()}`;
  return statement`${name}: ${make({ ...at, labels: [...at.labels, { name, isLoop }] })}`;
}

function loop(at) {
  const { dice, fuel } = at;
  const body = braces(steps({ ...at, canBreak: true }));
  const test = () => text`${operand(tight(value(at)))} && ${fuel}-- > 0`;
  return dice.choose(
    [2, () => statement`while (${test()}) ${body}`],
    [2, () => statement`do ${body} while (${test()});`],
    [2, () => statement`for (; ${test()}; ${value(at)}) ${body}`],
    [2, () => statement`for (var key in "ab") ${body}`],
  );
}

function switchStatement(at) {
  const { dice } = at;
  const inner = { ...at, canBreak: true };
  const labels = dice.several(1, 4, () => text`case ${dice.percent(90) ? constant(at) : value(at)}:`);
  if (dice.percent(50)) labels.splice(dice.between(0, labels.length), 0, "default:");
  const cases = labels.map((label) => {
    return dice.percent(25)
      ? label
      : text`${label} ${steps(inner)}${dice.percent(60) ? text`${BREAK}break${END}` : ""}`;
  });
  return statement`switch (${dice.percent(70) ? variable(at) : value(at)}) ${braces(lines(cases))}`;
}
