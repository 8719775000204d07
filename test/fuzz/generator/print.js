import { BREAK, END, PRIMARY } from "./tree.js";

export const plainLayout = { semicolons: true, oneLine: false, indent: "  ", newline: "\n" };

/** The source text of a tree. */
export function print(tree, layout = plainLayout) {
  const code = render(tree, layout.oneLine ? "" : layout.indent);
  return (layout.semicolons || layout.oneLine ? code : withoutSemicolons(code))
    .replaceAll(END, ";")
    .replaceAll(BREAK, layout.oneLine ? " " : "\n")
    .replaceAll("\n", layout.newline);
}

function render(node, indent) {
  if (typeof node !== "object") return String(node);
  const code = node.parts.map((part) => render(part, indent)).join(node.separator ?? "");
  if (node.kind === "braces") return code ? `{${(BREAK + code).replaceAll(BREAK, BREAK + indent)}${BREAK}}` : "{}";
  if (node.kind !== "slot") return code;
  const fits = (node.parts[0].level ?? PRIMARY) >= node.level && !node.forbiddenStart?.test(code);
  return fits ? code : `(${code})`;
}

const lineEnd = new RegExp(`${END}(${BREAK}[ \\t]*)(?=(.))`, "g");

// As people write it: a semicolon only in front of a line that could continue the one before.
function withoutSemicolons(code) {
  return code.replace(lineEnd, (_, gap, next) => (/[([`+\-/]/.test(next) ? `${gap};` : gap));
}
