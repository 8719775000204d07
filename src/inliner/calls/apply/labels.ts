import { bodyOf } from "../../../analysis/body.js";
import { isFunction, parentOf, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import type { Editor } from "../../editor/editor.js";

/** Renames the labels of a body that are in use around its call. Gives a free label for the inlined body itself. */
export function renameClashingLabels(fn: FunctionNode, call: Node, editor: Editor): string {
  const around = new Set<string>();
  for (let at = call.parent; at && !isFunction(at); at = at.parent)
    if (at.type === "LabeledStatement") around.add(at.label.name);
  const { labels } = bodyOf(fn);
  const taken = new Set([...around, ...labels.map(({ name }) => name)]);
  const fresh = (name: string) => {
    let candidate = name;
    for (let count = 1; taken.has(candidate); count++) candidate = `${name}$${count}`;
    taken.add(candidate);
    return candidate;
  };
  const renamed = new Map([...around].map((name) => [name, fresh(name)]));
  for (const label of labels) {
    const statement = parentOf(label);
    // A label on a `return` is a marker, and must not come to mark the caller.
    if (statement.type === "LabeledStatement" && statement.body.type === "ReturnStatement") {
      editor.replace(statement, statement.body);
    } else if (renamed.has(label.name)) {
      editor.rename(label, renamed.get(label.name) as string);
    }
  }
  return fresh("done");
}
