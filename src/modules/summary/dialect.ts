// What TypeScript and JSX add to the rules for modules.
import type { Facts } from "../../analysis/facts.js";
import type { Node } from "../../syntax/tree.js";
import { some } from "../../syntax/walk.js";

export function isTypeScriptFile(filename: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/i.test(filename);
}

export function isJsx(node: Node): boolean {
  return node.type.startsWith("JSX");
}

/** `import type`, `export type`, or one such specifier. */
export function isTypeOnly(node: Node): boolean {
  return ("importKind" in node && node.importKind === "type") || ("exportKind" in node && node.exportKind === "type");
}

const TYPE_FIELDS = ["typeAnnotation", "returnType", "typeParameters", "typeArguments", "superTypeArguments"];

export function hasTypes(root: Node): boolean {
  return some(root, (node) => {
    const fields = node as unknown as Record<string, unknown>;
    if (node.type === "Identifier" && fields["optional"] === true) return true;
    return node.type.startsWith("TS") || TYPE_FIELDS.some((field) => fields[field]);
  });
}

/** The nodes of TypeScript that hold code, which the compiler keeps. */
const HOLDS_CODE = /^TS(?:As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;

/** Whether a name stands in a type, as in `typeof f`, where it is no read at run time. */
export function isInType(use: Node): boolean {
  let at = use;
  while (at.parent?.type === "MemberExpression" && at.parent.object === at) at = at.parent;
  const type: string = at.parent?.type ?? "";
  return type.startsWith("TS") && !HOLDS_CODE.test(type) && type !== "TSEnumMember" && type !== "TSExportAssignment";
}

/** Whether an expression stands where only a name will do: in a type, or as a JSX tag. */
export function mustBeName(use: Node): boolean {
  const { parent } = use;
  return isInType(use) || isJsx(use) || (parent !== null && /^JSX(?:Opening|Closing|Member)/.test(parent.type));
}

const JSX_FACTORIES = /^(?:React|h|m|jsx|createElement|Fragment|[Pp]react)$/;

export interface Jsx {
  mayBeFactory: (name: string) => boolean;
}

// The compiler turns an element into a call of a function that no identifier in the file mentions:
//   import { h } from "./dom.js";  export const rule = <hr />;
/** Absent for a file without JSX. In one with it, any import that seems unused may be a factory too. */
export function jsxOf({ program, source }: Facts): Jsx | undefined {
  if (!/<\/|\/>/.test(source.text) || !some(program, isJsx)) return undefined;
  const pragmas = [...source.text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map(([, name]) => name);
  return { mayBeFactory: (name) => JSX_FACTORIES.test(name) || pragmas.includes(name) };
}
