/** The guards. Each lists what the build at `root` has broken of the release recorded in `folder`. */
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cellBreaks, cellsOf, withSession } from "./cells.js";
import { commandBreaks, flagBreaks } from "./commands.js";
import { fileBreaks } from "./files.js";
import { nameBreaks } from "./names.js";
import { refusedLines } from "./types.js";

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
export const libraryOf = (root) => import(pathToFileURL(join(root, "dist/numeric/index.js")));

/** What a program finds under the package's name. */
export function exportsOf(root) {
  const code = `console.log(JSON.stringify([
    ...Object.keys(await import("warpbook")),
    import.meta.resolve("warpbook/package.json").split("/").at(-1),
  ]))`;
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: root }),
  );
}

/** They write to the current folder. */
export const GUARDS = {
  async names(root, folder) {
    const recorded = readJson(folder, "names.json");
    const offered = exportsOf(root);
    const lost = recorded.exports.filter((name) => !offered.includes(name));
    return [
      ...lost.map((name) => `the package does not export ${name}`),
      ...(await nameBreaks(root, recorded)),
    ];
  },

  types(root, folder) {
    const refused = refusedLines(root, readFileSync(join(folder, "calls.ts"), "utf8"));
    return refused.map(({ line, reason }) => `${line} ${reason}`);
  },

  async files(root, folder) {
    const { np } = await libraryOf(root);
    return fileBreaks(np, join(folder, "files"), readJson(folder, "files.json"));
  },

  cells(root, folder) {
    const shown = readJson(folder, "shown.json");
    const notebooks = readdirSync(join(folder, "notebooks")).map((name) =>
      cellsOf(readJson(folder, "notebooks", name)).map(({ code, text }, at) => ({
        code,
        text: shown[name]?.[at] ?? text,
      })),
    );
    return withSession(root, async (run) => {
      const breaks = [];
      for (const cells of [...notebooks, readJson(folder, "uses.json").cells]) {
        breaks.push(...(await cellBreaks(run, cells)));
      }
      return breaks;
    });
  },

  flags(root, folder) {
    copyFileSync(join(folder, "settings.ipynb"), "settings.ipynb");
    return flagBreaks(root, readJson(folder, "uses.json").flags);
  },

  commands(root, folder) {
    copyFileSync(join(folder, "settings.ipynb"), "settings.ipynb");
    writeFileSync("script.ts", "np.ones(1)");
    return readJson(folder, "uses.json").commands.flatMap((use) => commandBreaks(root, use));
  },
};
