// What a minifier removes although another tool or a person reads it. Each function returns text that restores one such
// loss. The text is appended to the output, so that the source map stays right.
import type { Survey } from "./survey.js";

export function lostComments(before: Survey, after: Survey): string {
  const keyOf = (comment: string): string => comment.replace(/\s+/g, "");
  const kept = keyOf(after.notices.join(""));
  const lost = new Set(before.notices.filter((comment) => !kept.includes(keyOf(comment))));
  return [...lost].map((comment) => `\n${comment}`).join("");
}

// Node and bundlers take a file without `import` or `export` for CommonJS, which is not strict:
//   console.log((function () { return this; })()); export {};
export function lostModuleDeclaration(before: Survey, after: Survey): string {
  return before.hasModuleDeclaration && !after.hasModuleDeclaration ? "\n;export{};" : "";
}

// An ES module can import from CommonJS only the names that Node finds by scanning the text, which minifying changes:
//   (function (exports) { exports.a = 1; })(exports);    // becomes e.a = 1
/** Dead code in which Node finds the lost names again. Throws if a minified getter hides a name from Node even so. */
export async function lostExports(before: string, after: string): Promise<string> {
  const { init, parse } = await import("cjs-module-lexer");
  await init();
  const wanted = parse(before);
  const lostIn = (code: string, list: "exports" | "reexports"): string[] => {
    const found = new Set(parse(code)[list]);
    return wanted[list].filter((name) => !found.has(name));
  };
  const assignments = [
    ...lostIn(after, "exports").map((name) => `(exports[${JSON.stringify(name)}]=0)`),
    ...lostIn(after, "reexports").map((specifier) => `__export(require(${JSON.stringify(specifier)}))`),
  ];
  if (assignments.length === 0) return "";
  const addition = `\n;0&&${assignments.join("&&")};`;
  const [hidden] = lostIn(after + addition, "exports");
  if (hidden !== undefined) throw new Error(`Node would no longer find the export \`${hidden}\``);
  return addition;
}
