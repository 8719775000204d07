import type { Expression, FunctionNode, Node } from "../../syntax/tree/nodes.js";
import type { Editor } from "./editor.js";

/** Makes a function expression of the value of a method, to be put elsewhere by the next edit. */
export function toFunction(method: FunctionNode, editor: Editor): Expression {
  method.keyword = `${method.async ? "async " : ""}function${method.generator ? "*" : ""}`;
  editor.touch(method);
  return method as Expression;
}

/** Makes a declaration of TypeScript one that leaves no code. */
export function toAmbient(declaration: Node, editor: Editor): void {
  declaration.keyword = "declare";
  declaration.runsUnseenCode = false;
  editor.touch(declaration);
}
