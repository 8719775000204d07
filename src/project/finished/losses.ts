// What a minifier takes away although something else reads it. It is put back at the end, where it moves no position.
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

// An ES module can import from CommonJS only the names that Node finds by their spelling, which minifying changes:
//   (function (exports) { exports.a = 1; })(exports);    // becomes e.a = 1
/** Dead code that spells them again. Throws for a getter: one that Node does not recognise hides its name for good. */
export async function lostExports(before: string, after: string): Promise<string> {
  const { init, parse } = await import("cjs-module-lexer");
  await init();
  const wanted = parse(before);
  const lostIn = (code: string, list: "exports" | "reexports"): string[] => {
    const found = new Set(parse(code)[list]);
    return wanted[list].filter((name) => !found.has(name));
  };
  const spellings = [
    ...lostIn(after, "exports").map((name) => `(exports[${JSON.stringify(name)}]=0)`),
    ...lostIn(after, "reexports").map((specifier) => `__export(require(${JSON.stringify(specifier)}))`),
  ];
  if (spellings.length === 0) return "";
  const addition = `\n;0&&${spellings.join("&&")};`;
  const [hidden] = lostIn(after + addition, "exports");
  if (hidden !== undefined) throw new Error(`Node would no longer find the export \`${hidden}\``);
  return addition;
}
