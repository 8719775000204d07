// TypeScript and JSX reach the inliner as the tree of the JavaScript that they stand for. Types get no nodes: like
// comments, they are text between nodes. Such text is called _unseen_, and what the inliner must know about it is kept
// in the fields and lists below.
import type { Expression, Identifier, Node, NodeOf, Span } from "../tree/nodes.js";

/** The span of a type. `kind` is the type of its node in oxc's tree. */
export interface TypeText extends Span {
  kind: string;
}

/** `as T`, `satisfies T`, `!` or `<T>` behind an expression. */
export interface Cast {
  keyword: "as" | "satisfies" | "!" | "<>";
  /** The span of the type in the source, or its text where a rewrite has added the cast. */
  type: TypeText | string;
}

/** The type parameters of a function, each with its constraint, and its return type. */
export interface Signature {
  typeParameters: { name: string; constraint: TypeText | undefined }[];
  typeParameterList: Span | undefined;
  returnType: TypeText | undefined;
}

/** A name in unseen text: a type, an enum, a namespace or a decorator. */
export interface UnseenName extends Span {
  name: string;
  /** The nearest node of the tree, whose text holds the name or lies beside it. */
  holder: Node;
}

export interface UnseenUse extends UnseenName {
  /**
   * How the name is used: as a `type`, in `typeof name`, in the `predicate` `name is T`, as a `value` in code that runs
   * (such as an enum), or in the JSX `directive` `use:name`.
   */
  meaning: "type" | "typeof" | "predicate" | "value" | "directive";
}

export interface UnseenDeclaration extends UnseenName {
  meaning: "type" | "type-parameter" | "value" | "ambient";
  isExported: boolean;
}

export interface ConstEnum {
  name: string;
  declaration: NodeOf<"OpaqueDeclaration">;
  /** `name` is absent for a quoted one. The initializers are oxc's own nodes, and are not part of the tree. */
  members: { name: string | undefined; initializer: Expression | undefined }[];
}

export interface Dialect {
  isTyped: boolean;
  /** In source order. */
  uses: UnseenUse[];
  declarations: UnseenDeclaration[];
  privateMembers: Set<string>;
  classBodies: Node[];
  constEnums: ConstEnum[];
  elements: NodeOf<"JSXElement">[];
  /** The values of the attributes called `ref`. */
  refs: Node[];
}

declare module "acorn" {
  interface Node {
    /** The casts around an expression, innermost first. They lie within `outer`, and move with the node. */
    casts?: readonly Cast[];
    /** The type annotation of a parameter or a declared name. */
    declaredType?: TypeText;
    isOptional?: boolean;
    signature?: Signature;
    /** The type arguments of a call. */
    typeArgumentTexts?: TypeText[];
    /** Unseen text in it runs: it is an enum or namespace, or it, a member or a parameter has a decorator. */
    runsUnseenCode?: boolean;
  }
  interface NodeTypes {
    jsxElement: Node & {
      type: "JSXElement";
      /** The variable that the tag refers to: `Cart` in `<Cart />`, and none in `<div />`. */
      tag: Identifier | null;
      /** The expressions in braces, and the nested elements. */
      parts: (Expression | NodeOf<"SpreadElement">)[];
    };
    /** A type, an enum, a namespace, an overload or a `declare`. */
    opaqueDeclaration: Node & { type: "OpaqueDeclaration" };
  }
}

export function castTo(type: string): Cast {
  return { keyword: "as", type };
}

/** Whether an expression has a cast that sets its type, which `!` does not. */
export function isCast({ casts }: Node): boolean {
  return casts?.some(({ keyword }) => keyword !== "!") ?? false;
}

/** Adds casts to a value that is about to be inserted. They are only printed on a node that has moved or is new. */
export function addCasts<Value extends Node>(value: Value, casts: readonly Cast[]): Value {
  if (casts.length > 0) value.casts = [...(value.casts ?? []), ...casts];
  return value;
}
