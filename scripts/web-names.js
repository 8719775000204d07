// Writes the names that the web platform reads from objects that it is handed: the members of its dictionaries and of
// its callback interfaces. Run `npm run web-names` after an update of @webref/idl; `--check` only compares.
import { readFileSync, writeFileSync } from "node:fs";
import { parseAll } from "@webref/idl";

const TARGET = new URL("../src/inliner/methods/names/web.ts", import.meta.url);
const LINE = /\S.{0,118}(?= |$)/g;

const names = Object.values(await parseAll())
  .flat()
  .filter(({ type }) => type === "dictionary" || type === "callback interface")
  .flatMap(({ members }) => members.filter(({ type }) => type !== "const").map(({ name }) => name));

const text = `// Generated from @webref/idl by scripts/web-names.js. Do not edit.
export const WEB_NAMES = \`
${[...new Set(names)].sort().join(" ").match(LINE).join("\n")}\`;
`;

if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (readFileSync(TARGET, "utf8") !== text) {
  console.error("The list of the web's names is out of date. Run `npm run web-names`.");
  process.exitCode = 1;
}
