// Where esbuild minifies identifiers, a chunk has neither the `@__NOINLINE__` comment of a function nor its name. A
// directive does survive, and does nothing. So the function gets one in its module, and loses it when the chunk is
// finished:
//   /* @__NOINLINE__ */ function trace() { … }    function t(){"inline-once noinline";…}
import MagicString from "magic-string";
import type { ParsedFile } from "../../syntax/parse.js";
import { isFunction, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { chainEdits, editOf, type Edited } from "../maps.js";

const DIRECTIVE = "inline-once noinline";

export function addDirectives({ source, notes }: ParsedFile, filename: string): Edited | undefined {
  const text = new MagicString(source.text);
  const marked = notes.annotated.filter(({ annotations }) => annotations?.has("noinline"));
  for (const { body } of new Set(marked.flatMap((node) => functionDeclaredBy(node) ?? []))) {
    if (body.type === "BlockStatement") text.appendLeft(body.start + 1, `"${DIRECTIVE}";`);
    else {
      const { start, end } = body.outer ?? body;
      text.appendRight(start, `{ "${DIRECTIVE}"; return (`).prependLeft(end, "); }");
    }
  }
  if (!text.hasChanged()) return undefined;
  const map = text.generateMap({ source: filename, hires: "boundary", includeContent: true });
  return { code: text.toString(), map: map.toString() };
}

function functionDeclaredBy(node: Node): FunctionNode | undefined {
  const value =
    ("declaration" in node && node.declaration) || (node.type === "VariableDeclarator" && node.init) || node;
  return isFunction(value) ? value : undefined;
}

/** Whether a node is a function with the directive, or the declarator of one. */
export function hasDirective(node: Node): boolean {
  const fn = node.type === "VariableDeclarator" ? node.init : node;
  const statements = fn && isFunction(fn) && fn.body.type === "BlockStatement" ? fn.body.body : [];
  return statements.some((each) => each.type === "ExpressionStatement" && each.directive === DIRECTIVE);
}

export function mayHoldDirective(code: string): boolean {
  return code.includes(DIRECTIVE);
}

/** `rewritten` is what has become of `code`, if anything. */
export function withoutDirectives(code: string, rewritten: Edited | undefined, hasMap: boolean): Edited | undefined {
  if (!mayHoldDirective(rewritten?.code ?? code)) return rewritten;
  const text = new MagicString(rewritten?.code ?? code).replace(new RegExp(`"${DIRECTIVE}";?`, "g"), "");
  return chainEdits(rewritten, editOf(text, hasMap));
}
