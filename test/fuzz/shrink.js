// The smaller programs to try in place of one that fails.
import { plainLayout, print } from "./generator/print.js";
import { BREAK, evaluate, logged, primary } from "./generator/tree.js";

/**
 * Yields `{ program, position }`. Given the position of the last success, the search goes on from there and wraps
 * around, instead of trying again all that has just been refused.
 */
export function* smallerPrograms(program, resumeAt = 0) {
  const places = [...placesIn(program.tree, (tree) => tree)];
  for (let step = 0; step < places.length; step++) {
    const position = (resumeAt + step) % places.length;
    const { node, rebuild } = places[position];
    const size = print(node).length;
    for (const replacement of replacementsFor(node)) {
      if (print(replacement).length < size) yield { program: { ...program, tree: rebuild(replacement) }, position };
    }
  }
  for (const simpler of simplerSettings(program)) yield { program: simpler, position: 0 };
}

function* simplerSettings(program) {
  for (const [key, value] of Object.entries(plainLayout)) {
    if (program.layout[key] !== value) yield { ...program, layout: { ...program.layout, [key]: value } };
  }
  for (const key of Object.keys(program.options).filter((key) => key !== "sourceType")) {
    const options = { ...program.options };
    delete options[key];
    yield { ...program, options };
  }
  if (program.runsStrict) yield { ...program, runsStrict: false };
}

/** Each node, outermost first, with a function that gives the whole tree with another node in its place. */
function* placesIn(node, rebuild) {
  if (typeof node !== "object") return;
  yield { node, rebuild };
  for (const [index, part] of node.parts.entries()) {
    yield* placesIn(part, (replacement) => rebuild({ ...node, parts: node.parts.with(index, replacement) }));
  }
}

function* replacementsFor(node) {
  if (node.kind === "list") {
    for (const index of node.parts.keys()) yield { ...node, parts: node.parts.toSpliced(index, 1) };
    // Unwrap: the statements of a block or body take the place of what held them.
    for (const [index, part] of isStatementList(node) ? node.parts.entries() : []) {
      for (const inner of nearest(part, isStatementList)) {
        yield { ...node, parts: node.parts.toSpliced(index, 1, ...inner.parts) };
      }
    }
  } else if (node.kind === "statement") {
    yield* nearest(node, ({ kind }) => kind === "statement");
    for (const inner of nearest(node, isExpression)) yield* [evaluate(inner), logged(inner)];
  } else if (node.kind === "expression") {
    yield primary`0`;
    yield* nearest(node, isExpression);
    yield* [primary`log`, primary`[]`, primary`log(1)`, primary`spy(1)`];
  }
}

const isExpression = ({ kind }) => kind === "expression";
const isStatementList = ({ separator }) => separator === BREAK;

function nearest(node, test) {
  const children = node.parts?.filter((part) => typeof part === "object") ?? [];
  return children.flatMap((child) => (test(child) ? [child] : nearest(child, test)));
}
