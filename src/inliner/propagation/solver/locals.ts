// Finds the variables that are tracked flow-sensitively in their function, so that each read sees only the assignments
// that can come before it. Any other read sees all assignments of its variable.
import { isOwnCodeOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { append } from "../../../syntax/collections.js";
import { isClass, isLoop, type Node } from "../../../syntax/tree/nodes.js";

/** A function with more such variables has none tracked, since each branch copies and merges the state of all. */
const MAX_LOCALS = 500;

export class Locals {
  /** The tracked variables of each function. The index of a variable in this list is its slot. */
  readonly byOwner = new Map<Node, Binding[]>();
  /** The variables that each loop or `try` assigns. */
  readonly assignedIn = new Map<Node, Binding[]>();

  constructor(bindings: readonly Binding[]) {
    for (const binding of bindings) {
      const { declarations, writes } = binding;
      const owner = ownerOf(binding);
      const regions = regionsAround([...declarations, ...writes], owner);
      if (!regions) continue;
      append(this.byOwner, owner, binding);
      for (const region of new Set(regions)) append(this.assignedIn, region, binding);
    }
    for (const [owner, locals] of this.byOwner) if (locals.length > MAX_LOCALS) this.byOwner.delete(owner);
  }
}

/** The loops and `try` statements around some assignments. Absent where one of those may run at another time. */
function regionsAround(targets: readonly Node[], owner: Node): Node[] | undefined {
  const regions: Node[] = [];
  const passed = new Set<Node>();
  for (const target of targets) {
    for (let at = target; at.parent && at.parent !== owner && !passed.has(at); at = at.parent) {
      if (isOwnCodeOf(at.parent, at) || runsOutOfTurn(at, at.parent)) return undefined;
      if (isLoop(at.parent) || at.parent.type === "TryStatement") regions.push(at.parent);
      passed.add(at);
    }
  }
  return regions;
}

// The walk treats each of these assignments as running once in its place, but it may be skipped or run during a jump:
//   user?.save((mode = 1));    const { size = (mode = 2) } = box;    try { break; } finally { mode = 3; }
// It also takes a pattern before its default value, which runs first:
//   [{ [(mode = 4)]: size } = pick(mode)] = boxes;
function runsOutOfTurn(node: Node, parent: Node): boolean {
  switch (parent.type) {
    case "AssignmentPattern":
      return parent.right === node || node.type !== "Identifier";
    case "SwitchCase":
      return parent.test === node;
    case "TryStatement":
      return parent.finalizer === node;
    default:
      return parent.type === "ChainExpression" || parent.type === "JSXElement" || isClass(parent);
  }
}
