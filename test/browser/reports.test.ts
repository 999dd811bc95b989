/** Every notebook runs through nbconvert, and its HTML shows its pictures with no network. */
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import * as plot from "../../dist/display/plot.js";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { figureButtons, launchBrowser, offlinePage, SENDS_AWAY } from "../support/browser.ts";
import { scratchFolder } from "../support/folders.ts";
import { warpbook } from "../support/jupyter.ts";

const folder = scratchFolder();
const browser = await launchBrowser();
afterAll(() => browser.close());

async function open(name, options) {
  const page = await offlinePage(browser, options);
  await page.goto(pathToFileURL(join(folder, name)).href);
  return page;
}

/** How many figures plotly draws, after checking that each is a loaded picture where no script runs. */
async function countFigures(name) {
  const still = await open(name, { javaScriptEnabled: false });
  const widths = await still
    .locator('img[alt="A figure"]')
    .evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth));
  expect(new Set(widths)).toEqual(new Set([800]));
  const live = await open(name);
  await expect
    .poll(() => live.locator(".js-plotly-plot").count(), { timeout: 30_000 })
    .toBe(widths.length);
  expect(await figureButtons(live)).toContain("Zoom");
  expect(await figureButtons(live)).not.toMatch(SENDS_AWAY);
  const sizeOf = () => live.locator(".main-svg").first().boundingBox();
  const { width, height } = await sizeOf();
  await live.setViewportSize({ width: 1000, height: 700 });
  await expect.poll(sizeOf, { timeout: 30_000 }).toMatchObject({ width: width - 200, height });

  await Promise.all([still, live].map((page) => page.context().close()));
  return widths.length;
}

test.each(readdirSync(join(ROOT, "notebooks")).filter((name) => /^[^.]+\.ipynb$/.test(name)))(
  "%s has pictures, and no error or warning",
  (name) => {
    copyFileSync(join(ROOT, "notebooks", name), join(folder, name));
    const { status, stderr } = warpbook(folder, ["run", name, "--to", "html"]);
    expect(status, stderr).toBe(0);
    const page = readFileSync(join(folder, name.replace(".ipynb", ".html")), "utf8");
    expect(page.match(/\* plotly\.js v/g)).toHaveLength(1);
    expect(page.includes('<img alt="A figure" src="data:image/svg+xml;base64,')).toBe(true);
    expect(
      /<div[^>]*data-mime-type="application\/vnd\.jupyter\.stderr".{0,300}/s.exec(page),
    ).toBeNull();
  },
);

test("the tour's report draws its figures, and a widget's one result", async () => {
  expect(await countFigures("tour.html")).toBe(2);
});

test("a saved figure is a page by itself", async () => {
  plot.line([1, 2], { title: "</script><!--" }).save(join(folder, "figure.html"));
  plot.figure([{ y: [1, 2] }]).save(join(folder, "raw.html"));
  expect([await countFigures("figure.html"), await countFigures("raw.html")]).toEqual([1, 1]);
});
