// Makes a copy of dist/ in which each condition can be switched off.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { addSwitches, findConditions } from "./conditions.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const HOLDS_RULES =
  /^(?:analysis\/.*|inliner\/(?!.*(?:apply\/|rewrite\.js)|editor\/).*|inliner\/editor\/(?:place|rename)|emit\/parentheses)\.js$/;
/** These say what pays or what is asked for, and not what is safe. */
const HOLDS_PREFERENCES = /^inliner\/(?:cost\/.*|.*\/cost|dispatch|driver|log|markers|reasons)\.js$/;

/** Fills an empty folder, and gives the conditions, whose `id` is their index. */
export function makeSwitchedBuild(folder) {
  const dist = path.join(folder, "dist");
  fs.cpSync(path.join(ROOT, "dist"), dist, { recursive: true });
  fs.copyFileSync(path.join(ROOT, "package.json"), path.join(folder, "package.json"));
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"), "junction");

  const files = fs.readdirSync(dist, { recursive: true }).map((file) => file.replaceAll(path.sep, "/"));
  const conditions = [];
  for (const file of files.filter((each) => HOLDS_RULES.test(each) && !HOLDS_PREFERENCES.test(each)).sort()) {
    const code = fs.readFileSync(path.join(dist, file), "utf8");
    const own = findConditions(code).map((condition, index) => ({ ...condition, file, id: conditions.length + index }));
    fs.writeFileSync(path.join(dist, file), addSwitches(code, own));
    conditions.push(...own);
  }
  return conditions;
}
