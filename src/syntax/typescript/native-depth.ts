// oxc parses by recursion in native code, where running out of stack ends the process and throws nothing. So a text
// that may be nested very deeply is first tried in a process of its own.
import { createRequire } from "node:module";

/** A depth that even the smallest usual stack holds with ease, and that hand-written code does not reach. */
const SAFE_DEPTH = 1000;
/** The stack of a main thread, and the part of a stack that is taken to be in use by the parser's callers. */
const MAIN_STACK_MB = 8;
const SPARE_STACK_MB = 1;
const STACK_OVERFLOW_ON_WINDOWS = 0xc00000fd;

/** The script of the trial process: it parses its standard input in a thread with a stack of the given size. */
const TRIAL = `
  const [parser, filename, sourceType, stackSizeMb] = process.argv.slice(1);
  const workerData = { parser, filename, sourceType, text: require("node:fs").readFileSync(0, "utf8") };
  const parse = \`const { parser, filename, sourceType, text } = require("node:worker_threads").workerData;
    require(parser).parseSync(filename, text, { sourceType, preserveParens: true, showSemanticErrors: true });\`;
  const resourceLimits = { stackSizeMb: Number(stackSizeMb) };
  new (require("node:worker_threads").Worker)(parse, { eval: true, workerData, resourceLimits });`;

/** If parsing would overflow this thread's stack, the offset where it gets deep. `parser` is oxc-parser's path. */
export function placeOfOverflow(
  text: string,
  parser: string,
  filename: string,
  sourceType: string,
): number | undefined {
  const place = firstDeepPlace(text);
  if (place === undefined) return undefined;
  const require = createRequire(import.meta.url);
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { resourceLimits } = require("node:worker_threads") as typeof import("node:worker_threads");
  const stack = Math.max((resourceLimits.stackSizeMb ?? MAIN_STACK_MB) - SPARE_STACK_MB, 1);
  const args = ["-e", TRIAL, parser, filename, sourceType, String(stack)];
  const { signal, status } = spawnSync(process.execPath, args, {
    input: text,
    // Under Yarn's Plug'n'Play, it is through NODE_OPTIONS that a process finds packages.
    env: process.versions.pnp ? process.env : { ...process.env, NODE_OPTIONS: "" },
    stdio: ["pipe", "ignore", "ignore"],
  });
  return signal === "SIGSEGV" || signal === "SIGBUS" || status === STACK_OVERFLOW_ON_WINDOWS ? place : undefined;
}

/** Counts the tokens within one pair of brackets that may each have added a level to the tree. */
interface Levels {
  /** Operators and brackets since the last comma, semicolon, blank line or line that ends in a brace. */
  inItem: number;
  /** Each `else` and `<`, since an `else if` chain or a list of type arguments goes on past such separators. */
  lasting: number;
}

/** The first offset where the depth may exceed `SAFE_DEPTH`. It overestimates, counting marks in strings too. */
function firstDeepPlace(text: string): number | undefined {
  const outer: Levels[] = [];
  let levels: Levels = { inItem: 0, lasting: 0 };
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/[-+*/%&|^!~?:.=<`,;()[\]{}]|\belse\b|(?<=[\n}])\r?\n/g)) {
    if (")]}".includes(mark)) {
      depth -= levels.inItem + levels.lasting;
      levels = outer.pop() ?? { inItem: 0, lasting: 0 };
    } else if (mark === "," || mark === ";" || mark.endsWith("\n")) {
      depth -= levels.inItem;
      levels.inItem = 0;
    } else {
      if (++depth > SAFE_DEPTH) return index;
      levels[mark === "<" || mark === "else" ? "lasting" : "inItem"]++;
      if (!"([{".includes(mark)) continue;
      outer.push(levels);
      levels = { inItem: 0, lasting: 0 };
    }
  }
  return undefined;
}
