// Finds the names in the parts of a TypeScript tree that the inliner keeps as text.
import type { Node, Span } from "../tree/nodes.js";
import type { Dialect, UnseenDeclaration, UnseenUse } from "./dialect.js";

/** A node as oxc gives it. */
export interface Raw extends Span {
  type: string;
  [field: string]: unknown;
}

export type VisitorKeys = Record<string, string[]>;

export function rawsIn(value: unknown): Raw[] {
  return (Array.isArray(value) ? (value as unknown[]) : [value]).filter((each): each is Raw => Boolean(each));
}

/** For each kind of node that refers to a name: the field that holds it, and how the name is used. */
const REFERENCES: Record<string, [string, UnseenUse["meaning"]] | undefined> = {
  TSTypeReference: ["typeName", "type"],
  TSInterfaceHeritage: ["expression", "type"],
  TSClassImplements: ["expression", "type"],
  TSTypeQuery: ["exprName", "typeof"],
  TSTypePredicate: ["parameterName", "predicate"],
};

export class UnseenNames {
  constructor(
    private readonly dialect: Dialect,
    private readonly keys: VisitorKeys,
  ) {}

  /** Records the names in a subtree. Where it `runs`, as a decorator does, every identifier counts as a use. */
  note(value: unknown, holder: Node, runs: boolean): void {
    const stack = rawsIn(value);
    for (let raw = stack.pop(); raw; raw = stack.pop()) {
      const [field, meaning] = REFERENCES[raw.type] ?? (raw.computed && !runs ? (["key", "typeof"] as const) : []);
      if (field && meaning) this.use(rootOf(raw[field]), holder, meaning);
      if (runs && (raw.type === "Identifier" || raw.type === "JSXIdentifier")) this.use(raw, holder, "value");
      if (raw.type === "TSTypeParameter") this.declare(raw.name, holder, "type-parameter");
      if (raw.type === "TSMappedType") this.declare(raw.key, holder, "type-parameter");
      for (const key of this.keys[raw.type] ?? []) {
        if (key !== "property" || raw.computed) stack.push(...rawsIn(raw[key]));
      }
    }
  }

  use(name: Raw | undefined, holder: Node, meaning: UnseenUse["meaning"]): void {
    if (typeof name?.name !== "string") return;
    this.dialect.uses.push({ name: name.name, start: name.start, end: name.end, holder, meaning });
  }

  declare(id: unknown, holder: Node, meaning: UnseenDeclaration["meaning"], isExported = false): void {
    const name = rootOf(id);
    if (typeof name?.name !== "string") return;
    this.dialect.declarations.push({ name: name.name, start: name.start, end: name.end, holder, meaning, isExported });
  }
}

/** The `a` in `a.b.c`. */
export function rootOf(value: unknown): Raw | undefined {
  let [raw] = rawsIn(value);
  while (raw && /QualifiedName$|MemberExpression$/.test(raw.type)) [raw] = rawsIn(raw.left ?? raw.object);
  return raw;
}
