// A file does not say which compiler will read its JSX. These rules assume Solid's, which reads the most into it.
import { isCallee, isFunction, type Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { bindingOf } from "../binding.js";
import { isConstant } from "../definitions.js";
import type { Facts } from "../facts.js";
import { constantOf } from "../values.js";
import { leftEdgeOf } from "./tool-patterns.js";

// Solid assigns the element to the variable or member that is given as its `ref`:
//   let input;  const view = <input ref={input} />;  input.focus();
export function markRefs({ dialect, toolPatterns }: Facts): void {
  for (const value of dialect?.refs ?? []) {
    const edge = leftEdgeOf(value);
    for (const node of edge) toolPatterns.mark(node, "framework");
    const root = edge.at(-1);
    const binding = bindingOf(root);
    if (!binding || binding.kind === "global" || binding.kind === "import") continue;
    const isWritable = binding.kind === "let" || binding.kind === "var" || binding.kind === "parameter";
    if (value === root ? isWritable : value.type === "MemberExpression") binding.hiddenUse ??= "framework";
  }
}

// The name in a directive has no identifier in the tree, so in another scope it could silently mean another variable:
//   const field = () => <input use:focus />;  const Form = ({ focus }) => field();
export function markDirectives({ dialect, toolPatterns }: Facts): void {
  for (const { meaning, holder } of dialect?.uses ?? [])
    if (meaning === "directive") toolPatterns.mark(holder, "framework", { isImmovable: true });
}

/** The whole JSX expression in braces that contains a place. */
function bracesAround(place: Node): Node | undefined {
  for (let at = place; at.parent && !isFunction(at.parent); at = at.parent)
    if (at.parent.type === "JSXElement") return at;
  return undefined;
}

function holdsCallOrMember(root: Node, except?: Node): boolean {
  const isCallOrMember = ({ type }: Node) =>
    type === "CallExpression" || type === "MemberExpression" || type === "TaggedTemplateExpression";
  return some(
    root,
    (node) => node !== except && isCallOrMember(node),
    (node) => node !== except && !isFunction(node),
  );
}

// Solid re-evaluates braces that contain a call or a member access on each use, and evaluates all others once:
//   const current = () => text;  <Label value={current()} />  is not  <Label value={text} />
export function changesTimeOfBraces(place: Node, value: Node | undefined): boolean {
  const braces = bracesAround(place);
  if (!braces || (value && constantOf(value))) return false;
  if (holdsCallOrMember(braces, place))
    return place.type === "Identifier" && !isCallee(place) && value !== undefined && mayDiffer(value);
  return holdsCallOrMember(place) !== (value !== undefined && holdsCallOrMember(value));
}

// On re-evaluation a variable may have changed, and a literal creates another object:
//   const fallback = [];  <List items={props.items ?? fallback} />
function mayDiffer(value: Node): boolean {
  return some(value, (node) =>
    node.type === "Identifier"
      ? node.binding !== undefined && node.binding.kind !== "import" && !isConstant(node.binding)
      : isFunction(node) || MAKES_OBJECT.test(node.type),
  );
}

const MAKES_OBJECT = /^(?:Array|Object|Class|New|JSX)/;
