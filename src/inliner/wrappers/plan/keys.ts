import type { Facts } from "../../../analysis/facts.js";
import { constantOf } from "../../../analysis/values.js";
import { propertyName, type Node } from "../../../syntax/tree/nodes.js";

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
