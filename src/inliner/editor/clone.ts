// Copies nodes. A copy is printed from the same source text as its original.
import { bindingOf, type Binding } from "../../analysis/binding.js";
import { annotationsIn } from "../../syntax/annotations.js";
import type { SourceText } from "../../syntax/text/source-text.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { childKeys, fieldsOf, walk } from "../../syntax/tree/walk.js";
import type { Editor } from "./editor.js";

/**
 * A new node with the same fields and source text, which is not in the tree. It shares the children of the original.
 */
export function shallowCopy<Copied extends Node>(node: Copied): Copied {
  const forgotten = {
    parent: null,
    departed: undefined,
    fixedNames: undefined,
    scanned: undefined,
    holes: node.holes?.slice(),
  };
  return Object.assign({}, node, forgotten);
}

/**
 * A deep copy that is not yet in the tree, with new bindings for what it declares. A function declaration loses its
 * name.
 */
export function clone<Cloned extends Node>(root: Cloned, editor: Editor): Cloned {
  const ownName = root.type === "FunctionDeclaration" ? root.id : undefined;
  const twins = new Map<Binding, Binding>();
  const copies = new Map<Node, Node>();
  walk(root, (node) => {
    copies.set(node, shallowCopy(node));
    const binding = node === ownName ? undefined : bindingOf(node);
    if (!binding || twins.has(binding)) return true;
    const scope = copies.get(binding.scope);
    if (scope) twins.set(binding, twinOf(binding, scope, editor));
    return true;
  });
  for (const copy of copies.values()) {
    if (copy.type === "Identifier") {
      copy.role = undefined;
      copy.binding = copy.binding && (twins.get(copy.binding) ?? copy.binding);
    }
    const fields = fieldsOf(copy);
    const copyOf = (child: Node | null | undefined) => (child && child !== ownName && copies.get(child)) || null;
    for (const key of childKeys(copy)) {
      const value = fields[key];
      fields[key] = Array.isArray(value) ? value.map(copyOf) : copyOf(value);
    }
    // Only the classes of the parsed text are on the list for private methods, so a copy needs another round.
    if (copy.type === "MethodDefinition" && copy.key.type === "PrivateIdentifier")
      editor.requestRound("private-method");
    if (copy.annotations && "id" in copy && copy.id?.type === "Identifier") editor.facts.annotated.push(copy.id);
  }
  copyStrayAnnotations(copies, editor.facts.source);
  // A tool that reads the text of a function reads the original, so the copy is free to change.
  return Object.assign(copies.get(root) as Cloned, root.protection && { protection: undefined });
}

// A stray annotation, which stands before no call, must not come to stand before one in the copy either:
//   function run() { log(/* @__PURE__ */ (true ? save() : 0)); }
/** Records the stray annotations for the copy too. A `@noinline` is left out, since it must stay with the original. */
function copyStrayAnnotations(copies: ReadonlyMap<Node, Node>, source: SourceText): void {
  const added = source.strayAnnotations.flatMap(({ comment, node }) => {
    const copy = copies.get(node);
    return copy && !annotationsIn(source.slice(comment)).includes("noinline") ? { comment, node: copy } : [];
  });
  if (added.length > 0) source.strayAnnotations = [...source.strayAnnotations, ...added];
}

/** A new binding with the facts of an old one, for the copy of its scope. */
function twinOf(original: Binding, scope: Node, editor: Editor): Binding {
  const { name, hiddenUse, kind, namesFunction, isAliased, hasEarlyUse, nameReader, whenUnused } = original;
  const twin = editor.variable(name, hiddenUse);
  return Object.assign(twin, { kind, scope, namesFunction, isAliased, hasEarlyUse, nameReader, whenUnused });
}
