// `why` gives the shortest chain of uses that keeps a function, a class or a method.
import { expect, test } from "@jest/globals";
import { inline } from "../../dist/index.js";
import { Project } from "../cli/support.js";
import { build } from "../plugins/bundlers.js";

const FILES = {
  "src/main.js": 'import { start, detour } from "./index.js";\nif (globalThis.a) detour();\nif (globalThis.b) start();',
  "src/index.js": 'export * from "./shop.js";',
  "src/shop.js": `import { Cart } from "./cart.js";
export function start() {
  return new Cart().checkout();
}
export const detour = () => start();
export function forgotten() {}`,
  "src/cart.js": `function tax() { return 1; }
export class Cart {
  checkout() {
    return tax();
  }
  refund() {}
}`,
};
const CHAIN = `\`tax\` (src/cart.js:1) is kept by:
  src/main.js:3: the top level uses \`start\`
  src/shop.js:3: \`start\` has the name of \`Cart.checkout\`
  src/cart.js:4: \`Cart.checkout\` uses \`tax\`
`;

async function ask(flags) {
  const project = new Project({ "package.json": { type: "module" }, ...FILES });
  return (await project.run(`src --entry src/main.js ${flags}`)).stdout;
}

test.each(["", "--whole-program"])("the chain leads through the files, with %j", async (flag) => {
  expect(await ask(`--why tax ${flag}`)).toBe(CHAIN);
});

test.each([
  ["--why forgotten", "Nothing keeps `forgotten` (src/shop.js:6).\n"],
  ["--why Cart.refund --whole-program", "Nothing keeps `Cart.refund` (src/cart.js:6).\n"],
  ["--why Cart.refund", "src/cart.js:6: `Cart` has `Cart.refund`, and only --whole-program removes methods\n"],
  ["--why Cart", "src/shop.js:3: `start` uses `Cart`\n"],
  ["--why Till", "The program has no function, class or method `Till`.\n"],
])("%s", async (flags, end) => {
  expect((await ask(flags)).slice(-end.length)).toBe(end);
});

test("a listing is a link of the chain", () => {
  const source = "class Cart { refund() {} }\nconsole.log(Object.getOwnPropertyNames(Cart.prototype));";
  expect(inline(source, { filename: "a.mjs", wholeProgram: true, why: "Cart.refund" }).why).toBe(
    "`Cart.refund` (a.mjs:1) is kept by:\n  a.mjs:2: the top level may list `Cart.refund`\n",
  );
});

test.each(["vite", "rollup", "esbuild", "webpack"])("%s logs it by the source files, and ships the same", (bundler) => {
  const { log, code } = build(bundler, FILES, { plugin: { why: "tax" } });
  expect(log).toContain(CHAIN.split("\n").at(-2).trim());
  expect(code).toBe(build(bundler, FILES, { plugin: {} }).code);
});
