// Applies a task's constraints to the parsed tree, as the annotations that a comment in the text would have given.
import type { ParsedFile } from "../../syntax/parse.js";
import { addNoinline, removeAnnotation } from "../../syntax/set-annotations.js";
import { isFunction, type Annotation, type Node } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import { hasDirective, mayHoldDirective } from "./noinline-directive.js";
import { withoutSuffix } from "./noinline.js";
import { PRELOAD_HELPER, PRELOAD_MARKER } from "./preloads.js";
import { followsTypeTag } from "./type-tags.js";
import type { Constraints } from "./types.js";

export function annotate({ program, source, notes }: ParsedFile, constraints: Constraints): void {
  const afterTypeTags = source.text.includes("@inline") ? (constraints.afterTypeTags ?? []) : [];
  const { ignoresAnnotations, keepsPreloads, keepsWrapper } = constraints;
  const noinline = new Set(constraints.noinline?.filter((name) => source.text.includes(name)));
  if (keepsPreloads) noinline.add(PRELOAD_HELPER);
  const hasDirectives = mayHoldDirective(source.text);
  if (noinline.size + afterTypeTags.length === 0 && !ignoresAnnotations && !keepsWrapper && !hasDirectives) return;

  const mustStay = (node: Node): boolean => {
    if (hasDirectives && hasDirective(node)) return true;
    const name = nameDeclaredBy(node);
    if (name === undefined) return keepsWrapper === true && isWrapperCall(node);
    return noinline.has(withoutSuffix(name)) || (keepsPreloads === true && source.slice(node).includes(PRELOAD_MARKER));
  };
  walk(program, (node) => {
    if (node.annotations?.has("inline") && followsTypeTag(node, source, afterTypeTags)) {
      for (const each of withFirstDeclarator(node)) removeAnnotation(each, "inline");
    }
    // The comment is still in the text for later tools, so the call or function that it describes must stay with it.
    const isDistrusted = ignoresAnnotations && PURITY.filter((each) => removeAnnotation(node, each)).length > 0;
    if (isDistrusted || mustStay(node)) addNoinline(node, notes);
    return true;
  });
}

const PURITY: readonly Annotation[] = ["pure", "no-side-effects"];

/** The first declarator of a statement has inherited the statement's annotations. */
function withFirstDeclarator(node: Node): Node[] {
  const declaration = node.type === "ExportNamedDeclaration" ? node.declaration : node;
  return declaration?.type === "VariableDeclaration" ? [node, ...declaration.declarations.slice(0, 1)] : [node];
}

function nameDeclaredBy(node: Node): string | undefined {
  const isDeclaration =
    node.type === "FunctionDeclaration" || node.type === "ClassDeclaration" || node.type === "VariableDeclarator";
  return isDeclaration && node.id?.type === "Identifier" ? node.id.name : undefined;
}

// Vite searches a library for its wrapper, to move the helpers that it adds later out of the global scope:
//   var Lib = (function () { "use strict"; return class Widget { size = 1 }; })();
function isWrapperCall(node: Node): boolean {
  if (node.type !== "CallExpression" || !isFunction(node.callee)) return false;
  for (let at = node.parent; at; at = at.parent) if (isFunction(at)) return false;
  return true;
}
