// React's compiler and its fast refresh recognise a hook by its name. The compiler memoises any other call, so it would
// memoise the body of a hook that was inlined into a component:
//   function useTheme() { return store.get("theme"); }  function Page() { return <b>{useTheme()}</b>; }
import type { Node } from "../../syntax/tree/nodes.js";
import type { Facts } from "../facts.js";
import { requestsMatching } from "../module-entries.js";
import { lastNameOf } from "./tool-patterns.js";

const REACT_PACKAGE = /^p?react(?:$|[-/])/;

export function usesReact(facts: Facts): boolean {
  return facts.hasElements || requestsMatching(REACT_PACKAGE, facts).length > 0;
}

/** `useTheme` or `React.useState` */
export function namesHook(node: Node): boolean {
  const name = lastNameOf(node);
  return /^use(?:[A-Z0-9]|$)/.test(name ?? "") && (name !== "use" || node.type === "Identifier");
}
