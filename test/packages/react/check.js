// Builds some scenarios on the React that a folder has installed, and runs them in Chromium.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** These throw in production, or are not for applications. */
const WITHOUT_SCENARIO = /^(?:__|act$|unstable_act$|captureOwnerStack$)/;

/** Each of these keeps code that the facts would remove, so it gets a build of its own. */
const FEATURES = new Set(
  `Activity createContext createPortal forwardRef hydrate hydrateRoot lazy memo Profiler render StrictMode Suspense
  unstable_renderSubtreeIntoContainer ViewTransition`.split(/\s+/),
);
const WITH_FEATURE = { use: "createContext", useContext: "createContext", unmountComponentAtNode: "render" };

/** The exports of the installed packages that need a scenario. */
export function exportsIn(folder) {
  const require = createRequire(path.join(folder, "package.json"));
  const names = ["react", "react-dom", "react-dom/client"].flatMap((name) => Object.keys(require(name)));
  return [...new Set(names)].filter((name) => !WITHOUT_SCENARIO.test(name)).sort();
}

/** Groups the scenarios that need the same of React. */
export function buildsFor(names) {
  const groups = new Map();
  for (const name of names) {
    const feature = FEATURES.has(name) ? name : (WITH_FEATURE[name] ?? "no feature");
    groups.set(feature, [...(groups.get(feature) ?? []), name]);
  }
  return [...groups];
}

export function entryFor(names) {
  return `import { play } from "./page.js";\nimport { ${names} } from "./scenarios.js";\nplay([${names}]);\n`;
}

/** Gives the chunks by their paths. Without `plugin`, which is our options, the plugin is left out. */
export function bundle(folder, entry, plugin, settings = {}) {
  const own = (name) => fileURLToPath(new URL(name, import.meta.url));
  for (const name of ["page.js", "scenarios.js"]) fs.copyFileSync(own(name), path.join(folder, name));
  fs.writeFileSync(path.join(folder, "main.js"), entry);
  const env = { ...process.env, NODE_ENV: "production" };
  execFileSync(process.execPath, [own("build.js"), JSON.stringify({ plugin, ...settings })], { cwd: folder, env });
  const read = (name) => fs.readFileSync(path.join(folder, "dist", name), "utf8");
  return new Map(fs.readdirSync(path.join(folder, "dist")).map((name) => [`/${name}`, read(name)]));
}

/** What the scenarios have noted, with the uncaught errors and the lines of an audit. No request leaves the browser. */
export async function observe(browser, chunks) {
  const page = await browser.newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message.slice(0, 30)));
  page.on("console", (line) => line.text().startsWith("inline-once") && problems.push(line.text()));
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/")
      return route.fulfill({ contentType: "text/html", body: '<script type="module" src="/main.js"></script>' });
    return route.fulfill({
      contentType: pathname.endsWith(".css") ? "text/css" : "text/javascript",
      body: chunks.get(pathname) ?? "",
    });
  });
  await page.goto("http://localhost/");
  const seen = await (await page.waitForFunction("window.result", null, { timeout: 100_000 })).jsonValue();
  await page.close();
  return { seen, problems };
}
