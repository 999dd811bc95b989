/** Chromium, which may reach nothing but the pages that a test serves or writes itself. */
import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";

function findChromium() {
  const names = process.env.CHROMIUM
    ? [process.env.CHROMIUM]
    : ["chromium", "chromium-browser", "google-chrome"];
  const path = spawnSync("which", names, { encoding: "utf8" }).stdout.split("\n")[0];
  if (path === "") {
    throw new Error("Chromium was not found; install it, or set CHROMIUM to its path");
  }
  return path;
}

export function launchBrowser() {
  const args = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu-compositing",
    "--enable-unsafe-swiftshader",
  ];
  return chromium.launch({ executablePath: findChromium(), args });
}

export async function offlinePage(browser, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 900 }, ...options });
  context.setDefaultTimeout(90_000);
  await context.route(
    (url) => url.protocol !== "file:" && url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  return context.newPage();
}

/** Opens a notebook in JupyterLab, which must have been started with its app exposed. */
export async function openNotebook(page, { url, token }, name) {
  await page.goto(`${url}lab/tree/${encodeURIComponent(name)}?token=${token}&reset`);
  await kernelIsIdle(page);
}

export function kernelIsIdle(page) {
  return page.waitForFunction(
    () =>
      window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
  );
}

export function command(page, name, values = {}) {
  return page.evaluate(
    ([id, given]) => window.jupyterapp.commands.execute(id, given).then(() => {}),
    [name, values],
  );
}

/** The names of the buttons in the toolbars of a page's figures. */
export async function figureButtons(page) {
  const buttons = page.locator(".modebar-btn");
  await buttons.first().waitFor({ state: "attached" });
  const titles = await buttons.evaluateAll((all) => all.map(({ dataset }) => dataset.title));
  return [...new Set(titles)].join();
}

/** What a button that reached plotly's site would be called. */
export const SENDS_AWAY = /share|cloud|studio|plotly/i;
