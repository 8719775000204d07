import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { REASONS } from "../../dist/inliner/reasons.js";
import { renderHtml } from "../../dist/report/html.js";
import { Project } from "../cli/support.js";
import { chromiumPath, launchChromium } from "../support/chromium.js";
import { HOSTILE, sampleFile, sampleReport } from "./sample.js";

if (!chromiumPath) {
  process.stderr.write("Skipped the browser test of the HTML report: install Chromium, or set CHROMIUM_PATH.\n");
}

(chromiumPath ? describe : describe.skip)("the HTML report in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** `incidents` gathers all that a self-contained, inert page never causes. */
  async function open(files) {
    const project = new Project({ "report.html": renderHtml(sampleReport(files)) });
    const url = pathToFileURL(project.path("report.html")).href;
    const page = await browser.newPage();
    const incidents = [];
    page.on("request", (request) => request.url() === url || incidents.push(request.url()));
    for (const event of ["pageerror", "console", "dialog"]) page.on(event, () => incidents.push(event));
    await page.goto(url);
    return { page, incidents };
  }

  test("has a bar for each file, each inlining side by side, and what would free the kept", async () => {
    const { page, incidents } = await open([sampleFile("a.js", { saving: 10 }), sampleFile("b.js", { saving: 40 })]);
    const boxOf = (selector, index = 0) => page.locator(selector).nth(index).boundingBox();

    expect(await page.locator(".chart code").allTextContents()).toEqual(["b.js", "a.js"]);
    expect((await boxOf(".bar")).width / (await boxOf(".bar", 1)).width).toBeCloseTo(4, 1);

    const [before, after] = [await boxOf(".before"), await boxOf(".after")];
    expect(after.y).toBe(before.y);
    expect(after.x).toBeGreaterThan(before.x + before.width);
    expect(await page.locator(".after pre").first().textContent()).toBe("run();");

    const [{ remedy }] = Object.values(REASONS);
    expect(await page.locator("#kept summary").textContent()).toContain(remedy.replaceAll("`", ""));
    expect(await page.locator("#kept li").count()).toBe(2);
    expect(incidents).toEqual([]);
  });

  test("shows names and source text as text", async () => {
    const { page, incidents } = await open([sampleFile(HOSTILE, { name: HOSTILE, code: HOSTILE })]);
    const shown = HOSTILE.replace("\u001b", "\\u001b");
    expect(await page.locator(".chart code").textContent()).toBe(shown);
    expect(await page.locator(".after pre").textContent()).toBe(shown);
    expect(await page.locator("img").count()).toBe(0);
    expect(incidents).toEqual([]);
  });

  test("with 5,000 entries starts folded, and finds one by name", async () => {
    const files = Array.from({ length: 100 }, (_, at) => sampleFile(`${at}.js`, { name: `file${at}fn`, entries: 50 }));
    const { page, incidents } = await open(files);
    expect(await page.locator("#inlined li").count()).toBe(5000);
    expect(await page.locator("details[open]").count()).toBe(0);

    await page.fill("#filter", "file73fn49");
    expect(await page.locator("#matches").textContent()).toBe("1 match");
    expect(await page.locator("#inlined li:not([hidden]) .after").isVisible()).toBe(true);
    expect(incidents).toEqual([]);
  });
});
