// TypeScript and JSX reach the inliner as the tree of the JavaScript that they stand for. Types are not nodes but text
// between nodes, as comments are. What the inliner must know about that text is in the fields and lists below.
import type { Expression, Identifier, Node, NodeOf, Span } from "../tree/nodes.js";

/** A type as it is written, with the parser's name for its kind. */
export interface TypeText extends Span {
  kind: string;
}

/** `as T`, `satisfies T`, `!` or `<T>` behind an expression. */
export interface Cast {
  keyword: "as" | "satisfies" | "!" | "<>";
  /** A rewrite's own cast has new text. */
  type: TypeText | string;
}

/** The type parameters, each with its constraint, and the type of `this`. */
export interface Signature {
  typeParameters: { name: string; constraint: TypeText | undefined }[];
  typeParameterList: Span | undefined;
  returnType: TypeText | undefined;
}

/** A name in text that is no part of the tree. */
export interface UnseenName extends Span {
  name: string;
  /** The node in or beside whose text it stands. */
  holder: Node;
}

export interface UnseenUse extends UnseenName {
  /** As a type, as a value within a type, as the subject of a predicate, by code that runs, as in an enum, or in `use:name`. */
  meaning: "type" | "typeof" | "predicate" | "value" | "directive";
}

export interface UnseenDeclaration extends UnseenName {
  meaning: "type" | "type-parameter" | "value" | "ambient";
  isExported: boolean;
}

export interface ConstEnum {
  name: string;
  declaration: NodeOf<"OpaqueDeclaration">;
  /** A name is absent where it is no identifier. The initializers are as parsed, and in no tree. */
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
    /** Innermost first. They are part of `outer`, and go along when the node moves. */
    casts?: readonly Cast[];
    /** On a parameter or a declared name. */
    declaredType?: TypeText;
    isOptional?: boolean;
    signature?: Signature;
    /** On a call. */
    typeArgumentTexts?: TypeText[];
    /** It is an enum or a namespace, or has a decorator, or is a class with one on any member or parameter. */
    runsUnseenCode?: boolean;
  }
  interface NodeTypes {
    jsxElement: Node & {
      type: "JSXElement";
      /** The variable that the tag names, if it names one. */
      tag: Identifier | null;
      /** What stands in braces, and the elements within. */
      parts: (Expression | NodeOf<"SpreadElement">)[];
    };
    /** A type, an enum, a namespace, an overload or a `declare`. */
    opaqueDeclaration: Node & { type: "OpaqueDeclaration" };
  }
}

export function castTo(type: string): Cast {
  return { keyword: "as", type };
}

/** Whether an expression has a type of its own choosing. */
export function isCast({ casts }: Node): boolean {
  return casts?.some(({ keyword }) => keyword !== "!") ?? false;
}

/** For a value that is about to be put somewhere, since casts are only printed with a node that has moved. */
export function addCasts<Value extends Node>(value: Value, casts: readonly Cast[]): Value {
  if (casts.length > 0) value.casts = [...(value.casts ?? []), ...casts];
  return value;
}
