// Checks the links within an edited tree: parents, ranks, and the lists of identifiers that each binding keeps.
import { roleOf } from "../../dist/analysis/declarations.js";
import { isListOwner, statementsIn } from "../../dist/syntax/tree/nodes.js";
import { childrenOf } from "../../dist/syntax/tree/walk.js";

export function* structureFaults({ kept, twins }) {
  const listed = new Set();
  for (const binding of [...kept.bindings, ...kept.globals.values()]) {
    for (const [role, list] of Object.entries({
      declare: binding.declarations,
      read: binding.reads,
      write: binding.writes,
    })) {
      for (const node of list) {
        if (!twins.has(node)) yield { node, what: `\`${binding.name}\` lists a ${role} that has left the tree` };
        else if (node.binding !== binding || node.role !== role || roleOf(node) !== role || listed.has(node))
          yield { node, what: `\`${binding.name}\` lists a ${role} that is none` };
        listed.add(node);
      }
    }
  }
  for (const node of twins.keys()) {
    if (node.binding && !listed.has(node)) yield { node, what: `\`${node.name}\` is not listed by its binding` };
    if (childrenOf(node).some((child) => child.parent !== node))
      yield { node, what: `a child of a ${node.type} has another parent` };
    const list = isListOwner(node) ? statementsIn(node) : (node.declarations ?? []);
    if (list.some((item, index) => index > 0 && !(list[index - 1].rank < item.rank)))
      yield { node, what: `the ranks in a ${node.type} do not rise` };
  }
}
