// How much of a rewritten file its source map leads back to exactly the right place.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { parse } from "acorn";
import { full } from "acorn-walk";
import { count, table } from "../format.js";
import { POLICIES, rewrite } from "../rewrite.js";

export const defaultFiles = ["classic/vue"];

export function measure({ files }) {
  const rows = files.flatMap((file) =>
    POLICIES.map(({ policy, all }) => {
      const { source, code, map } = rewrite(file, { all, sourceMap: true });
      const originals = new Map(stableTokens(file, source).map(({ start, text }) => [keyOf(start), text]));
      const trace = new TraceMap(map);
      const found = stableTokens(file, code);
      const exact = found.filter(({ start, text }) => originals.get(keyOf(originalPositionFor(trace, start))) === text);
      const share = `${((100 * exact.length) / found.length).toFixed(2)}%`;
      return [file.id, policy, count(found.length), count(exact.length), share];
    }),
  );
  return { text: table(["File", "Policy", "Strings and property names", "Exact", "Share"], rows, 2) };
}

const keyOf = ({ line, column }) => `${line}:${column}`;

// String literals and property names: no rewrite renames them, so each can be known again in the input.
function stableTokens(file, code) {
  const sourceType = file.set === "modern" ? "module" : "script";
  const found = [];
  const add = ({ loc, name, value }) => found.push({ start: loc.start, text: String(name ?? value) });
  full(parse(code, { ecmaVersion: "latest", sourceType, locations: true }), (node) => {
    if (node.type === "Literal" && typeof node.value === "string") add(node);
    else if (node.computed === false) add(node.key ?? node.property);
  });
  return found;
}
