// Puts copies of helpers in place of their imports, and the imports back afterwards. All that is added is exported, so
// that it stays where it is, between two statements that mark its ends.
import MagicString from "magic-string";
import type { Position } from "../../syntax/text/position.js";
import { chainEdits, editOf, type Edited } from "../maps.js";
import type { Task, TaskOutcome } from "../tasks/types.js";
import { COPY, leadingImportsOf } from "./imports.js";

/** No variable's copy has such a name, since none starts with a digit. */
const START = `export var ${COPY}0;`;
const importedAs = (local: string): string => `${COPY}1${local}`;
const SET_ASIDE = new RegExp(`(?<=([\\w$]+)) as ${COPY}1([\\w$]+)`, "g");

/** Gives nothing where the rewrite has come to depend on the copies. It must then be done without them. */
export function rewriteWithCopies(task: Task, rewrite: (task: Task) => TaskOutcome): TaskOutcome | undefined {
  const { filename, sourceMap } = task.options;
  const helpers = new Map(task.constraints.helpers);
  const { names, end } = leadingImportsOf(task.code, filename);
  const text = new MagicString(task.code);
  for (const { exported, local, start, end } of names) {
    if (helpers.has(local)) text.update(start, end, `${exported} as ${importedAs(local)}`);
  }
  const dependencies = new Set([...helpers.values()].flatMap((helper) => helper.dependencies));
  const copies = [...helpers].map(([local, { value }]) => `var ${local} = ${value};`);
  const specifiers = [...helpers.keys()].map((local) => `${local} as ${COPY}2${local}, ${importedAs(local)}`);
  const last = `export { ${specifiers.join(", ")} };`;
  const added = `${[START, ...dependencies, ...copies, last].join("\n")}\n`;
  text.appendLeft(end, added);

  const withCopies = editOf(text, sourceMap);
  const outcome = rewrite({ ...task, code: withCopies.code });
  const rewritten = removeCopies(
    chainEdits(withCopies, outcome.rewritten ?? { code: withCopies.code, map: undefined }),
    last,
  );
  if (!rewritten || outcome.failure) return undefined;
  const firstLine = linesIn(task.code.slice(0, end)) + 1;
  const own = <Finding extends { position: Position }>(findings: Finding[]): Finding[] =>
    withoutLines(findings, firstLine, linesIn(added));
  return {
    rewritten: rewritten.code === task.code ? undefined : rewritten,
    inlined: own(outcome.inlined),
    kept: own(outcome.kept),
    warnings: own(outcome.warnings),
  };
}

function removeCopies(edited: Edited, last: string): Edited | undefined {
  const [start, end] = [edited.code.indexOf(START), edited.code.indexOf(last)];
  if (start < 0 || end < start) return undefined;
  const text = new MagicString(edited.code).remove(
    start,
    end + last.length + (edited.code[end + last.length] === "\n" ? 1 : 0),
  );
  for (const { 0: alias, 1: exported, 2: local = "", index } of edited.code.slice(0, start).matchAll(SET_ASIDE)) {
    text.update(index, index + alias.length, exported === local ? "" : ` as ${local}`);
  }
  const restored = editOf(text, edited.map !== undefined);
  return restored.code.includes(COPY) ? undefined : chainEdits(edited, restored);
}

function linesIn(text: string): number {
  return text.split("\n").length - 1;
}

/** Drops the findings in the lines that were added, and moves those behind them back. */
function withoutLines<Finding extends { position: Position }>(findings: Finding[], first: number, count: number) {
  return findings.flatMap((finding) => {
    const { line, column } = finding.position;
    if (line < first) return finding;
    return line < first + count ? [] : { ...finding, position: { line: line - count, column } };
  });
}
