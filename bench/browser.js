// Runs a built application in Chromium. Each uses itself, and leaves what the page showed in `window.result`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { launchChromium } from "../test/support/chromium.js";

const PAGE = '<div id="app"></div><script type="module" src="/main.js"></script>';
const SEEDED_RANDOM = "{ let seed = 1; Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647; }";
/** A busy machine can catch a page between two frames, so a difference has to show this often. */
const TRIES = 3;

export async function withBrowser(use) {
  const browser = await launchChromium();
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

/** Whether the builds in two folders show the same, and throw the same. */
export async function behaveAlike(browser, before, after) {
  for (let tries = 0; tries < TRIES; tries++) {
    const expected = await observe(browser, before);
    if (expected === undefined) throw new Error(`${before} does not run to its end even without inline-once`);
    if (expected === (await observe(browser, after))) return true;
  }
  return false;
}

/** Every request is answered from the folder, so nothing leaves the browser. */
async function observe(browser, folder) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", ({ name }) => errors.push(name));
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ contentType: "text/html", body: PAGE });
    const path = join(folder, pathname);
    return route.fulfill(existsSync(path) ? { path } : { status: 404 });
  });
  await page.addInitScript(SEEDED_RANDOM);
  await page.goto("http://localhost/");
  const handle = await page.waitForFunction("window.result", null, { timeout: 20_000 }).catch(() => undefined);
  const result = await handle?.jsonValue();
  await page.close();
  return result && `${errors} ${result}`;
}
