// The names of the properties that code accesses or defines.
import { keyName, propertyName, type Node, type NodeOf } from "../syntax/tree/nodes.js";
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
