// The names of the properties that code accesses or defines.
import { keyName, propertyName, type Node, type NodeOf } from "../syntax/tree/nodes.js";
import type { Facts } from "./facts.js";
import { constantOf } from "./values.js";

/** The name in `a.name`, `a["name"]` or `a[NAME]` with a constant. */
export function memberName(member: NodeOf<"MemberExpression">): string | undefined {
  return propertyName(member) ?? (member.computed ? constantKey(member.property) : undefined);
}

/** The name of a property in a literal or a pattern, also where its key is a constant. */
export function propertyKey({ key, computed }: { key: Node; computed: boolean }): string | undefined {
  return keyName(key, computed) ?? (computed ? constantKey(key) : undefined);
}

function constantKey(key: Node): string | undefined {
  const constant = constantOf(key);
  return constant && String(constant.value);
}

const MAX_CALLS = 4;

// Libraries hide the name of an import that may be missing, so that a bundler does not report it:
//   React[" useId ".trim().toString()]
export function disguisedKey(key: Node, facts: Facts, calls = 0): string | undefined {
  if (key.type !== "CallExpression") {
    const value = constantOf(key)?.value;
    return typeof value === "string" ? value : undefined;
  }
  const { callee } = key;
  if (callee.type !== "MemberExpression" || key.arguments.length > 0 || calls === MAX_CALLS) return undefined;
  if (facts.globals.get("String")?.isBuiltIn === false) return undefined;
  const [text, method] = [disguisedKey(callee.object, facts, calls + 1), propertyName(callee)];
  return method === "toString" ? text : method === "trim" ? text?.trim() : undefined;
}
