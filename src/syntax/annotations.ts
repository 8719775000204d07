import { isAboutType } from "./text/inline-tag.js";
import type { Comment, SourceText, StrayAnnotation } from "./text/source-text.js";
import { instructionIn } from "./tool-comments.js";
import { isLeaf, withExport, type Annotation, type Declaration, type Node, type Span } from "./tree/nodes.js";

const SPELLINGS: readonly [Annotation, RegExp][] = [
  ["pure", /[@#]__PURE__/],
  ["inline", /[@#]__INLINE__|^\/\*\*(?:[^]*[\s*])?@inline(?![\w-])/],
  ["noinline", /[@#]__NOINLINE__|^\/\*(?:[^]*[\s*])?@noinline(?![\w-])/],
  ["no-side-effects", /[@#]__NO_SIDE_EFFECTS__|^\/\*(?:[^]*[\s*])?@nosideeffects(?![\w-])/],
  ["define", /^\/\*\*(?:[^]*[\s*])?@define(?![\w-])/],
];
const ANY_SPELLING = /[@#]__|@(?:inline|noinline|nosideeffects|define)/;
/** A comment that only talks about an annotation, as in "add `@__PURE__` here", is not one. */
const QUOTED = /`[^`\n]*`/g;

const LICENCE = /^\/[*/]!|@licen[cs]e|@preserve|@copyright|SPDX-License|\bcopyright\b/i;

/** In `v8 ignore next -- @preserve`, the tag only gets the hint past a compiler. */
export function isLicence(comment: string): boolean {
  return LICENCE.test(comment) && (!instructionIn(comment) || LICENCE.test(comment.replace("@preserve", "")));
}

export function annotationsIn(comment: string, markerComment?: string): Annotation[] {
  if (isMarkerComment(comment, markerComment)) return ["inline"];
  if (!ANY_SPELLING.test(comment)) return [];
  const unquoted = comment.replace(QUOTED, "");
  return SPELLINGS.filter(([, spelling]) => spelling.test(unquoted)).map(([annotation]) => annotation);
}

function isMarkerComment(comment: string, markerComment: string | undefined): boolean {
  return markerComment !== undefined && comment.startsWith("/*") && comment.slice(2, -2).trim() === markerComment;
}

interface Pending {
  /** Where the first of the comments starts. */
  start: number;
  annotations: Set<Annotation>;
  comments: Span[];
  /** The outermost node that starts there. */
  node?: Node;
}

/** Hands each annotation to the outermost call or declaration that follows it. Nodes must come in source order, parents first. */
export class Annotator {
  /** By the offset of the token behind the comments. */
  readonly #pending = new Map<number, Pending>();
  /** Those offsets, as far as no name or literal has passed them yet. The lowest is last. */
  readonly #ahead: number[];

  constructor(source: SourceText, markerComment: string | undefined) {
    if (markerComment !== undefined) for (const comment of source.comments) this.#read(source, comment, markerComment);
    else {
      for (const { index } of source.text.matchAll(new RegExp(ANY_SPELLING, "g"))) {
        const comment = source.commentAt(index);
        if (comment) this.#read(source, comment, markerComment);
      }
    }
    this.#ahead = [...this.#pending.keys()].reverse();
  }

  #read(source: SourceText, comment: Comment, markerComment: string | undefined): void {
    const text = source.slice(comment);
    const isOtherTag =
      text.includes("@inline") && !isMarkerComment(text, markerComment) && isAboutType(source.withTrivia(comment));
    const annotations = annotationsIn(isOtherTag ? text.replaceAll("@inline", "") : text, markerComment);
    if (annotations.length === 0) return;
    source.annotations.add(comment);
    const token = source.skipTrivia(comment.end);
    const pending = this.#pending.get(token) ?? { start: comment.start, annotations: new Set(), comments: [] };
    pending.comments.push(comment);
    for (const annotation of annotations) pending.annotations.add(annotation);
    this.#pending.set(token, pending);
  }

  /** The nodes that start before this offset need not be shown. */
  get nextOffset(): number {
    return this.#ahead.at(-1) ?? Infinity;
  }

  attach(node: Node): void {
    while (isLeaf(node) && this.nextOffset <= node.start) this.#ahead.pop();
    const waiting = node.parent && this.#pending.get((node.outer ?? node).start);
    if (waiting) waiting.node ??= node;

    switch (node.type) {
      case "CallExpression":
      case "NewExpression":
        return this.#attachToCall(node);
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration":
      case "FunctionDeclaration":
      case "ClassDeclaration":
      case "VariableDeclaration":
      case "VariableDeclarator":
      case "FunctionExpression":
      case "ArrowFunctionExpression": {
        const extent = node.outer ?? node;
        const pending = this.#take(node, extent) ?? this.#take(node, node);
        if (pending && pending.start < extent.start) node.outer = { start: pending.start, end: extent.end };
        if (pending) widenAncestors(node, pending.start);
      }
    }
  }

  /** The annotations that stand before something that they mean nothing for. */
  strays(): StrayAnnotation[] {
    return [...this.#pending.values()].flatMap(({ comments, node }) =>
      node ? comments.map((comment) => ({ comment, node })) : [],
    );
  }

  /** The comment becomes part of the call's own text, so that it goes wherever the call goes. */
  #attachToCall(node: Node): void {
    const inner = this.#take(node, node);
    if (inner) node.start = inner.start;
    const outer = node.outer && this.#take(node, node.outer);
    if (outer) {
      node.start = outer.start;
      node.end = node.outer?.end ?? node.end;
      node.outer = undefined;
    }
    if (inner ?? outer) widenAncestors(node, node.start);
  }

  #take(node: Node, extent: Span): Pending | undefined {
    const pending = this.#pending.get(extent.start);
    if (!pending) return undefined;
    this.#pending.delete(extent.start);
    node.annotations = new Set([...(node.annotations ?? []), ...pending.annotations]);
    return pending;
  }
}

function widenAncestors(node: Node, start: number): void {
  for (let at = node.parent; at && at.start > start; at = at.parent) at.start = start;
}

/** An annotation before `const a = …, b = …` speaks of the first. */
export function inheritAnnotations(declaration: Declaration): void {
  const [declarator] = declaration.declarations;
  if (!declarator || (!declaration.annotations && !declaration.parent?.annotations)) return;
  const inherited = [declaration, withExport(declaration)].flatMap(({ annotations }) => [...(annotations ?? [])]);
  if (inherited.length > 0) declarator.annotations = new Set(inherited);
}
