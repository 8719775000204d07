// A whole program, with the way it is laid out, rewritten and run.
import { DEFINED } from "../sandbox/host.js";
import { enterFunction, visible } from "./scope.js";
import { statementList } from "./statements.js";
import { braces, END, lines, statement } from "./tree.js";

export function generateProgram(dice) {
  const sourceType = dice.pick(["module", "module", "commonjs", "commonjs", "script"]);
  const isModule = sourceType === "module";
  const hasDirective = !isModule && dice.percent(25);
  // A script does not say how it will be run: it may end up behind another file's directive.
  const runsStrict = sourceType === "script" && dice.percent(20);
  const at = {
    dice,
    budget: { left: dice.pick([10, 20, 30, 50, 80]) },
    depth: 0,
    scope: { parent: null, bindings: new Map(), isFunction: true },
    labels: [],
    modern: isModule || dice.percent(60),
    strict: isModule || hasDirective || runsStrict,
    noise: dice.pick([0, 0, 4, 15]),
    canAwait: isModule && dice.percent(15),
    hasThis: dice.percent(10),
    patchesBuiltIns: dice.percent(20),
    // These two pin all that they can see, so few programs have them.
    usesEval: dice.percent(3),
    usesWith: dice.percent(6),
  };
  const body = { module: moduleBody, commonjs: commonjsBody, script: scriptBody }[sourceType](at);
  return {
    tree: hasDirective ? lines([statement`"use strict"${END}`, body]) : body,
    layout: {
      semicolons: dice.percent(70),
      oneLine: dice.percent(10),
      isTight: dice.percent(15),
      indent: dice.pick(["  ", "  ", "\t"]),
      newline: dice.percent(5) ? "\r\n" : "\n",
    },
    runsStrict,
    options: {
      sourceType,
      ...(dice.percent(50) && { define: DEFINED }),
      ...(dice.percent(70) && { comment: "macro", label: "macro" }),
      ...(dice.percent(30) && { prefix: dice.pick(["fast_", "fast_", false]) }),
      ...(dice.percent(20) && { keepNames: false }),
      ...(dice.percent(3) && { remove: false }),
      ...(dice.percent(2) && { markedOnly: true }),
      ...(dice.percent(5) && { sourceMap: true }),
      ...(dice.percent(15) && { isChunk: true }),
    },
  };
}

const SIZE = 3;

function moduleBody(at) {
  const { dice } = at;
  const decorate = (node, binding) => (dice.percent(8) && !binding.isVouched ? statement`export ${node}` : node);
  const spell = (name) => dice.pick([`export { ${name} as shown }`, `export default ${name}`]);
  return statementList(at, { size: SIZE, decorate, ending: () => exportOne(at, spell) });
}

function commonjsBody(at) {
  const spell = (name) => `${at.dice.pick(["exports.shown", "module.exports"])} = ${name}`;
  return statementList(at, { size: SIZE, ending: () => exportOne(at, spell) });
}

function exportOne(at, spell) {
  const bindings = visible(at, (binding) => binding.ready);
  return bindings.length > 0 && at.dice.percent(15) ? [statement`${spell(at.dice.pick(bindings).name)}${END}`] : [];
}

// The top level of a script is public and stays, so most scripts keep their code in a wrapper.
function scriptBody(at) {
  if (at.dice.percent(45)) return statementList(at, { size: SIZE });
  const inner = { ...enterFunction(at, { returns: "value" }), depth: 0 };
  return lines([statement`(function () ${braces(statementList(inner, { size: SIZE }))})()${END}`]);
}
