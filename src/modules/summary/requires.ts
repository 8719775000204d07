// Follows what a CommonJS file does with the result of each `require`.
import { bindingOf } from "../../analysis/binding.js";
import { isValueUsed } from "../../analysis/calls.js";
import { isConstant } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { quotedIfNeeded, WHOLE } from "../../analysis/module-entries.js";
import { keyName, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { memberRead, unseenUse, variableReads, type Imported } from "./sites.js";
import { stringValueOf } from "./syntax.js";

/** The calls of Node's own `require` whose path is a string literal. */
export function* requireCallsOf({ globals }: Facts): Generator<{ call: NodeOf<"CallExpression">; specifier: string }> {
  const binding = globals.get("require");
  for (const use of binding?.isBuiltIn ? binding.reads : []) {
    const call = use.parent;
    if (call?.type !== "CallExpression" || call.callee !== use) continue;
    const specifier = stringValueOf(call.arguments[0]);
    if (specifier !== undefined) yield { call, specifier };
  }
}

export function* requiredNames(facts: Facts): Generator<Imported> {
  for (const { call, specifier } of requireCallsOf(facts)) {
    const { parent } = call;
    if (parent?.type === "VariableDeclarator") yield* namesBoundBy(parent.id, specifier);
    else if (isValueUsed(call)) yield memberRead(specifier, call);
  }
}

function* namesBoundBy(target: Node, specifier: string): Generator<Imported> {
  const whole = unseenUse({ specifier, name: WHOLE }, target);
  if (target.type === "Identifier" && target.binding && isConstant(target.binding)) {
    for (const use of target.binding.reads) yield memberRead(specifier, use);
  } else if (target.type === "ObjectPattern") {
    for (const property of target.properties) yield pickedName(property, specifier) ?? whole;
  } else yield whole;
}

/** The export that one property of `const { name } = require("./file")` reads. */
function pickedName(property: Node, specifier: string): Imported | undefined {
  if (property.type !== "Property") return undefined;
  const name = keyName(property.key, property.computed);
  if (name === undefined || name === "__proto__") return undefined;
  const reference = { specifier, name: quotedIfNeeded(name) };
  const binding = bindingOf(property.value);
  return binding && isConstant(binding) ? variableReads(reference, property, binding) : unseenUse(reference, property);
}
