// React's compiler and its fast refresh recognise a hook by its name. The compiler memoises any other call, so it would
// memoise the body of a hook that was inlined into a component:
//   function useTheme() { return store.get("theme"); }  function Page() { return <b>{useTheme()}</b>; }
import type { Node } from "../../syntax/tree/nodes.js";
import type { Facts } from "../facts.js";
import { lastNameOf } from "./tool-patterns.js";

const REACT_PACKAGE = /^p?react(?:$|[-/])/;

export function usesReact({ dialect, program, globals }: Facts): boolean {
  const isReact = (specifier: Node | null | undefined) =>
    specifier?.type === "Literal" && REACT_PACKAGE.test(String(specifier.value));
  return (
    Boolean(dialect?.elements.length) ||
    program.body.some((statement) => "source" in statement && isReact(statement.source)) ||
    (globals.get("require")?.reads ?? []).some(
      ({ parent }) => parent?.type === "CallExpression" && isReact(parent.arguments[0]),
    )
  );
}

function isHookName(name: string | undefined): boolean {
  return name !== undefined && /^use(?:[A-Z0-9]|$)/.test(name);
}

/** `useTheme` or `React.useState` */
export function namesHook(node: Node): boolean {
  const name = lastNameOf(node);
  return isHookName(name) && (name !== "use" || node.type === "Identifier");
}
