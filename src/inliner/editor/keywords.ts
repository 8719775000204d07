// Edits that change the kind of a function, class or declaration, and keep the rest of its text.
import { isClass, type ClassNode, type Expression, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import type { Editor } from "./editor.js";

/** Turns a function or class declaration that has been extracted into an expression. */
export function toExpression(declaration: FunctionNode | ClassNode, editor: Editor): Expression {
  Object.assign(declaration, { type: isClass(declaration) ? "ClassExpression" : "FunctionExpression" });
  editor.touch(declaration);
  return declaration as Expression;
}

/** Turns the value of a method into a function expression, for the next edit to put elsewhere. */
export function toFunction(method: FunctionNode, editor: Editor): Expression {
  method.keyword = `${method.async ? "async " : ""}function${method.generator ? "*" : ""}`;
  editor.touch(method);
  return method as Expression;
}

/**
 * Makes an arrow of a function declaration whose head has no comment. The next edit must put it and its name elsewhere.
 */
export function toArrow(declaration: FunctionNode, editor: Editor): Expression {
  const start = declaration.start + (declaration.async ? "async ".length : 0);
  (declaration.holes ??= []).push({ start, end: editor.facts.source.text.indexOf("(", start) });
  Object.assign(declaration, { type: "ArrowFunctionExpression", id: null, lacksArrow: true });
  editor.touch(declaration);
  return declaration as Expression;
}

/** Puts `declare` before a TypeScript declaration, so that it compiles to no code. */
export function toAmbient(declaration: Node, editor: Editor): void {
  declaration.keyword = "declare";
  declaration.runsUnseenCode = false;
  editor.touch(declaration);
}
