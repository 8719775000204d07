// Decides which reads of a member of a TypeScript `const enum` become its value, with a cast to that member's type.
import type { Binding } from "../../analysis/binding.js";
import { useOf } from "../../analysis/flow/uses.js";
import { constantOf, type Primitive } from "../../analysis/values.js";
import { binary, unary } from "../../syntax/tree/build.js";
import { withExport, type Expression, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { addCasts, type ConstEnum } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { whyNotReplaced } from "../gate.js";
import { literalFor } from "../literals.js";

export interface EnumInlining {
  declaration: NodeOf<"OpaqueDeclaration">;
  binding: Binding;
  reads: { access: Node; value: Expression }[];
  /** Only types still use the enum, so it becomes a `declare const enum`, for which no compiler emits code. */
  becomesAmbient: boolean;
}

export function planConstEnums(context: Context): EnumInlining[] {
  const { dialect, dynamicNodes, globals, program, bindings } = context.facts;
  if (context.markedOnly || !dialect || dialect.constEnums.length === 0 || dynamicNodes.size > 0) return [];
  const counts = new Map<string, number>();
  for (const { name } of [...dialect.declarations, ...bindings]) counts.set(name, (counts.get(name) ?? 0) + 1);
  const enumNames = new Map<Node, string>(dialect.constEnums.map(({ declaration, name }) => [declaration, name]));
  const usesByCode = dialect.uses.filter(
    ({ meaning, holder, name }) => meaning === "value" && enumNames.get(holder) !== name,
  );
  const usedByCode = new Set(usesByCode.map(({ name }) => name));
  return dialect.constEnums.flatMap((constEnum) => {
    const { name, declaration } = constEnum;
    const binding = globals.get(name);
    // Another declaration of the name may merge with the enum, or shadow it in a cast.
    if (!binding || counts.get(name) !== 1 || withExport(declaration).parent !== program) return [];
    const reads = replaceableReads(binding, valuesOf(constEnum), context);
    const isPrivate = context.facts.sourceType === "module" && declaration.parent === program && !binding.isExported;
    const becomesAmbient = isPrivate && reads.length === binding.uses.length && !usedByCode.has(name);
    return reads.length > 0 ? { declaration, binding, reads, becomesAmbient } : [];
  });
}

function replaceableReads(binding: Binding, values: Map<string, Primitive>, context: Context): EnumInlining["reads"] {
  return binding.reads.flatMap((read) => {
    const use = useOf(read);
    if (use.kind !== "read" || use.member.object !== read || use.name === undefined || !values.has(use.name)) return [];
    const { member: access } = use;
    const value = literalFor(values.get(use.name), access.start);
    const casts = context.types.castsForEnumMember(access, `${binding.name}.${use.name}`, value);
    return casts && !whyNotReplaced(access, value, context) ? { access, value: addCasts(value, casts) } : [];
  });
}

/** The value of each member whose name is known and whose initialiser is constant. */
function valuesOf({ members }: ConstEnum): Map<string, Primitive> {
  const values = new Map<string, Primitive>();
  let next: number | undefined = 0;
  for (const { name, initializer } of members) {
    const expression = initializer && substituted(initializer, values);
    const value: Primitive = initializer ? expression && constantOf(expression)?.value : next;
    next = typeof value === "number" ? value + 1 : undefined;
    if (name !== undefined && (typeof value === "string" || Number.isFinite(value))) values.set(name, value);
  }
  return values;
}

const MAX_DEPTH = 40;

/** The initializer with the value of each earlier member in the place of its name. */
function substituted(node: Expression, values: Map<string, Primitive>, depth = 0): Expression | undefined {
  const part = (inner: object) => (depth < MAX_DEPTH ? substituted(inner as Expression, values, depth + 1) : undefined);
  switch (node.type) {
    case "Literal":
      return node;
    case "ParenthesizedExpression":
      return part(node.expression);
    case "Identifier":
      return values.has(node.name) ? literalFor(values.get(node.name), node.start) : undefined;
    case "UnaryExpression": {
      const argument = part(node.argument);
      return argument && unary(node.operator, argument);
    }
    case "BinaryExpression": {
      const [left, right] = [part(node.left), part(node.right)];
      return left && right && binary(left, node.operator, right);
    }
    default:
      return undefined;
  }
}
