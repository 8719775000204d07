// Jest and Vitest hoist these calls above the imports, and Jest limits the names that a factory may reference:
//   const mockSend = (text) => sent(text);  jest.mock("net", () => ({ send: (text) => mockSend(text) }));
import { isFunction, parentOf, type Node } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { bodyOf } from "../body.js";
import { definitionOf } from "../definitions.js";
import type { Facts } from "../facts.js";
import { requestsMatching } from "../module-entries.js";
import { keepNamesDeclaredBy } from "./svelte.js";
import { lastNameOf } from "./tool-patterns.js";

const RUNNERS = ["jest", "vi", "vitest"];
const RUNNER_PACKAGE = /^(?:@jest\/globals|vitest)$/;
const HOISTED = new Set(["mock", "unmock", "deepUnmock", "hoisted", "enableAutomock", "disableAutomock"]);

export function markMocks(facts: Facts): void {
  for (const runner of runnersOf(facts)) {
    facts.toolPatterns.watch([runner.name, "*"], "framework", runner);
    for (const use of runner.reads) {
      // `jest.mock(…).mock(…)`, or `runners.jest.mock(…)` through a namespace.
      for (let at: Node = use; at.parent?.type === "MemberExpression" && at.parent.object === at;) {
        const member: Node = at.parent;
        const call = parentOf(member);
        at = call.type === "CallExpression" && call.callee === member ? call : member;
        if (at === call && HOISTED.has(lastNameOf(member) ?? "")) markHoisted(call, facts);
      }
    }
  }
}

function runnersOf(facts: Facts): Binding[] {
  const loaded = requestsMatching(RUNNER_PACKAGE, facts).flatMap(runnersDeclaredBy);
  return [...RUNNERS.flatMap((name) => facts.globals.get(name) ?? []), ...loaded];
}

/** `import { vi } from "vitest";` or `const { jest } = require("@jest/globals");` */
function runnersDeclaredBy(request: Node): readonly Binding[] {
  if (request.parent?.type === "VariableDeclarator") return bodyOf(request.parent.id).locals;
  return (request.type === "ImportDeclaration" ? request.specifiers : [])
    .filter((each) => !("imported" in each) || RUNNERS.includes(lastNameOf(each.imported) ?? ""))
    .flatMap(({ local }) => local.binding ?? []);
}

function markHoisted(call: Node, { toolPatterns }: Facts): void {
  toolPatterns.markReadOnly(call, "framework", { isNeeded: true, isImmovable: true });
  keepNamesDeclaredBy(parentOf(call.parent?.type === "AwaitExpression" ? call.parent : call));
  for (const binding of bodyOf(call).free) {
    if (binding.kind === "global" || binding.kind === "import") continue;
    // The factory may run before the variable is initialised, and Jest hoists a constant whose value looks pure.
    binding.hiddenUse ??= "framework";
    const value = definitionOf(binding)?.value;
    if (value && !isFunction(value)) toolPatterns.markReadOnly(value, "framework");
  }
}
