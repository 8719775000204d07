// Under `audit`, code that `wholeProgram` would remove stays, behind a probe that reports the first time that it runs.
import { globalNamed } from "../analysis/facts.js";
import { describePlace } from "../syntax/text/origins.js";
import * as build from "../syntax/tree/build.js";
import { isDirective, isStatement, listAround, type Expression, type Node } from "../syntax/tree/nodes.js";
import type { RewriteContext } from "./rewrite.js";

const PREFIX = "inline-once: ";

interface Probe {
  /** What has run, such as "`Cart.refund`". */
  subject: string;
  /** Its offset in the text. */
  at: number;
  /** The option that would keep it, such as "--keep-method Cart.refund". */
  option: string;
}

/** Puts a probe at the start of a block, or before another statement or an expression, unless one stands there. */
export function addProbe(code: Node, probe: Probe, context: RewriteContext): void {
  // As with a marker, the user has asked for the edit, also in a function whose text is read.
  if (!hasProbe(code))
    context.editor.overriding("marker", () => insertReport(code, reportFor(probe, context), context));
}

function insertReport(code: Node, report: Expression, { editor }: RewriteContext): void {
  if (code.type === "BlockStatement") {
    const first = code.body.find((each) => !isDirective(each));
    const last = code.body.at(-1);
    if (first) editor.insertBefore(first, [build.statement(report)]);
    else if (last) editor.splice(last, [last, build.statement(report)]);
    else editor.replace(code, build.block([build.statement(report)], code.start));
  } else if (isStatement(code)) editor.insertBefore(code, [build.statement(report)]);
  else editor.replace(code, build.sequence([report], code as Expression));
}

// The flag is kept on `console.error`, so the probe needs no variable and works in a function that is sent as text:
//   console.error["inline-once: …"] || (console.error["inline-once: …"] = 1, console.error("inline-once: …"))
function reportFor({ subject, at, option }: Probe, { facts, origins }: RewriteContext): Expression {
  const line = `${PREFIX}${subject} (${describePlace(origins.placeOf(at))}) has run, and --whole-program would remove it. To keep it, give ${option}`;
  const text = () => build.literal(line, at, JSON.stringify(line));
  const log = () => build.member(globalNamed(facts, "console").createReference(at, "unproved"), "error");
  const flag = () =>
    build.make("MemberExpression", at, { object: log(), property: text(), computed: true, optional: false });
  const call = build.make("CallExpression", at, { callee: log(), arguments: [text()], optional: false });
  return build.logical(flag(), "||", build.sequence([build.assign(flag(), build.literal(1, at))], call));
}

function isProbe(node: Node): boolean {
  const flag = node.type === "LogicalExpression" && node.left.type === "MemberExpression" && node.left.property;
  return flag && flag.type === "Literal" && String(flag.value).startsWith(PREFIX);
}

/** Whether a node is a block or a comma expression that starts with a probe, and so would be removed. */
export function startsWithProbe(node: Node): boolean {
  return (node.type === "BlockStatement" || node.type === "SequenceExpression") && hasProbe(node);
}

function hasProbe(code: Node): boolean {
  const list: Node[] | undefined = listAround(code);
  const block = code.type === "BlockStatement" ? code.body.find((each) => !isDirective(each)) : undefined;
  const sequence = [code, code.parent].find((each) => each?.type === "SequenceExpression");
  return [code, block ?? list?.[list.indexOf(code) - 1], sequence?.expressions[0]].some(
    (each) => each && isProbe(each.type === "ExpressionStatement" ? each.expression : each),
  );
}
