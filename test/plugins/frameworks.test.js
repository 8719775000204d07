// The builds that frameworks and other tools ask of their bundlers.
import { expect, test } from "@jest/globals";
import { Project } from "../cli/support.js";

const FILES = {
  "package.json": { type: "module" },
  "home.js": 'import { price } from "./shared.js";\nexport const title = "Home " + price.format(1);',
  "cart.js": 'import { price } from "./shared.js";\nexport default () => price.format(2);',
  "shared.js": 'export const price = { format: (n) => "$" + n.toFixed(2), unused: () => "never shown" };',
  "run.js": 'import { title } from "./dist/home.js";\nimport cart from "./dist/cart.js";\nconsole.log(title, cart());',
};

// Each route is an entry with exports.
test.each([
  { plugin: "react-router", ssr: false, isLinked: true },
  { plugin: "react-router", ssr: true, isLinked: false },
  { plugin: "another", ssr: false, isLinked: false },
])("beside the plugin $plugin and with ssr: $ssr, the routes are linked: $isLinked", ({ plugin, ssr, isLinked }) => {
  const output = { entryFileNames: "[name].js", chunkFileNames: "[name].js" };
  const rolldownOptions = { input: ["home.js", "cart.js"], preserveEntrySignatures: "exports-only", output };
  const config = `import inlineOnce from "inline-once/vite";
    export default { plugins: [{ name: "${plugin}" }, inlineOnce()], build: ${JSON.stringify({ ssr, rolldownOptions })} };`;
  const project = new Project({ ...FILES, "vite.config.js": config }).install("inline-once", "vite");
  project.output("node node_modules/vite/bin/vite.js build");
  expect(project.output("node run.js")).toBe("Home $1.00 $2.00\n");
  expect(project.read("dist/shared.js").includes("never shown")).toBe(!isLinked);
});

test("esbuild returns split chunks under their new hashes, for a tool such as tsup to write", () => {
  const script = `import fs from "node:fs";
    import { build } from "esbuild";
    import inlineOnce from "inline-once/esbuild";
    const settings = { bundle: true, splitting: true, format: "esm", outdir: "dist", write: false };
    const { outputFiles } = await build({ ...settings, entryPoints: ["home.js", "cart.js"], plugins: [inlineOnce()] });
    fs.mkdirSync("dist");
    for (const { path, contents } of outputFiles) fs.writeFileSync(path, contents);`;
  const project = new Project({ ...FILES, "build.js": script }).install("inline-once", "esbuild");
  project.output("node build.js");
  expect(project.output("node run.js")).toBe("Home $1.00 $2.00\n");
});
