// A code-split application, built as a whole program and run in Chromium.
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";
import { chromiumPath, launchChromium } from "../support/chromium.js";

if (!chromiumPath) {
  process.stderr.write("Skipped the browser test of whole programs: install Chromium, or set CHROMIUM_PATH.\n");
}

const SOURCES = {
  "package.json": { type: "module" },
  "main.js": `class Cart {
      items = [2, 3];
      checkout() { return "paid " + this.items.join("+"); }
      emptyOut() { return "emptied by the page"; }
      refund() { return "the money goes back to where it came from, within two weeks"; }
    }
    window.cart = new Cart();
    document.querySelector("#pay").onclick = async () => (await import("./till.js")).pay(window.cart);`,
  "till.js": "export function pay(cart) { document.title = cart.checkout(); }",
};

const page = (script) => `<button id="pay">Pay</button>
  <button id="empty" onclick="document.title = cart.emptyOut()">Empty</button>${script}`;

const BUILDS = {
  vite: {
    "index.html": page('<script type="module" src="/main.js"></script>'),
    "build.js": `import inlineOnce from "inline-once/vite";
      import { build } from "vite";
      await build({ plugins: [inlineOnce({ wholeProgram: true })] });`,
  },
  "@rspack/core": {
    "index.html": page(""),
    "build.js": `import inlineOnce from "inline-once/rspack";
      import rspack from "@rspack/core";
      const plugins = [inlineOnce({ wholeProgram: true }), new rspack.HtmlRspackPlugin({ template: "index.html" })];
      rspack({ mode: "production", entry: "./main.js", plugins }, (error) => { if (error) throw error; });`,
  },
};

(chromiumPath ? describe : describe.skip)("a lazy chunk alone calls a method of the main one", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  test.each(Object.keys(BUILDS))("with %s", async (bundler) => {
    const project = new Project({ ...SOURCES, ...BUILDS[bundler] }).install("inline-once", bundler);
    project.output("node build.js");
    const scripts = project.list("dist").filter((name) => name.endsWith(".js"));
    expect(scripts).toHaveLength(2);
    for (const name of scripts) expect(project.read(`dist/${name}`)).not.toContain("money");

    // Every request is answered from the build's folder.
    const tab = await browser.newPage();
    const errors = [];
    tab.on("pageerror", (error) => errors.push(error.message));
    await tab.route("**/*", (route) => {
      const file = `dist${new URL(route.request().url()).pathname}`;
      return route.fulfill(project.has(file) ? { path: project.path(file) } : { status: 404 });
    });
    await tab.goto("http://localhost/index.html");
    await tab.click("#empty");
    expect(await tab.title()).toBe("emptied by the page");
    await tab.click("#pay");
    await tab.waitForFunction('document.title === "paid 2+3"');
    expect(errors).toEqual([]);
  });
});
