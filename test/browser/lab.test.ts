/** Real JupyterLab in Chromium, with no network. */
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { command, launchBrowser, offlinePage, openNotebook } from "../support/browser.ts";
import { scratchFolder } from "../support/folders.ts";
import { notebookOf, startLab } from "../support/jupyter.ts";

const folder = scratchFolder();
const serverDetails = startLab(folder);
const browser = await launchBrowser();
afterAll(() => browser.close());
const PATIENCE = { timeout: 60_000 };

async function runNotebook(name) {
  const page = await offlinePage(browser, { viewport: { width: 900, height: 3600 } });
  await openNotebook(page, await serverDetails(), name);
  await command(page, "notebook:run-all-cells");
  return page;
}

test("the tour draws its plots, and a slider changes its figure", async () => {
  copyFileSync(join(ROOT, "notebooks", "tour.ipynb"), join(folder, "tour.ipynb"));
  const page = await runNotebook("tour.ipynb");
  await expect.poll(() => page.locator(".js-plotly-plot path.js-line").count(), PATIENCE).toBe(3);
  expect(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count()).toBe(0);

  const widget = page.locator(".widget-vbox");
  const curve = () => widget.locator("path.js-line").getAttribute("d");
  const before = await curve();
  const [handle, track] = await Promise.all(
    [".noUi-handle", ".noUi-base"].map((part) => widget.locator(part).boundingBox()),
  );
  await page.mouse.move(handle.x + handle.width / 2, handle.y + handle.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x + track.width + 20, handle.y, { steps: 4 });
  await page.mouse.up();
  await widget.getByText("40 harmonics").waitFor(PATIENCE);
  await expect.poll(curve, PATIENCE).not.toBe(before);
  await page.close();
});

test("each kind of plot is drawn, with its text as text", async () => {
  const TITLE = "<b>a</b> & $b$";
  const kinds = {
    'plot.scatter([1, 2], { title: "<b>a</b> & $b$" })': ".scatterlayer .point",
    'plot.bar(["a", "b"], [1, 2])': ".barlayer .point",
    "plot.heatmap(np.eye(3))": ".heatmaplayer image",
    "plot.image(np.eye(3))": ".imagelayer image",
    "plot.contour(np.eye(3))": ".contourlayer path",
    "plot.surface(np.eye(3))": ".gl-container canvas",
    'plot.figure([{ type: "pie", values: np.arange(3) }])': ".pielayer .slice",
  };
  writeFileSync(join(folder, "kinds.ipynb"), notebookOf(...Object.keys(kinds)));
  const page = await runNotebook("kinds.ipynb");
  for (const [at, selector] of Object.values(kinds).entries()) {
    await page
      .locator(".jp-Notebook:visible .jp-CodeCell")
      .nth(at)
      .locator(selector)
      .first()
      .waitFor({ state: "attached", ...PATIENCE });
  }
  expect(await page.locator(".jp-Notebook:visible .annotation-text").allTextContents()).toEqual([
    TITLE,
  ]);
  await page.close();
});

test("input() asks, Tab completes an option, and Shift-Tab knows a live array", async () => {
  writeFileSync(
    join(folder, "help.ipynb"),
    notebookOf('const a = np.ones([Number(input("Rows? ")), 2]); a.size', ""),
  );
  const page = await offlinePage(browser);
  await openNotebook(page, await serverDetails(), "help.ipynb");
  const running = command(page, "notebook:run-all-cells");
  await page.locator(".jp-Stdin-input").fill("21", PATIENCE);
  await page.keyboard.press("Enter");
  await running;
  await page.locator(".jp-OutputArea-executeResult").getByText("42").waitFor(PATIENCE);
  // JupyterLab removes the answered prompt after a delay and then resets the focus, which closes a completer.
  await page.locator(".jp-OutputArea-stdin-item").waitFor({ state: "detached", ...PATIENCE });
  const editor = page.locator(".jp-Notebook:visible .cm-content").nth(1);
  await editor.click();
  await page.keyboard.type("np.sum(a, { keep");
  await page.keyboard.press("Tab");
  await page.locator(".jp-Completer-item", { hasText: "keepdims" }).click(PATIENCE);
  await expect.poll(() => editor.textContent(), PATIENCE).toContain("keepdims");
  await page.keyboard.type(": true }) + a");
  await page.keyboard.press("Shift+Tab");
  await expect
    .poll(() => page.locator(".jp-Tooltip").textContent(), PATIENCE)
    .toContain("shape (21, 2)");
  await page.close();
});
