// `audit` leaves in place what `wholeProgram` would remove, and has it report when it runs.
import { describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";
import { build, BUNDLERS } from "../plugins/bundlers.js";

const CART = `export class Cart {
  addUp() { return 5; }
  refund() { return new Ledger().enter("money back"); }
  giftWrap() {}
}`;
const FILES = {
  "src/ledger.js": "export class Ledger {\n  enter(text) { return text; }\n}",
  "src/cart.js": `${CART}\nimport { Ledger } from "./ledger.js";`,
  // The name comes from data alone, which breaks a promise.
  "src/main.js": `import { Cart } from "./cart.js";
    const cart = new Cart(), action = String.fromCharCode(${[...Buffer.from("refund")]});
    console.log(cart.addUp(), cart[action](), cart[action]());`,
};

function expectReports({ stdout, stderr }) {
  expect(stdout).toBe("5 money back money back\n");
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^inline-once: `Cart.refund` \(src\/cart.js:3\) .* --keep-method refund$/),
    expect.stringMatching(/^inline-once: `Ledger.enter` \(src\/ledger.js:2\) /),
  ]);
}

test("each method that would go reports once, unless it is kept", async () => {
  const project = new Project({ "package.json": { type: "module" }, ...FILES });
  await project.run("src --out dist --audit --entry src/main.js");
  expectReports(project.shell("node dist/main.js"));
  await project.run("src --out kept --audit --entry src/main.js --keep-method refund");
  expect(project.shell("node kept/main.js").stderr).toBe("");
});

test.each([
  ["a list of exports", "export { open as t };", "./cart.js"],
  ["a list that passes on an import", "export { open };", "./index.js"],
])("what is used through %s has no report, and `why` finds its chain", async (_, exported, from) => {
  const project = new Project({
    "package.json": { type: "module" },
    "src/cart.js": `class Cart { addUp() { return 5; } }\nfunction open() { return new Cart(); }\n${exported}`,
    ...(from === "./index.js" && { "src/index.js": 'import { open } from "./cart.js";\nexport { open as t };' }),
    "src/main.js": `import { t } from "${from}";\nconsole.log(t().addUp(), t().addUp());`,
  });
  await project.run("src --out dist --audit --entry src/main.js");
  expect(project.shell("node dist/main.js")).toMatchObject({ stdout: "5 5\n", stderr: "" });
  expect((await project.run("src --entry src/main.js --why Cart")).stdout).toContain("`open` uses `Cart`");
});

describe.each(Object.keys(BUNDLERS))("%s", (bundler) => {
  test("an audit ships although it is larger", () => {
    const { project } = build(bundler, FILES, { plugin: { audit: true } });
    expectReports(project.shell(`node dist/${project.list("dist").find((name) => /^main.*js$/.test(name))}`));
  });
});

test("--minify is refused", async () => {
  const { status, stderr } = await new Project({ "a.js": "" }).run("a.js --write --minify --audit");
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot be combined with --audit")]);
});
