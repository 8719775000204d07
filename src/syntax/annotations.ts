// Reads annotations, the comments such as `@__PURE__` and `@inline` that say something about a call or a declaration,
// and attaches each to its node.
import { isAboutType } from "./text/inline-tag.js";
import type { Comment, SourceText, StrayAnnotation } from "./text/source-text.js";
import { instructionIn } from "./tool-comments.js";
import { withExport, type Annotation, type Declaration, type Node, type Span } from "./tree/nodes.js";

const PATTERNS: readonly [Annotation, RegExp][] = [
  ["pure", /[@#]__PURE__/],
  ["inline", /[@#]__INLINE__|^\/\*\*(?:[^]*[\s*])?@inline(?![\w-])/],
  ["noinline", /[@#]__NOINLINE__|^\/\*(?:[^]*[\s*])?@noinline(?![\w-])/],
  ["no-side-effects", /[@#]__NO_SIDE_EFFECTS__|^\/\*(?:[^]*[\s*])?@nosideeffects(?![\w-])/],
  ["define", /^\/\*\*(?:[^]*[\s*])?@define(?![\w-])/],
];
const ANY_ANNOTATION = /[@#]__|@(?:inline|noinline|nosideeffects|define)/;
/** A comment that only talks about an annotation, as in "add `@__PURE__` here", is not one. */
const QUOTED = /`[^`\n]*`/g;

const LICENCE = /^\/[*/]!|@licen[cs]e|@preserve|@copyright|SPDX-License|\bcopyright\b/i;

/** Whether a comment is a licence. `v8 ignore next -- @preserve` is none: the tag only gets it past compilers. */
export function isLicence(comment: string): boolean {
  return LICENCE.test(comment) && (!instructionIn(comment) || LICENCE.test(comment.replace("@preserve", "")));
}

export function annotationsIn(comment: string, markerComment?: string): Annotation[] {
  if (isMarkerComment(comment, markerComment)) return ["inline"];
  if (!ANY_ANNOTATION.test(comment)) return [];
  const unquoted = comment.replace(QUOTED, "");
  return PATTERNS.filter(([, pattern]) => pattern.test(unquoted)).map(([annotation]) => annotation);
}

function isMarkerComment(comment: string, markerComment: string | undefined): boolean {
  return markerComment !== undefined && comment.startsWith("/*") && comment.slice(2, -2).trim() === markerComment;
}

/** The annotations before one token, which no node has taken yet. */
interface PendingAnnotations {
  /** Where the first of the comments starts. */
  start: number;
  annotations: Set<Annotation>;
  comments: Span[];
  /** The outermost node that starts at the token. */
  node?: Node;
}

/**
 * Attaches each annotation to the outermost call or declaration that follows it. `attach` must be called with the nodes
 * in source order, parents first.
 */
export class Annotator {
  /** Keyed by the offset of the token that follows the comments. */
  readonly #pending = new Map<number, PendingAnnotations>();

  constructor(source: SourceText, markerComment: string | undefined) {
    for (const comment of source.comments) this.#read(source, comment, markerComment);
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

  attach(node: Node): void {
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

  /** The annotations that no node has taken, since what follows them is neither a call nor a declaration. */
  strays(): StrayAnnotation[] {
    return [...this.#pending.values()].flatMap(({ comments, node }) =>
      node ? comments.map((comment) => ({ comment, node })) : [],
    );
  }

  /** Widens the call's span to include its annotation, so that the comment moves with the call. */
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

  #take(node: Node, extent: Span): PendingAnnotations | undefined {
    const pending = this.#pending.get(extent.start);
    if (!pending) return undefined;
    this.#pending.delete(extent.start);
    addAnnotations(node, pending.annotations);
    return pending;
  }
}

export function addAnnotations(node: Node, annotations: Iterable<Annotation>): void {
  node.annotations = new Set([...(node.annotations ?? []), ...annotations]);
}

function widenAncestors(node: Node, start: number): void {
  for (let at = node.parent; at && at.start > start; at = at.parent) at.start = start;
}

/** Gives the annotations before `const a = …, b = …` to the first declarator. */
export function inheritAnnotations(declaration: Declaration): void {
  const [declarator] = declaration.declarations;
  for (const { annotations } of [declaration, withExport(declaration)])
    if (declarator && annotations) addAnnotations(declarator, annotations);
}
