// oxc parses by recursion in native code, where running out of stack ends the process and throws nothing. So a text
// that may be nested very deeply is first tried in a process of its own.
import { createRequire } from "node:module";

/** A small part of what the smallest usual stack holds, and more than code written by hand comes to. */
const SAFE_DEPTH = 1000;
/** What a main thread has, and what is left for the callers of the parser. */
const MAIN_STACK_MB = 8;
const SPARE_STACK_MB = 1;
const STACK_OVERFLOW_ON_WINDOWS = 0xc00000fd;

const TRIAL = `
  const [parser, filename, sourceType, stackSizeMb] = process.argv.slice(1);
  const workerData = { parser, filename, sourceType, text: require("node:fs").readFileSync(0, "utf8") };
  const parse = \`const { parser, filename, sourceType, text } = require("node:worker_threads").workerData;
    require(parser).parseSync(filename, text, { sourceType, preserveParens: true, showSemanticErrors: true });\`;
  const resourceLimits = { stackSizeMb: Number(stackSizeMb) };
  new (require("node:worker_threads").Worker)(parse, { eval: true, workerData, resourceLimits });`;

/** Where the nesting starts to be deep, if this thread's stack would not hold it. `parser` is the path of oxc-parser. */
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

/** What may have added a level within one pair of brackets. */
interface Links {
  /** Operators and brackets since the last comma, semicolon, blank line or line that ends in a brace. */
  inItem: number;
  /** Each `else` and `<`, whose chains go on past those. */
  lasting: number;
}

/** A generous guess from the punctuation alone, which takes strings and comments for code. */
function firstDeepPlace(text: string): number | undefined {
  const outer: Links[] = [];
  let links: Links = { inItem: 0, lasting: 0 };
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(/[-+*/%&|^!~?:.=<`,;()[\]{}]|\belse\b|(?<=[\n}])\r?\n/g)) {
    if (")]}".includes(mark)) {
      depth -= links.inItem + links.lasting;
      links = outer.pop() ?? { inItem: 0, lasting: 0 };
    } else if (mark === "," || mark === ";" || mark.endsWith("\n")) {
      depth -= links.inItem;
      links.inItem = 0;
    } else {
      if (++depth > SAFE_DEPTH) return index;
      links[mark === "<" || mark === "else" ? "lasting" : "inItem"]++;
      if (!"([{".includes(mark)) continue;
      outer.push(links);
      links = { inItem: 0, lasting: 0 };
    }
  }
  return undefined;
}
