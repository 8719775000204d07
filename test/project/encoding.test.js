// Input as people save it gives the same rewrite, in the form that it came in.
import fs from "node:fs";
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { PROGRAM, Project } from "../cli/support.js";

const SOURCE = `// café\n${PROGRAM}`;
const REWRITTEN = inline(SOURCE).code;

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const FORMS = Object.entries({
  "UTF-8": (text) => Buffer.from(text),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  "a shebang": (text) => Buffer.from(`#!/usr/bin/env node\n${text}`),
  "a mark and a shebang": (text) => Buffer.from(`\ufeff#!/usr/bin/env node\n${text}`),
  "UTF-16LE": utf16,
  "UTF-16BE": (text) => utf16(text).swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "UTF-8 with a stray byte": (text) => Buffer.concat([Buffer.from(`${text}// `), Buffer.from([0x85, 0xff, 10])]),
});

test("the sample has something to inline", () => {
  expect(REWRITTEN).toContain("// café");
  expect(REWRITTEN).not.toContain("double");
});

test.each(FORMS)("%s is kept", async (_, save) => {
  const project = new Project({ "src/a.js": save(SOURCE) });
  expect((await project.run("src --out dist")).status).toBe(0);
  expect(project.read("dist/a.js", "latin1")).toBe(save(REWRITTEN).toString("latin1"));
});

test("a pipe keeps the encoding too", () => {
  const project = new Project({ "a.js": utf16(SOURCE) });
  project.output("cat a.js | inline-once > b.js");
  expect(project.read("b.js", "hex")).toBe(utf16(REWRITTEN).toString("hex"));
});

test.each(["", "\ufeff", "\n"])("the empty file %j stays as it is", async (text) => {
  const project = new Project({ "src/a.js": text });
  expect((await project.run("src --out dist --source-map")).status).toBe(0);
  expect(project.read("dist/a.js")).toBe(text);
});

test.each([
  ["--out dist", "dist/run.mjs"],
  ["--write", "src/run.mjs"],
])("under %s a script stays executable", async (target, output) => {
  const project = new Project({ "src/run.mjs": `#!/usr/bin/env node\n${PROGRAM}` });
  fs.chmodSync(project.path("src/run.mjs"), 0o755);
  await project.run(`src ${target}`);
  expect(project.read(output)).not.toContain("double");
  expect(project.output(`./${output}`)).toBe("hello 4\n");
});

test("paths may have spaces and accents", async () => {
  const project = new Project({ "mes sources/été (1)/crème #2.js": SOURCE });
  await project.run(["mes sources", "--out", "la sortie"]);
  expect(project.read("la sortie/été (1)/crème #2.js")).toBe(REWRITTEN);
});

test("a defined string survives in a Latin-1 file", async () => {
  const project = new Project({ "src/a.js": Buffer.from("// café\nconsole.log(SIGN);\n", "latin1") });
  await project.run('src --out dist --define SIGN="€é"');
  expect(project.output("node dist/a.js")).toBe("€é\n");
});
