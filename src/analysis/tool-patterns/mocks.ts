// Jest and Vitest hoist these calls above the imports, and Jest limits the names that a factory may reference:
//   const mockSend = (text) => sent(text);  jest.mock("net", () => ({ send: (text) => mockSend(text) }));
import { isFunction, parentOf, type Node } from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { bodyOf } from "../body.js";
import { definitionOf } from "../definitions.js";
import type { Facts } from "../facts.js";
import { lastNameOf } from "./tool-patterns.js";
import { keepNamesDeclaredBy } from "./svelte.js";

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

function runnersOf({ globals, program }: Facts): Binding[] {
  const imported = program.body.flatMap((statement) =>
    statement.type === "ImportDeclaration" && RUNNER_PACKAGE.test(String(statement.source.value))
      ? statement.specifiers.filter(
          (each) => !("imported" in each) || RUNNERS.includes(lastNameOf(each.imported) ?? ""),
        )
      : [],
  );
  const required = (globals.get("require")?.reads ?? []).flatMap((use) => requiredRunners(parentOf(use)));
  return [
    ...RUNNERS.map((name) => globals.get(name)),
    ...imported.map(({ local }) => local.binding),
    ...required,
  ].filter((binding) => binding !== undefined);
}

/** `const { jest } = require("@jest/globals");` */
function requiredRunners(call: Node): Binding[] {
  const specifier = call.type === "CallExpression" ? call.arguments[0] : undefined;
  if (specifier?.type !== "Literal" || !RUNNER_PACKAGE.test(String(specifier.value))) return [];
  return call.parent?.type === "VariableDeclarator" ? [...bodyOf(call.parent.id).locals] : [];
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
