// Under `audit`, puts a probe where each piece of code starts that only the facts about packages would remove.
import type { Node } from "../../syntax/tree/nodes.js";
import { addProbe } from "../audit.js";
import { armsOf } from "../folding/plan.js";
import { whyNotEdited } from "../gate.js";
import type { RewriteContext } from "../rewrite.js";
import { outcomeOf, type Fork } from "./solver/forks.js";

export function probeDeadCode(forks: readonly Fork[], context: RewriteContext): void {
  for (const dead of forks.flatMap((fork) => (fork.reach.isEmpty ? [] : deadPartsOf(fork)))) {
    const home = context.origins.moduleAt(dead.start).package;
    const subject = home ? `A branch of ${home.name}` : "A branch";
    if (!whyNotEdited(dead, context))
      addProbe(dead, { subject, at: dead.start, option: "--no-package-facts" }, context);
  }
}

function deadPartsOf(fork: Fork): Node[] {
  if (fork.kind === "statement") return fork.start.isEmpty ? [fork.node] : [];
  if (fork.kind === "switch")
    return fork.cases.flatMap(({ node, body }) => (body.isEmpty ? node.consequent.slice(0, 1) : []));
  const passes = outcomeOf(fork);
  const dead = passes !== undefined && armsOf(fork.node, passes)?.dead;
  return dead ? [dead] : [];
}
