// Flattens statements into the _steps_ that are sure to run one after the other, unless one of them jumps away.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { hasRun, partsInOrder } from "../../../analysis/flow/timeline.js";
import { effectsOfOperand, operandsBefore, timingOf } from "../../../analysis/order.js";
import { isHinted } from "../../../analysis/tool-patterns/tool-comments.js";
import { constantOf, truthOf } from "../../../analysis/values.js";
import { contains, isFunction, isLexicalDeclaration, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { planPruning } from "../../folding/plan.js";

/** Each step is a declarator, an expression whose value is not used, or another statement. */
export function stepsOf(nodes: readonly Node[], context: Context): Node[] {
  const steps: Node[] = [];
  const stack = nodes.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    const parts = isScope(node)
      ? undefined
      : (partsInOrder(node) ?? codeOfInlinedModule(node) ?? liveBranchOf(node, context));
    if (!parts) steps.push(node);
    else for (const part of parts.toReversed()) stack.push(part);
  }
  return steps;
}

/** Whether a block has lexical declarations, so that it cannot be split to make room for a module. */
function isScope(node: Node): boolean {
  return node.type === "BlockStatement" && node.body.some(isLexicalDeclaration);
}

/** The statements of the `(() => {…})()` in which an inlined module keeps a scope of its own, if all of them run. */
function codeOfInlinedModule(step: Node): Node[] | undefined {
  const fn = step.type === "CallExpression" && step.arguments.length === 0 ? step.callee : undefined;
  if (!fn?.isNew || !isFunction(fn) || fn.body.type !== "BlockStatement") return undefined;
  return bodyOf(fn).returns.length === 0 ? fn.body.body : undefined;
}

/** The code that remains of an `if`, `?:` or logical operator whose test is known. */
function liveBranchOf(node: Node, context: Context): readonly Node[] | undefined {
  if (node.type !== "ConditionalExpression" && node.type !== "IfStatement" && node.type !== "LogicalExpression")
    return undefined;
  const test = node.type === "LogicalExpression" ? node.left : node.test;
  const isDecided = (test.type === "Identifier" ? truthOf(test) : constantOf(test)) !== undefined;
  // The live branch would inherit a tool's comment on the node, and could then not be pruned itself.
  const pruning = isDecided && !isHinted(node) ? planPruning(node, context) : undefined;
  const live = pruning?.live?.type === "BlockStatement" ? pruning.live.body : pruning?.live ? [pruning.live] : [];
  return !pruning || live.some(isLexicalDeclaration) || pruning.hoisted.some(mayClashWithModule) ? undefined : live;
}

// Whether a function in a dead block can be removed depends on the other names in its scope, and an inlined module adds
// its own:
//   var tools = require_tools();  if (true) require_setup(); else { function format() {} }
function mayClashWithModule({ kind }: Binding): boolean {
  return kind !== "var";
}

/** The steps of a region that are sure to run, each once. */
export class Steps {
  readonly #steps: Set<Node>;

  constructor(
    statements: readonly Node[],
    private readonly context: Context,
  ) {
    this.#steps = new Set(stepsOf(statements, context));
  }

  has(node: Node): boolean {
    return this.#steps.has(node);
  }

  /** The step that runs a node. There is none for a node in a closure. */
  around(node: Node): Node | undefined {
    let at = node;
    while (!this.has(at) && at.parent && !isClosure(at)) at = at.parent;
    return this.has(at) && !isClosure(at) ? at : undefined;
  }

  /** The step that is sure to evaluate a node, and has no effect before it. */
  startingWith(node: Node): Node | undefined {
    const step = this.around(node);
    return step && startsWith(step, node) ? step : undefined;
  }

  /** Whether a node has run for the last time, if at all, whenever `point` runs. */
  isFinishedBefore(node: Node, point: Node): boolean {
    // A step in the live branch of an `if` has run once the `if` has.
    for (let at: Node | null | undefined = this.around(node); at && !contains(at, point); at = at.parent)
      if (hasRun(at, point, this.context.facts)) return true;
    return false;
  }
}

export function isClosure(node: Node): boolean {
  return isFunction(node) || node.type === "PropertyDefinition";
}

/** The outermost store in a chain of assignments: for `b = 1` in `var a = b = 1`, the declarator. */
export function outermostStore(write: Node): Node {
  let at = write;
  for (let { parent } = at; parent; at = parent, { parent } = at) {
    const isStored = parent.type === "AssignmentExpression" && parent.operator === "=" && parent.right === at;
    if (!isStored && !(parent.type === "VariableDeclarator" && parent.init === at)) break;
  }
  return at;
}

/** Whether a step is sure to evaluate a node, and has no effect before it. */
export function startsWith(step: Node, start: Node): boolean {
  for (let at = start; at !== step; at = parentOf(at)) {
    if (!at.parent || timingOf(at) !== "always" || /^(?:Block|Labeled|For\w*)Statement$/.test(at.parent.type))
      return false;
    if (!operandsBefore(at)?.every(isInert)) return false;
  }
  return true;
}

/**
 * Whether an operand has no effect and cannot change. `globalThis` counts as such, even if the file stores to its
 * members.
 */
function isInert(operand: Node): boolean {
  const binding = bindingOf(operand);
  const isGlobalObject = binding?.kind === "global" && binding.name === "globalThis";
  return (isGlobalObject && binding.writes.length === 0 && !binding.hiddenUse) || effectsOfOperand(operand).isInert;
}
