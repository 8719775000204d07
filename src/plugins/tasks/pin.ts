// Writes the constraints of a task into its text, in terms that the inliner obeys.
import MagicString from "magic-string";
import { parse } from "../../syntax/parse.js";
import { isFunction, type Node } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import type { Edited } from "../maps.js";
import { withoutSuffix } from "./noinline.js";
import { PRELOAD_MARKER } from "./preloads.js";
import { standInFor } from "./surroundings.js";
import { endsOfTypeTags } from "./type-tags.js";
import type { Task } from "./types.js";
import { disarm, editOf, PIN, TAG_SUFFIX } from "./unpin.js";

const PURITY = /[@#]__(?:PURE|NO_SIDE_EFFECTS)__|@nosideeffects/g;

/** Gives nothing where there is nothing to pin. */
export function pin(task: Task, pinsPreloads: boolean): Edited | undefined {
  const { code, options, constraints } = task;
  const text = new MagicString(code);
  const names = new Set(constraints.noinline?.filter((name) => code.includes(name)));
  if (pinsPreloads) names.add("__vitePreload");
  const disarms = constraints.ignoresAnnotations && code.search(PURITY) >= 0;
  const { afterTypeTags = [] } = constraints;
  const hasTypeTags = afterTypeTags.length > 0 && code.includes("@inline");

  if (names.size > 0 || disarms || hasTypeTags || constraints.keepsWrapper) {
    const isModule = options.sourceType && options.sourceType === "module";
    const { program, source } = parse(code, { filename: options.filename, isModule, markerComment: undefined });
    walk(program, (node) => {
      const name = nameDeclaredBy(node);
      const holdsPreload = pinsPreloads && name !== undefined && source.slice(node).includes(PRELOAD_MARKER);
      const isNamed = name !== undefined && names.has(withoutSuffix(name));
      if (isNamed || holdsPreload || (constraints.keepsWrapper && isWrapper(node))) text.appendLeft(node.start, PIN);
      return true;
    });
    for (const end of hasTypeTags ? endsOfTypeTags(source, afterTypeTags) : []) text.appendLeft(end, TAG_SUFFIX);
    for (const comment of disarms ? source.comments : []) {
      for (const { 0: annotation, index } of source.slice(comment).matchAll(PURITY)) {
        text.update(comment.start + index, comment.start + index + annotation.length, disarm(annotation));
      }
    }
  }
  // A name that is written to is neither inlined nor removed, and one that is free is not declared.
  text.append(standInFor(constraints.surroundings ?? "", (name) => `${name} = 0`));
  return text.hasChanged() ? editOf(text, options.filename, options.sourceMap) : undefined;
}

function nameDeclaredBy(node: Node): string | undefined {
  const isDeclaration =
    node.type === "FunctionDeclaration" || node.type === "ClassDeclaration" || node.type === "VariableDeclarator";
  return isDeclaration && node.id?.type === "Identifier" ? node.id.name : undefined;
}

// Vite searches a library for its wrapper, to move the helpers that it adds later out of the global scope:
//   var Lib = (function () { "use strict"; return class Widget { size = 1 }; })();
function isWrapper(node: Node): boolean {
  if (node.type !== "CallExpression" || !isFunction(node.callee)) return false;
  for (let at = node.parent; at; at = at.parent) if (isFunction(at)) return false;
  return true;
}
