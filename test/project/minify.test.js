// `--minify` on finished builds. It runs in a process of its own, which finds only the minifiers that it is given.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createContext, runInContext } from "node:vm";
import zlib from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { parse } from "acorn";
import { transformSync } from "esbuild";
import { positionOf, PROGRAM, Project, trace } from "../cli/support.js";

const MINIFIERS = [
  ["oxc", "oxc-minify"],
  ["esbuild", "esbuild"],
  ["swc", "@swc/core"],
  ["terser", "terser"],
  ["uglify-js", "uglify-js"],
];

function minify(project, args = "dist --write") {
  return project.shell(`inline-once ${args} --minify`, { env: { NODE_PATH: "" } });
}

function minified(files, args) {
  const project = new Project({ "package.json": {}, ...files }).install("esbuild");
  const result = minify(project, args);
  expect(result).toMatchObject({ status: 0, stderr: expect.not.stringContaining("warning") });
  return Object.assign(project, result);
}

const digest = (algorithm, text, encoding = "hex") => createHash(algorithm).update(text).digest(encoding);
const integrity = (text) => `sha384-${digest("sha384", text, "base64")}`;

const ES5 = `#!/usr/bin/env node
"use client";
/*! The first licence. */
function describe(value) {
  // A plain comment.
  /** Copyright 2020 The Authors */
  var unused = "\\u00e9";
  try { JSON.parse("{"); } catch (error) { value = value + "\\u00e9".length; }
  return { value: value, read: function () { return value === null || value === undefined ? undefined : value.length; } };
}
var shared = describe("text").read();
console.log(shared, "\\u00e9");
//# debugId=85314830-023f-4cf1-a267-535f4e37bb17
`;

const ES2015 = `export const load = () => import("node:os");
export function lengthOf(value, fallback) {
  try { JSON.parse("{"); } catch (error) { fallback || (fallback = Math.pow(value, 2)); }
  return (value === null || value === undefined ? undefined : value.length) || (value != null ? value : fallback);
}
console.log(lengthOf("text"));
`;

describe.each(MINIFIERS)("with %s", (name, dependency) => {
  test("the programs get smaller and keep their syntax, globals, licences and maps", () => {
    const built = transformSync(PROGRAM, { sourcemap: true, sourcefile: "../src/a.js" });
    const project = new Project({
      "dist/a.mjs": `${built.code}//# sourceMappingURL=a.mjs.map\n`,
      "dist/a.mjs.map": built.map,
      "dist/old.js": ES5,
      "dist/new.mjs": ES2015,
    }).install(dependency, ...(name === "oxc" ? ["esbuild"] : []));
    const printed = () => project.output("node dist/a.mjs; node dist/old.js; node dist/new.mjs");
    const before = printed();
    const { stderr } = minify(project);
    expect(stderr).toContain(`in 3 files.\nSize (minified by ${name}, gzip)`);
    expect(stderr).not.toContain("warning");
    expect(printed()).toBe(before);

    const old = project.read("dist/old.js");
    parse(old, { ecmaVersion: 5, allowHashBang: true });
    expect(old).toMatch(/^#!.*\n[^]*"use client"[^]*function describe\([^]*var shared\b[^]*\n\/\/# debugId=8531/);
    for (const licence of ["/*! The first licence. */", "Copyright 2020"]) expect(old.split(licence)).toHaveLength(2);
    expect(old).not.toMatch(/plain comment|é/);
    expect(project.read("dist/new.mjs")).not.toMatch(/\?\.|\?\?|\|\|=|\*\*|catch\{/);

    const code = project.read("dist/a.mjs");
    expect(code).toMatch(/^[^\n]*\n\/\/# sourceMappingURL=a.mjs.map\n$/);
    const expected = { source: "../src/a.js", ...positionOf(PROGRAM, "console") };
    expect(trace(code, project.read("dist/a.mjs.map"), "console")).toEqual(expected);

    expect(minify(project).stderr).toContain("(0%)");
  });

  test.each(["", "--no-keep-names"])("the comments that bundlers read stay, and the map fits: %s", (flag) => {
    const source = `import { make } from "./make.mjs";
/* @__NO_SIDE_EFFECTS__ */ export function define(options) { return make(options, 1) + make(options, 2); }
export const share = 12 / /* @__PURE__ */ make(4), box = /* #__PURE__ */ (function () { return [make(1)]; })();
export const load = (address) => import(/* webpackIgnore: true */ /* @vite-ignore */ address);
export const later = () => import("./make.mjs" /* webpackChunkName: "make" */);
console.log(share, box, define(3));
/* ${[...Array(80).keys()]} */`;
    const project = new Project({ "dist/a.mjs": source, "dist/make.mjs": "export let make=e=>e;" }).install(dependency);
    expect(minify(project, `dist --write --source-map ${flag}`).stderr).not.toContain("warning");
    const code = project.read("dist/a.mjs");
    expect(code).not.toMatch(/INLINE_ONCE|78,79/);
    expect(code).toMatch(/import\(\/\* webpackIgnore: true \*\/\/\* @vite-ignore \*\/\w+\)/);
    expect(code).toMatch(/import\(\/\* webpackChunkName: "make" \*\/.\.\/make.mjs.\)/);
    expect(code).toMatch(/12\/ +\/\*@__PURE__\*\/ *\w+\(4\)/);
    expect(code).toMatch(/\/\*@__NO_SIDE_EFFECTS__\*\/(?:export )?function/);
    expect(project.output("node dist/a.mjs")).toBe("3 [ 1 ] 6\n");
    expect(trace(code, project.read("dist/a.mjs.map"), "console")).toMatchObject(positionOf(source, "console"));
  });

  test("what other scripts, pages and readers count on stays", () => {
    const licence = "// Copyright 2020 The Authors\n//\n// Permission is granted.";
    const header = "// ==UserScript==\n// @name Example\n// ==/UserScript==";
    const padding = `\n/* ${[...Array(80).keys()]} */`;
    const files = {
      "dist/hooks.js": `${header}\n\n${licence}\n/*! © */
let debug = false;
function onSave() {}
function same(value) { return value; }
function save() { onSave(); return [debug, same(1), "\\u00e9"]; }`,
      "dist/umd.js": `(function (make) {
  typeof module === "object" ? (module.exports = make()) : (globalThis.Library = make());
})(() => "library");`,
      "dist/strict.js": "console.log((function () { return this; })());\nexport {};",
    };
    const project = new Project({
      ...Object.fromEntries(Object.entries(files).map(([file, code]) => [file, code + padding])),
      "dist/index.html": '<script type="module" src="umd.js"></script>',
      "names/a.mjs": `const arrow = () => 1, Class = class {};\nconsole.log(arrow.name, Class.name);${padding}`,
    }).install(dependency);
    expect(minify(project).stderr).toContain("in 3 files");
    const hooks = project.read("dist/hooks.js");
    const context = createContext({ calls: [] });
    for (const script of [hooks, project.read("dist/umd.js")]) runInContext(script, context);
    const other = "debug = true; onSave = () => calls.push(1); same = () => 2; [save(), calls, Library].join()";
    expect(runInContext(other, context)).toBe("true,2,é,1,library");
    for (const comment of [licence, header]) expect(hooks).toContain(comment);
    expect(hooks).not.toMatch(/é|INLINE_ONCE/);
    expect(project.read("dist/strict.js")).toContain("export{}");
    expect(minify(project).stderr).toContain("(0%)");

    expect(minify(project, "names --write --keep-names").stderr).not.toContain("(0%)");
    expect(project.output("node names/a.mjs")).toBe("arrow Class\n");
  });
});

test("ASCII stays ASCII with a minifier that unescapes", () => {
  const project = new Project({
    "dist/a.mjs": `console.log("\\u20ac", \`\\u{1f600}\`, /\\u00e9/.test("\\xe9"));\n/* ${[...Array(50).keys()]} */`,
    "node_modules/terser/index.js": `exports.minify = () => ({ code: 'console.log("€",\`😀\`,/é/.test("é"))' });`,
  });
  expect(minify(project).stderr).not.toContain("warning");
  expect(project.read("dist/a.mjs")).toMatch(/^console.log\("[ -~]*\)$/);
  expect(project.output("node dist/a.mjs")).toBe("€ 😀 true\n");
});

test("the quickest minifier is chosen unless one is named, and none is an error", () => {
  const project = new Project({ "dist/a.mjs": PROGRAM });
  expect(minify(project)).toMatchObject({ status: 2, stderr: expect.stringContaining("npm install --save-dev") });
  project.install("terser", "esbuild");
  expect(minify(project, "dist --check").stderr).toContain("No code was written");
  expect(JSON.parse(minify(project, "dist --report json --check").stdout)).toMatchObject({
    minifier: "esbuild",
    minify: true,
  });
  expect(minify(project, "dist --out small --minifier terser").stderr).toContain("minified by terser");
  expect(project.read("dist/a.mjs")).toBe(PROGRAM);
});

test("what would not get smaller, and what is not plain JavaScript, stays byte for byte", () => {
  const files = { "dist/a.js": "a(1);\n//# sourceMappingURL=a.js.map", "dist/a.js.map": "{ }", "dist/clip.ts": "G@\0" };
  const project = minified(files);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
});

test.each([
  ["ES5, which oxc cannot write", "var  a  =  'b';"],
  ["not UTF-8", Buffer.from("let  a  =  '\xe9';", "latin1")],
  ["format of Bun's own", "// @bun @bun-cjs\n(function (exports) { let a = run(); })"],
  ["not plain JavaScript", "export  const  a  =  <b />;"],
])("a file stays, with a warning: %s", (cause, code) => {
  const project = new Project({ "dist/a.js": code }).install("oxc-minify");
  expect(minify(project)).toMatchObject({ status: 0, stderr: expect.stringContaining(cause) });
  expect(project.read("dist/a.js", "latin1")).toBe(Buffer.from(code).toString("latin1"));
});

test("a second run leaves a short minified file, whose first pass makes room for another", () => {
  const fixture = new URL(
    "../fixtures/helpers/defines-properties-of-a-literal-in-the-literal/input.mjs",
    import.meta.url,
  );
  const { code } = transformSync(readFileSync(fixture, "utf8"), { minify: true, format: "esm" });
  const project = new Project({ "package.json": {}, "dist/a.mjs": code }).install("oxc-minify");
  minify(project);
  const once = project.read("dist/a.mjs");
  expect(once.length).toBeLessThan(code.length);
  minify(project);
  expect(project.read("dist/a.mjs")).toBe(once);
});

test("a define is applied even where it makes the file larger", () => {
  const project = minified({ "dist/a.js": "a(V);" }, `dist --write --define 'V="1.0.0-beta.1"'`);
  expect(project.read("dist/a.js")).toContain("1.0.0-beta.1");
});

test.each([
  ["(function (exports) {\n  exports.a = library.a;\n})(exports);", true],
  ['Object.defineProperty(exports, "a", { enumerable: true, value: library.a });', false],
  ['Object.defineProperty(exports, "a", { enumerable: true, get: function () { return library.a; } });', false],
])("Node still finds the exports of CommonJS: %s", (definition, isMinified) => {
  const code = `var library = require("./lib.cjs");
function __export(from) { Object.assign(exports, from); }
__export(require("./star.cjs"));
${definition}
/* ${[...Array(50).keys()]} */`;
  const project = new Project({
    "dist/lib.cjs": "exports.a=1;",
    "dist/star.cjs": "exports.c=3;",
    "dist/index.cjs": code,
    "main.mjs": 'import { a, c } from "./dist/index.cjs"; console.log(a, c);',
  }).install("esbuild");
  const { stderr } = minify(project, "dist --write --no-keep-names");
  expect(stderr.includes("would no longer find the export `a`")).toBe(!isMinified);
  expect(project.read("dist/index.cjs") !== code).toBe(isMinified);
  expect(project.output("node main.mjs")).toBe("1 3\n");
});

test("names stay, unless a flag says otherwise or an earlier minifier has changed them", () => {
  const code = `class NotFound extends Error{};export const a=[${"  0,".repeat(100)}];console.log(NotFound.name);`;
  expect(minified({ "dist/a.mjs": code }).output("node dist/a.mjs")).toBe("NotFound\n");
  const short = "class NotFound extends Error{};function f(b){return b}console.log(f(NotFound).name);";
  expect(minified({ "dist/a.mjs": short }).output("node dist/a.mjs")).toBe("NotFound\n");
  const formatted = {
    "dist/a.mjs": "class Job extends Error {}\nconst run = () => {};\nconsole.log(Job.name, run.name);\n" + PROGRAM,
  };
  expect(minified(formatted).output("node dist/a.mjs")).toBe("Job run\nhello 4\n");
  expect(minified(formatted, "dist --write --no-keep-names").read("dist/a.mjs")).not.toContain("Job");
  const mangled = `function abc(xyz){return xyz+xyz+xyz}export{abc as a};/* ${[...Array(50).keys()]} */`;
  expect(minified({ "dist/a.mjs": mangled }).read("dist/a.mjs")).not.toContain("abc");
});

test.each([
  ['<script type="module" crossorigin src="/base/assets/a.js?v=1"></script>', false],
  ["<script src=assets/a.js type=module></script>", false],
  ['<script type="module" src="/assets/a.js"></script><script nomodule src="/assets/a.js"></script>', true],
  ['<!-- <script type="module" src="/assets/a.js"></script> -->', true],
  ['<script type="module" src="/other/a.js"></script>', true],
  ['<script type="module" src="https://example.com/assets/a.js"></script>', true],
])("under %s the top level is global: %s", (page, isGlobal) => {
  const code = PROGRAM.replace("export ", "");
  const project = minified({ "dist/index.html": page, "dist/assets/a.js": code, "dist/other/a.js": code });
  expect(project.read("dist/assets/a.js").includes("function double")).toBe(isGlobal);
});

test("the page among the sources says nothing about a namesake in the build", () => {
  const page = '<script type="module" src="/src/main.js"></script>';
  const project = minified({ "index.html": page, "dist/main.js": PROGRAM.replace("export ", "") });
  expect(project.read("dist/main.js")).toContain("function double");
});

describe("a map keeps its place and its form", () => {
  const source =
    PROGRAM +
    `export function more(argument) {\n  return argument;\n}\n`.replace("argument;", `${"argument + ".repeat(40)}1;`);
  const { code, map } = transformSync(source, { sourcemap: true, sourcefile: "a.ts" });
  const expected = { source: "a.ts", ...positionOf(source, "console") };

  test.each([
    ["", "a.js.map"],
    ["//# sourceMappingURL=maps/1.map\n", "maps/1.map"],
    ["//# sourceMappingURL=https://example.com/static/a.js.map\n", "a.js.map"],
  ])("%j", (comment, name) => {
    const project = minified({ "dist/a.js": code + comment, [`dist/${name}`]: map });
    expect(project.list("dist")).toEqual(["a.js", name]);
    expect(project.read("dist/a.js").replace(/^.*\n/, "")).toBe(comment);
    expect(trace(project.read("dist/a.js"), project.read(`dist/${name}`), "console")).toEqual(expected);
  });

  test("inline", () => {
    const project = minified({
      "dist/a.js": `${code}//# sourceMappingURL=data:application/json;base64,${btoa(map)}\n`,
    });
    const output = project.read("dist/a.js");
    expect(output).not.toContain("double");
    expect(trace(output, atob(output.split("base64,")[1]), "console")).toEqual(expected);
  });

  test("one that is kept out of the site is not published", () => {
    const files = { "dist/a.js": `${code}//# sourceMappingURL=../private/a.map\n`, "private/a.map": map };
    const project = new Project(files).install("esbuild");
    expect(minify(project).stderr).toContain("its source map lies outside");
    expect([project.list("dist"), project.read("dist/a.js")]).toEqual([["a.js"], files["dist/a.js"]]);
  });

  test("one that is missing is not made up", () => {
    const project = new Project({ "dist/a.js": `${code}//# sourceMappingURL=a.js.map\n` }).install("esbuild");
    expect(minify(project).stderr).toContain("a.js.map is missing");
    expect(project.list("dist")).toEqual(["a.js"]);
  });
});

describe("what vouches for a file's bytes", () => {
  /** A site as a build would write it around this script. */
  function siteOf(script, others = {}) {
    const loader = `load("a.js","${integrity(script)}");`;
    const page = `<script src="/js/a.js" integrity="${integrity(script)} sha256-other"></script>
<script src="/js/loader.js" integrity=${integrity(loader)}></script>`;
    const worker = `cache([{url:"js/a.js",revision:"${digest("md5", script)}"},{"revision":"${digest("md5", page)}","url":"index.html"}]);`;
    return {
      "js/a.js": script,
      "js/a.js.gz": zlib.gzipSync(script, { level: 9 }),
      "js/a.js.br": zlib.brotliCompressSync(script),
      "js/a.js.sha256": `${digest("sha256", script).toUpperCase()}  a.js\n`,
      "js/loader.js": loader,
      "index.html": page,
      "index.html.gz": zlib.gzipSync(page, { level: 9 }),
      "sw.js": worker,
      "ngsw.json": JSON.stringify({ "/js/a.js": digest("sha1", script), "/sw.js": digest("sha1", worker) }),
      ...others,
    };
  }
  const inDist = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`dist/${name}`, text]));

  test.each([
    ["--write", "dist"],
    ["--out small", "small"],
  ])("is brought up to date, and so is what vouches for that: %s", (flags, folder) => {
    const project = minified(inDist(siteOf(PROGRAM)), `dist ${flags} --ignore none`);
    const script = project.read(`${folder}/js/a.js`);
    expect(script.length).toBeLessThan(PROGRAM.length);
    for (const [name, contents] of Object.entries(siteOf(script))) {
      const actual = project.read(`${folder}/${name}`, null);
      if (name === "sw.js") expect(actual.toString().match(/\w{32}/g)).toEqual(contents.match(/\w{32}/g));
      else if (name === "ngsw.json")
        expect(JSON.parse(actual)["/sw.js"]).toBe(digest("sha1", project.read(`${folder}/sw.js`)));
      else expect([name, actual]).toEqual([name, Buffer.from(contents)]);
    }
    expect(project.stderr).toContain("Brought 8 files up to date");
  });

  test("in any spelling", () => {
    const [prefix, value] = integrity(PROGRAM).split("-");
    const spelled = (escape) => `${prefix}-${value.replace(/[+/]/g, escape)}`;
    expect(value).toMatch(/[+/]/);
    const project = minified({
      "dist/a.js": PROGRAM,
      "dist/a.html": `<b data-a="&quot;${spelled((each) => `&#x${each.charCodeAt(0).toString(16)};`)}&quot;">`,
      "dist/a.json": `["${spelled((each) => (each === "/" ? "\\/" : "\\u002b"))}"]`,
    });
    const expected = integrity(project.read("dist/a.js"));
    expect(project.read("dist/a.html")).toBe(`<b data-a="&quot;${expected}&quot;">`);
    expect(JSON.parse(project.read("dist/a.json"))).toEqual([expected]);
  });

  test("a revision that is no digest changes, and a digest in a file's name does not", () => {
    const name = `a.${digest("md5", PROGRAM)}.js`;
    const list = [
      { url: `/${name}`, revision: "build-17" },
      { url: "/logo.svg", revision: "build-17" },
    ];
    const project = minified({ [`dist/${name}`]: PROGRAM, "dist/list.json": list });
    const changed = { url: `/${name}`, revision: expect.stringMatching(/^[\da-f]{8}$/) };
    expect(JSON.parse(project.read("dist/list.json"))).toEqual([changed, list[1]]);
  });

  test("so is the hash of an inline script in a policy, and a server's list of assets", () => {
    const filesOf = (script) => {
      const importMap = `{ "integrity": { "/a.js": "${integrity(script)}" } }`;
      const policy = `script-src 'sha256-${digest("sha256", importMap, "base64")}'`;
      const size = Buffer.byteLength(script);
      const etag = `"${size.toString(16)}-${digest("sha1", script, "base64").slice(0, 27)}"`;
      return inDist({
        "js/a.js": script,
        "index.html": `<meta content="${policy}"><script type="importmap">${importMap}</script>
<script src="https://example.com/site/js/a.js" integrity="${integrity(script)}"></script>`,
        _headers: `/*\n  Content-Security-Policy: ${policy}`,
        "assets.json": JSON.stringify({ "/a.js": { etag, mtime: "2020-01-01T00:00:00.000Z", size } }, null, 2),
      });
    };
    const project = minified(filesOf(PROGRAM));
    const script = project.read("dist/js/a.js");
    expect(script).not.toBe(PROGRAM);
    for (const [name, text] of Object.entries(filesOf(script))) expect(project.read(name)).toBe(text);
  });

  test("a twin is found beside a file that is named alone", () => {
    const project = minified({ "dist/a.js": PROGRAM, "dist/a.js.gz": zlib.gzipSync(PROGRAM) }, "dist/a.js --write");
    expect(zlib.gunzipSync(project.read("dist/a.js.gz", null)).toString()).toBe(project.read("dist/a.js"));
  });

  test.each([
    ["dist/js", {}, /dist\/index.html: error: .* is not among the inputs/],
    ["'dist/**/*.js'", {}, /dist\/index.html: error: .* is not among the inputs/],
    ["dist/js/a.js", {}, /dist\/js\/a.js.sha256: error: .* is not among the inputs/],
    ["dist --ignore sw.js", { "package.json": {} }, /dist\/sw.js: error: .* is not among the inputs/],
    ["dist/js", { "server/list.json": [integrity(PROGRAM)] }, /server\/list.json: error: .* is not among the inputs/],
    [
      "dist",
      { "b.html": `<script src="https://example.com/a.js" integrity="${integrity(PROGRAM)}"></script>` },
      /b.html: error: .* https:\/\/example.com\/a.js by the same digest/,
    ],
    ["dist", { "js/a.js.sig": "signed" }, /a.js.sig: error: .* dist\/js\/a.js, .* cannot be made again/],
    ["dist", { "b.html.gz": zlib.gzipSync(integrity(PROGRAM)) }, /b.html.gz: error: .* only in compressed form/],
  ])("is a refusal where it cannot be: %s, %#", (args, others, message) => {
    const project = new Project({ "package.json": {}, ...inDist(siteOf(PROGRAM, others)) }).install("esbuild");
    expect(minify(project, `${args} --write`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(project.read("dist/js/a.js")).toBe(PROGRAM);
  });
});

test.each([
  ["no page loads it", {}, "dist --write", true],
  [
    "a page loads it as a module",
    { "dist/index.html": '<script type="module" src="/a.js"></script>' },
    undefined,
    false,
  ],
  ["it is said to be a script", {}, "dist --write --source-type script", false],
])(
  "--source-type is named for a chunk with many top-level functions unless its kind is known: %s",
  (_, files, args, isNamed) => {
    const chunk = Array.from({ length: 30 }, (_, n) => `function f${n}(){log(${n})}later(f${n});`).join("");
    const { stderr } = minified({ "dist/a.js": chunk, ...files }, args);
    expect(stderr.includes("Top-level names stay in dist/a.js")).toBe(isNamed);
  },
);
