// The floor for any tool built on acorn: reads a file and parses it.
import { readFileSync } from "node:fs";
import { parse } from "acorn";

const [path] = process.argv.slice(2);
parse(readFileSync(path, "utf8"), { ecmaVersion: "latest", sourceType: path.endsWith(".mjs") ? "module" : "script" });
