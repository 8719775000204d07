// Holds an output to the shape that a fixture's header asks for.
import { parse } from "acorn";

/** Sentences that say where the output falls short. */
export function shapeFaults({ input, header, sourceType }, output) {
  const nodes = [...nodesIn(parse(output, { ecmaVersion: "latest", sourceType }))];
  const count = (name) => nodes.filter((node) => node.type === "Identifier" && node.name === name).length;
  const names = (key) => header[key]?.split(" ") ?? [];
  const functions = nodes.filter((node) => node.type.includes("Function")).length;
  const losesText = header.text && output.split(header.text).length < input.split(header.text).length;
  return [
    functions > Number(header["functions-left"] ?? Infinity) && `${functions} functions are left`,
    ...names("absent").map((name) => count(name) > 0 && `${name} is still there`),
    ...names("once").map((name) => count(name) !== 1 && `${name} stands ${count(name)} times`),
    ...names("present").map((name) => count(name) < 2 && `${name} was inlined`),
    losesText && `${header.text} is gone`,
    sourceType !== "module" && isES5(input) && !isES5(output) && "ES5 went in, and newer syntax came out",
  ].filter(Boolean);
}

function* nodesIn(tree) {
  if (typeof tree.type === "string") yield tree;
  for (const child of Object.values(tree)) if (child && typeof child === "object") yield* nodesIn(child);
}

function isES5(code) {
  try {
    return Boolean(parse(code, { ecmaVersion: 5, sourceType: "commonjs" }));
  } catch {
    return false;
  }
}
