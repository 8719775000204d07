import { parse } from "acorn";
import { BREAK, END, PRIMARY } from "./tree.js";

export const plainLayout = { semicolons: true, oneLine: false, isTight: false, indent: "  ", newline: "\n" };

/** The source text of a tree. */
export function print(tree, layout = plainLayout) {
  const code = render(tree, layout.oneLine ? "" : layout.indent);
  const spaced = (layout.semicolons || layout.oneLine ? code : withoutSemicolons(code))
    .replaceAll(END, ";")
    .replaceAll(BREAK, layout.oneLine ? " " : "\n")
    .replaceAll("\n", layout.newline);
  return layout.isTight ? withoutSpaces(spaced) : spaced;
}

const NEEDS_SPACE = /^(?:[\w$] [\w$]|[\d.] [.\w]|\+ \+|- [->]|\/ [/*\w]|[<!] [!-]|\? \.)$/;

// As a minifier writes it, so that an edit can bring two tokens together.
function withoutSpaces(code) {
  const tokens = [];
  try {
    parse(code, {
      ecmaVersion: "latest",
      allowImportExportEverywhere: true,
      allowAwaitOutsideFunction: true,
      onToken: tokens,
    });
  } catch {
    return code;
  }
  const parts = tokens.map(({ start, end }, index) => {
    const gap = code.slice(tokens[index - 1]?.end ?? 0, start);
    const isNeedless = gap === " " && !NEEDS_SPACE.test(code.slice(start - 2, start + 1));
    return code.slice(isNeedless ? start : start - gap.length, end);
  });
  return parts.join("");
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
