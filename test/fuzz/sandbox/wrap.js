// Turns a program of any source type into script text that a sandbox can run at once.
// The text reports to the global `$run`: `ended` with a reader for each public name, or `failed` with an error.

export function wrap(code, tree, { sourceType, runsStrict }) {
  if (sourceType === "module") return wrapModule(code, tree);
  if (sourceType === "commonjs") return wrapCommonjs(code);
  return runsStrict ? `"use strict";${code}` : code;
}

/** A script cannot be wrapped, so a second one reports for it, and sees what another file on the page would. */
export function reportGlobals(names) {
  const identifiers = names.filter((name) => /^[a-z_$][\w$]*$/i.test(name));
  return `$run.ended(${readers(identifiers.map((name) => [name, name]))})`;
}

/** The names that a script's top level declares with `let`, `const` or `class`: global, yet no properties. */
export function lexicalNames(tree) {
  return tree.body.filter((node) => node.type !== "FunctionDeclaration" && node.kind !== "var").flatMap(declaredNames);
}

function wrapCommonjs(code) {
  return `(function (module) {
    (function (exports, module) {${code}\n}).call(module.exports, module.exports, module);
    $run.ended({ exports: () => module.exports, shown: () => module.exports.shown });
  })({ exports: {} })`;
}

// A module with no imports behaves as the body of a strict async function does. Real modules in node:vm need a flag,
// cannot be run synchronously, and are never freed.
function wrapModule(code, tree) {
  const exported = [];
  let body = code;
  for (const node of tree.body.filter(({ type }) => type.startsWith("Export")).reverse()) {
    const { declaration } = node;
    const replace = (text) => (body = `${body.slice(0, node.start)};${text};${body.slice(node.end)}`);
    if (!declaration) {
      exported.push(...node.specifiers.map((specifier) => [specifier.exported.name, specifier.local.name]));
      replace("");
    } else if (node.type === "ExportNamedDeclaration" || (declaration.id && declaration.type.endsWith("Declaration"))) {
      const isDefault = node.type === "ExportDefaultDeclaration";
      exported.push(...declaredNames(declaration).map((name) => [isDefault ? "default" : name, name]));
      replace(code.slice(declaration.start, node.end));
    } else {
      // As a property, an anonymous function gets the name "default" here too.
      exported.push(["default", "$default"]);
      replace(`const $default = { default: (${code.slice(declaration.start, declaration.end)}) }.default`);
    }
  }
  return `(async function () { "use strict"; ${body}\n;$run.ended(${readers(exported.sort())}); })().catch((error) => $run.failed(error))`;
}

function readers(pairs) {
  return `{ ${pairs.map(([name, local]) => `${JSON.stringify(name)}: () => ${local}`).join(", ")} }`;
}

function declaredNames(node) {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => declaredNames(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return [node.id.name];
    case "ObjectPattern":
      return node.properties.flatMap((property) => declaredNames(property.value ?? property));
    case "ArrayPattern":
      return node.elements.flatMap(declaredNames);
    case "AssignmentPattern":
      return declaredNames(node.left);
    case "RestElement":
      return declaredNames(node.argument);
    default:
      return [];
  }
}
