// Edits of variable declarations that keep their source text.
import { inheritAnnotations } from "../../syntax/annotations.js";
import { declaration, make } from "../../syntax/tree/build.js";
import { indexIn, parentOf, slotOf, withExport } from "../../syntax/tree/nodes.js";
import type { Declaration, Declarator, Node, Statement } from "../../syntax/tree/nodes.js";
import { shallowCopy } from "./clone.js";
import type { Editor } from "./editor.js";

/**
 * Splits `var a, b;` into `var a; var b;`, so that a declarator is the first of its statement. Both halves keep their
 * text.
 */
export function splitBefore(declarator: Declarator, editor: Editor): void {
  const tail = parentOf(declarator) as Declaration;
  const index = indexIn(tail.declarations, declarator);
  if (index === 0) return;
  // The comments above the statement go with its first half.
  if (withExport(tail) === tail) editor.comments.bindCommentsAbove(tail);
  const head = { ...shallowCopy(tail), trailing: undefined };
  head.declarations = tail.declarations.splice(0, index);
  if (!tail.isNew) {
    const { start } = slotOf(declarator);
    const before = tail.holes?.filter((hole) => hole.start < start) ?? [];
    const after = tail.holes?.filter((hole) => hole.start >= start) ?? [];
    const end = Math.max(slotOf(tail.declarations.at(-1) as Declarator).end, ...after.map((hole) => hole.end));
    head.holes = [...before, { start, end }];
    const taken = [...before, ...head.declarations.map(slotOf)];
    const cut = taken.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
    tail.holes = [cut, ...after];
  }
  head.editedAt = editor.clock + 1;
  tail.leading = undefined;
  const statement = withExport(tail);
  const first =
    statement === tail
      ? head
      : make("ExportNamedDeclaration", statement.start, { declaration: head, specifiers: [], attributes: [] });
  editor.splice(statement, [first, statement as Statement]);
  editor.comments.keepHintOfLast(head);
  editor.dropAnnotationOf(tail);
  tail.outer = undefined;
  tail.departed = undefined;
  editor.touch(tail);
}

/** Splits a declaration until a declarator is alone in its statement. Gives that statement. */
export function isolate(declarator: Declarator, editor: Editor): Declaration {
  splitBefore(declarator, editor);
  const next = (parentOf(declarator) as Declaration).declarations[1];
  if (next) splitBefore(next, editor);
  return parentOf(declarator) as Declaration;
}

/** Turns a `var` declaration into a `let`, which takes over the annotation in front of it. */
export function lowerToLet(old: Declaration, editor: Editor): void {
  const lowered = declaration("let", old.declarations);
  const comments = editor.facts.source.commentsIn({ start: old.outer?.start ?? old.start, end: old.start });
  editor.replace(old, lowered);
  if (!old.annotations) return;
  lowered.annotations = old.annotations;
  lowered.leading = [...new Set([...(lowered.leading ?? []), ...comments])];
}

/** Moves the annotations of a former function declaration to the new declaration that their comment now precedes. */
export function takeOverAnnotations(variable: Declaration, fn: Node): Declaration {
  variable.annotations = fn.annotations;
  fn.annotations = undefined;
  inheritAnnotations(variable);
  return variable;
}
