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

  test("has a tile for each package, which leads to its decisions, and advice only for own code", async () => {
    const large = sampleFile("node_modules/large/index.js", { name: "inLarge", entries: 50 });
    large.sizes = { before: { raw: 9000, compressed: 900 }, after: { raw: 4500, compressed: 500 } };
    const { page, incidents } = await open([large, sampleFile("src/a.js")]);
    const tiles = page.locator(".treemap a");
    expect(await tiles.locator("b").allTextContents()).toEqual(["large", "(own code)"]);
    const [first, second] = [await tiles.nth(0).boundingBox(), await tiles.nth(1).boundingBox()];
    expect((first.width * first.height) / (second.width * second.height)).toBeCloseTo(3, 1);
    expect(await tiles.first().getAttribute("style")).toContain("--gone:50.00%");

    await tiles.first().click();
    const target = page.locator("section:target");
    expect(await target.locator("h2").textContent()).toBe("large 9,000 B → 4,500 B (-50.0%)");
    await target.getByText("inLarge7 index.js:8:1").waitFor();
    expect([await target.locator("em").count(), await page.locator("#kept em").count()]).toEqual([0, 1]);
    expect(incidents).toEqual([]);
  });

  test("with 5,000 entries starts folded, and finds one by name", async () => {
    const files = Array.from({ length: 100 }, (_, at) => sampleFile(`${at}.js`, { name: `file${at}fn`, entries: 50 }));
    const { page, incidents } = await open(files);
    expect(await page.locator("#inlined li").count()).toBe(5000);
    expect(await page.locator("details[open]").count()).toBe(0);

    await page.fill("#filter", "file73fn49");
    expect(await page.locator("#matches").textContent()).toBe("1 match");
    expect(await page.locator("#inlined li:not([hidden])").isVisible()).toBe(true);
    expect(incidents).toEqual([]);
  });
});

test("the page of a large application stays under 1 MB, and says what it leaves out", () => {
  const options = { entries: 200, code: "run();".repeat(150) };
  const files = Array.from({ length: 50 }, (_, at) => sampleFile(`node_modules/package${at}/index.js`, options));
  const html = renderHtml(sampleReport([sampleFile("src/main.js", { name: "mine", entries: 100 }), ...files]));
  expect(Buffer.byteLength(html)).toBeLessThan(1_000_000);
  expect(["mine99", "The JSON report has them all"].filter((words) => !html.includes(words))).toEqual([]);
});
