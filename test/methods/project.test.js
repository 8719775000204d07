// `--whole-program` on the command line, where the program is all the files that are given.
import { describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";

const CART = `export class Cart {
  items = [2, 3];
  addUp() { return this.items.reduce((sum, item) => sum + item); }
  checkout() { return "paid"; }
  refund() { return "money back"; }
}`;
const USE = "const cart = new Cart();\nconsole.log(cart.addUp(), cart.addUp());";
const ONE_FILE = `${CART.replace("export ", "")}\n${USE}`;
const IMPORT = 'import { Cart } from "./cart.js";';

function shop(files) {
  return new Project({
    "package.json": { type: "module" },
    "src/cart.js": CART,
    "src/main.js": IMPORT + USE,
    ...files,
  });
}

const WHOLE = "src --out dist --whole-program --entry src/main.js";

/** Checks that the program prints the same and that a second run changes nothing. Gives all its code too. */
async function rewritten(project, flags = "") {
  const result = await project.run(`${WHOLE} --explain ${flags}`);
  expect(result.status).toBe(0);
  expect(project.output("node dist/main.js")).toBe(project.output("node src/main.js"));
  const textOf = (folder) => project.list(folder).map((name) => project.read(`${folder}/${name}`));
  await project.run(`dist --out again --whole-program --entry dist/main.js ${flags}`);
  expect(textOf("again")).toEqual(textOf("dist"));
  return { ...result, code: textOf("dist").join("\n") };
}

describe("one file", () => {
  test("--explain lists what went, and why the rest stayed", async () => {
    const { stdout } = await new Project({ "a.mjs": ONE_FILE }).run("a.mjs -o dist --whole-program --explain");
    expect(stdout).toMatch(/a.mjs:3:3: `addUp` kept because .* \[multiple-uses\]/);
    expect(stdout).toMatch(/a.mjs:5:3: `refund` .* \[removed\]/);
  });

  test("the flags add to the settings, and can undo them", async () => {
    const settings = { wholeProgram: true, keepMethods: "check*" };
    const project = new Project({ "a.mjs": ONE_FILE, "inline-once.config.json": settings });
    const methodsIn = async (args) => (await project.run(args)).stdout.match(/checkout|refund/g);
    expect(await methodsIn("a.mjs")).toEqual(["checkout"]);
    expect(await methodsIn("a.mjs --keep-method Cart.refund")).toEqual(["checkout", "refund"]);
    expect(await methodsIn("a.mjs --no-whole-program")).toEqual(["checkout", "refund"]);
  });

  test("the value of a define names a method", async () => {
    const project = new Project({ "a.mjs": `${ONE_FILE}\ncart[ACTION]();` });
    const { stdout } = await project.run(["a.mjs", "--whole-program", "--define", 'ACTION="refund"']);
    expect(stdout).toContain("money back");
  });
});

describe("several files", () => {
  test.each([
    ["src --out dist --whole-program", "--entry src/main.js"],
    [`${WHOLE} --no-cross-module`, "cannot be combined"],
  ])("%s is refused", async (args, words) => {
    expect(await shop().run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });

  test.each(["", "--jobs 2"])("a method goes with the exports that only it used, and so on %s", async (flags) => {
    const project = shop({
      "src/cart.js": `import { Bank } from "./bank.js";\n${CART.replace('"money back"', "new Bank().payOut(this)")}`,
      "src/bank.js": "export class Bank { payOut(cart) { return cart.checkout(); } }",
    });
    const { code, stdout } = await rewritten(project, flags);
    expect(code).not.toMatch(/refund|Bank|payOut|checkout/);
    expect(stdout).not.toMatch(/`payOut` kept/);
    expect(stdout).toMatch(/src\/cart.js:6:3: `refund` removed/);
    expect(stdout).toMatch(/src\/cart.js:4:3: `addUp` kept because/);
  });

  test.each([
    [
      "a lazy module calls it",
      'import("./till.js").then((till) => till.pay(cart));',
      "export const pay = (cart) => console.log(cart.refund());",
    ],
    [
      "another module lists its prototype",
      'import { list } from "./till.js"; list(cart); list(cart);',
      "export function list(item) { console.log(Object.getOwnPropertyNames(Object.getPrototypeOf(item))); }",
    ],
    [
      "a subclass elsewhere overrides what calls it",
      'import { Till } from "./till.js"; console.log(new Till().addUp());',
      `${IMPORT} export class Till extends Cart { addUp() { return this.refund(); } }`,
    ],
    [
      "imported data names it",
      'import steps from "./steps.json" with { type: "json" }; console.log(cart[steps[0]]());',
      "",
    ],
  ])("a method stays where %s", async (_, use, till) => {
    const project = shop({ "src/main.js": IMPORT + USE + use, "src/till.js": till, "src/steps.json": ["refund"] });
    expect((await rewritten(project)).code).toContain("money back");
  });

  test.each([
    ["App.vue", '<template><a @click="cart.refund()" /></template>', ""],
    ["App.svelte", "<a on:click={() => cart['ref' + rest]()} />", ""],
    ["index.html", '<a onclick="cart.refund()"></a>', "--no-copy"],
  ])("the words of %s count", async (name, text, flags) => {
    const project = shop({ [`src/${name}`]: text });
    await project.run(`${WHOLE} ${flags}`);
    expect((project.read("dist/cart.js") + project.read("dist/main.js")).match(/checkout|refund/g)).toEqual(["refund"]);
  });

  test.each([
    ['import { VERB } from "./till.js";', "cart[VERB + rest]()"],
    ['import { run } from "./till.js";', 'run(cart, "refund", rest), run(cart, "refund", rest)'],
  ])("a key may start with a word from another file: %s", async (load, use) => {
    const project = shop({
      "src/cart.js": CART.replace("refund", "refundAll"),
      "src/till.js": `export const VERB = "refund", run = (cart, verb, rest) => cart[verb + rest]();
        console.log(VERB, typeof run);`,
      "src/main.js": `${IMPORT}${load}${USE} const rest = atob("QWxs"); console.log(${use});`,
    });
    expect((await rewritten(project)).code).toContain("money back");
  });

  test("what an entry exports stays", async () => {
    const project = shop({ "src/main.js": `${IMPORT}${USE}export { Cart };` });
    expect((await rewritten(project)).code).toMatch(/checkout[^]*refund/);
  });

  test("CommonJS files are one program too", async () => {
    const project = shop({
      "package.json": {},
      "src/cart.js": `${CART.replace("export ", "")}\nmodule.exports = { Cart };`,
      "src/main.js": `const { Cart } = require("./cart.js");${USE}console.log(cart.checkout());`,
    });
    expect((await rewritten(project)).code).not.toContain("refund");
  });

  test.each([
    [
      "is a class that extends Node's",
      'module.exports = class extends require("node:stream").Writable {};',
      'new (class extends loaded { _write() { console.log("written"); } })().write("text");',
    ],
    [
      "is a class that is listed",
      "module.exports = class { refund() {} };",
      "console.log(Object.getOwnPropertyNames(loaded.prototype));",
    ],
    [
      "is data that names a method",
      'module.exports = require("./steps");',
      `${ONE_FILE} console.log(cart[loaded[0].replace("_", "")]());`,
    ],
  ])("what `require` gives %s", async (_, loaded, use) => {
    const main = `const loaded = require("./cart.js"); ${use}`;
    await rewritten(
      shop({ "package.json": {}, "src/cart.js": loaded, "src/main.js": main, "src/steps.json": ["re_fund"] }),
    );
  });

  test.each([
    ["imported YAML names it", `${IMPORT}${USE} import steps from "./steps.yaml"; cart[steps[0]]();`],
    ["a glob hands its module to a package", 'import use from "shop"; use(import.meta.glob("./c*.js"));'],
  ])("a method stays where %s", async (_, main) => {
    const project = shop({ "src/main.js": main, "src/steps.yaml": "- refund" });
    await project.run(WHOLE);
    expect(project.read("dist/cart.js") + project.read("dist/main.js")).toContain("money back");
  });

  test.each([
    [
      "\nif (globalThis.extra) eval(globalThis.extra);",
      "",
      /src\/till.js:2:23: warning: \d+ B of methods .*\[direct-eval\]/,
    ],
    ["let = ;", "--keep-going", /src\/till.js: warning: All methods .*\[unknown-importer\]/],
  ])("%j warns, and keeps all methods", async (till, flags, warning) => {
    const { code, stderr } = await rewritten(shop({ "src/till.js": till }), flags);
    expect(stderr).toMatch(warning);
    expect(code).toMatch(/checkout[^]*refund/);
  });

  test("a computed import may load any file, and keeps only what it is handed", async () => {
    const till = `export class Till { open() { return "opened"; } empty() { return "emptied"; } }`;
    const load = "const { Till } = await import(`./${globalThis.name ?? 'till'}.js`);\nconsole.log(new Till().open());";
    const { code, stderr } = await rewritten(shop({ "src/till.js": till, "src/main.js": IMPORT + USE + load }));
    expect(stderr).not.toContain("warning");
    expect(code).not.toMatch(/refund|emptied/);
  });

  test("a word of imported data is a name in any style", async () => {
    const use = 'import steps from "./steps.json" with { type: "json" };\nconsole.log(cart[steps[0].toLowerCase()]());';
    const { code } = await rewritten(shop({ "src/steps.json": '["REFUND"]', "src/main.js": IMPORT + USE + use }));
    expect(code.match(/paid|money/g)).toEqual(["money"]);
  });

  test("tuning for a minifier does not take a file for the whole program", async () => {
    const project = shop({
      "src/cart.js": `${CART.replace("export ", "")}\nglobalThis.cart = new Cart();`,
      "src/main.js": 'import "./cart.js";\nconsole.log(cart.checkout());',
    }).install("esbuild");
    await project.run(`${WHOLE} --minifier esbuild`);
    expect(project.output("node dist/main.js")).toBe("paid\n");
    expect(project.read("dist/cart.js")).not.toContain("refund");
  });
});

describe("a finished build", () => {
  const page = '<script type="module" src="main.js"></script><a onclick="cart.checkout()"></a>';

  test("of one script loses the methods that its page does not name", async () => {
    const project = new Project({ "site/index.html": page, "site/main.js": ONE_FILE }).install("esbuild");
    await project.run("site/main.js --write --minify --whole-program");
    expect(project.read("site/main.js").match(/checkout|refund/g)).toEqual(["checkout"]);
  });

  test("of several warns, and keeps them", async () => {
    const project = new Project({ "site/main.js": ONE_FILE, "site/lazy.js": "cart.refund();" }).install("esbuild");
    const { stderr } = await project.run("site --write --minify --whole-program");
    expect(stderr).toMatch(/All methods are kept, because a browser may combine/);
    expect(project.read("site/main.js")).toMatch(/checkout.*refund/);
  });
});

test.each(["esbuild", "rolldown"])("--bundle with %s measures what the plugin would ship", (bundler) => {
  const project = shop({
    "src/main.js": `${IMPORT}${USE}import("./till.js");`,
    "src/till.js": `${IMPORT}console.log(new Cart().checkout());`,
  }).install(bundler);
  const stdout = project.output(`inline-once --bundler ${bundler} --entry src/main.js --whole-program --report json`);
  const removed = JSON.parse(stdout).files[0].inlined.filter(
    ({ kind, form }) => kind === "method" && form === "removed",
  );
  expect(removed).toMatchObject([{ name: "refund", file: "src/cart.js" }]);
});
