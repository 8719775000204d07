// Holds a rewriter to its promises on one program.
import { parse } from "acorn";
import { chooseLetters } from "../../dist/letters/choose.js";
import { watchTrees } from "../verifier/verifier.js";
import { print } from "./generator/print.js";
import { observe } from "./sandbox/observe.js";

// An original that is slow is only skipped. A rewrite gets long enough that a busy machine cannot fail it.
const ORIGINAL_TIMEOUT = 200;
const REWRITE_TIMEOUT = 3000;
const OLD_EDITIONS = [5, 2015, 2019];

/**
 * Gives the `outcome` of the original, the `rewrites` that changed it, and the first `failure` if there is one.
 * A program whose outcome is "invalid" or "runaway" proves nothing, and is not rewritten.
 */
export function checkProgram(inline, program) {
  const source = print(program.tree, program.layout);
  const { sourceType, keepNames } = program.options;
  const settings = { sourceType, runsStrict: program.runsStrict, showsNames: keepNames !== false };
  const before = run(source, { ...settings, timeout: ORIGINAL_TIMEOUT });
  const verdict = { outcome: before.outcome, rewrites: [] };
  if (before.outcome === "invalid" || before.outcome === "runaway") return verdict;

  let checkedCode = source;
  for (const all of [false, true]) {
    const options = { ...program.options, all };
    const fail = (problem, output) => ({
      ...verdict,
      failure: { ...problem, source, output, options, runsStrict: program.runsStrict },
    });
    const first = rewrite(inline, source, options);
    if (first.problem) return fail(first.problem, first.code);
    if (first.code === source) continue;
    verdict.rewrites.push({ all, forms: first.inlined.map(({ form }) => form) });

    const problem =
      (first.code !== checkedCode && compare({ source, before, code: first.code, settings })) ||
      secondRunProblem(inline, first.code, options);
    if (problem) return fail(problem, first.code);
    checkedCode = first.code;
  }
  if (keepNames === false) {
    const output = chooseLetters(source, "program.js", sourceType);
    const problem = output !== source && compare({ source, before, code: output, settings });
    if (problem)
      return { ...verdict, failure: { ...problem, kind: "letters", source, output, options: program.options } };
  }
  return verdict;
}

function rewrite(inline, source, options) {
  const trees = watchTrees();
  try {
    const result = inline(source, options);
    const [treeFault] = trees.take();
    if (treeFault) return { ...result, problem: { kind: "tree", detail: treeFault } };
    const fallback = result.warnings.find(({ code }) => code === "internal-error");
    return { ...result, problem: fallback && { kind: "fallback", detail: fallback.message } };
  } catch (error) {
    return { problem: { kind: "crash", detail: error.stack.split("\n").slice(0, 6).join("\n") } };
  } finally {
    trees.stop();
  }
}

function run(code, settings) {
  const { tree, error } = tryParse(code, settings.sourceType, "latest");
  return tree ? observe(code, tree, settings) : { outcome: "invalid", events: [String(error)], globals: [] };
}

function tryParse(code, sourceType, ecmaVersion) {
  try {
    return { tree: parse(code, { sourceType, ecmaVersion }) };
  } catch (error) {
    return { error };
  }
}

function compare({ source, before, code, settings }) {
  const after = run(code, { ...settings, publicNames: before.globals, timeout: REWRITE_TIMEOUT });
  if (after.outcome === "invalid") return { kind: "invalid-output", detail: after.events[0] };
  return (
    changedBehaviour(before, after) ??
    changedGlobals(before, after) ??
    newerSyntax(source, code, settings.sourceType) ??
    lostLicence(source, code)
  );
}

function changedBehaviour(before, after) {
  const [expected, actual] = [before, after].map(({ events, outcome }) => [...events, `(${outcome})`]);
  const index = expected.findIndex((event, index) => event !== actual[index]);
  if (index < 0) return undefined;
  return { kind: "behaviour", detail: `event ${index + 1} was: ${expected[index]}\nand is now: ${actual[index]}` };
}

function changedGlobals(before, after) {
  if (before.globals.join() === after.globals.join()) return undefined;
  return { kind: "globals", detail: `the globals were [${before.globals}] and are now [${after.globals}]` };
}

function newerSyntax(source, code, sourceType) {
  const edition = OLD_EDITIONS.find((edition) => isWrittenIn(edition, source, sourceType));
  const error = edition && tryParse(code, sourceType, edition).error;
  return error && { kind: "newer-syntax", detail: `the input is ES${edition}, the output is not: ${error.message}` };
}

// ES5 accepts `let [a] = b` too, but as a store into a variable called `let`.
function isWrittenIn(edition, source, sourceType) {
  const { tree } = tryParse(source, sourceType, edition);
  if (!tree || edition > 5) return Boolean(tree);
  const countLets = (each) => JSON.stringify(each).split('"name":"let"').length;
  return countLets(tree) === countLets(tryParse(source, sourceType, "latest").tree);
}

function lostLicence(source, code) {
  const lost = source.match(/licence \d+ \*\//g)?.find((comment) => !code.includes(comment));
  return lost && { kind: "licence", detail: `the comment that ends in "${lost}" is gone` };
}

function secondRunProblem(inline, code, options) {
  const second = rewrite(inline, code, options);
  if (second.problem) return { ...second.problem, detail: `on a second run: ${second.problem.detail}` };
  return second.code === code ? undefined : { kind: "second-run", detail: `a second run gives:\n${second.code}` };
}
