// The `<script>` elements of an HTML page, or of a server's template for one.
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from "parse5";

export interface Script {
  src: string | undefined;
  integrity: string | undefined;
  isModule: boolean;
  /** The text between its tags, as a browser reads it. */
  text: string;
}

export function scriptsIn(html: string): Script[] {
  const scripts: DefaultTreeAdapterTypes.Element[] = [];
  const createElement: typeof defaultTreeAdapter.createElement = (...parts) => {
    const element = defaultTreeAdapter.createElement(...parts);
    if (element.tagName === "script") scripts.push(element);
    return element;
  };
  parse(html, { treeAdapter: { ...defaultTreeAdapter, createElement } });
  return scripts.map(({ attrs, childNodes }) => {
    const attribute = (wanted: string) => attrs.find(({ name }) => name === wanted)?.value.trim();
    return {
      src: attribute("src"),
      integrity: attribute("integrity"),
      isModule: attribute("type")?.toLowerCase() === "module",
      text: childNodes.map((child) => ("value" in child ? child.value : "")).join(""),
    };
  });
}
