/** Floods of output, and kernels that cannot start, in real JupyterLab. */
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { command, launchBrowser, offlinePage, openNotebook } from "../support/browser.ts";
import { scratchFolder } from "../support/folders.ts";
import { notebookOf, startLab } from "../support/jupyter.ts";

const folder = scratchFolder();
const serverDetails = startLab(folder);
const browser = await launchBrowser();
afterAll(() => browser.close());
const PATIENCE = { timeout: 90_000 };

async function opened(name, notebook) {
  writeFileSync(join(folder, name), notebook);
  const page = await offlinePage(browser);
  await openNotebook(page, await serverDetails(), name);
  return page;
}

/** Puts code in the notebook's first cell and runs it. Resolves to its outputs. */
function runCell(page, code) {
  return page.evaluate(async (source) => {
    const { model } = window.jupyterapp.shell.currentWidget.content.widgets[0];
    model.sharedModel.setSource(source);
    await window.jupyterapp.commands.execute("notebook:run-cell");
    return model.outputs.toJSON();
  }, code);
}

describe("Interrupt ends a flood", () => {
  let page: Awaited<ReturnType<typeof opened>>;
  beforeAll(async () => {
    page = await opened("floods.ipynb", notebookOf(""));
    // Loading plotly is no part of a flood.
    await runCell(page, "plot.line([0, 1])");
    await page.locator(".js-plotly-plot path.js-line").waitFor({ state: "attached", ...PATIENCE });
    return () => page.close();
  }, 400_000);

  // Each leaves a mark when it has made more than a page could show in seconds.
  test.each([
    ["text", 'console.log("step", i)', 300_000],
    ["errors", 'console.error("step", i)', 300_000],
    ["both in turn", 'console[i % 2 ? "log" : "error"]("step", i)', 20_000],
    ["displays", "display(i)", 20_000],
    ["frames", "display.clear({ wait: true }); display(i)", 20_000],
    ["figures", "plot.line([0, i])", 100],
  ])("of %s", async (name, statement, count) => {
    const button = await page
      .locator('.jp-NotebookPanel:visible [data-command="notebook:interrupt-kernel"]')
      .boundingBox();
    const tools = await page.context().newCDPSession(page);
    await tools.send("Performance.enable", { timeDomain: "threadTicks" });
    // The page's own processor time, which other programs do not add to.
    const busySeconds = async () => {
      const { metrics } = await tools.send("Performance.getMetrics");
      return metrics.find((metric) => metric.name === "TaskDuration").value;
    };
    const running = runCell(
      page,
      `let i = 0;
      while (true) {
        ${statement};
        if (++i === ${count}) require("fs").writeFileSync("${name}.mark", "");
      }`,
    );
    await expect.poll(() => existsSync(join(folder, `${name}.mark`)), PATIENCE).toBe(true);
    const before = await busySeconds();
    await page.mouse.click(button.x + button.width / 2, button.y + button.height / 2);
    const outputs = await running;
    expect((await busySeconds()) - before).toBeLessThan(2);
    expect(outputs.at(-1).ename).toBe("KeyboardInterrupt");
    expect(JSON.stringify(outputs).includes("left out")).toBe(name !== "frames");
    expect((await runCell(page, `i >= ${count}`))[0].data["text/plain"]).toBe("true");
  });
});

test("the restricted kernel says in the notebook why it refuses a folder", async () => {
  // The server's own folder holds the key that signs the kernel's messages.
  const notebook = JSON.parse(notebookOf('require("fs").writeFileSync("ran", "")'));
  notebook.metadata.kernelspec.name = "warpbook-restricted";
  const page = await opened("refused.ipynb", JSON.stringify(notebook));
  await command(page, "notebook:run-all-cells");
  expect(await page.locator(".jp-Notebook:visible .jp-OutputArea-output").textContent()).toMatch(
    /restricted kernel cannot start: .* could reach .*move it into a folder of its own/,
  );
  expect(existsSync(join(folder, "ran"))).toBe(false);
  await page.close();
});
