/** Keeps some of a build's notebooks, and what their cells show. */
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cellsOf, withSession } from "../guards/cells.js";
import { outputOf } from "../guards/commands.js";
import { readJson } from "../guards/release.js";
import { EXECUTED, NOTEBOOKS, SETTINGS } from "./uses.js";

function execute(root, notebook, target, flags = "") {
  writeFileSync("input.ipynb", JSON.stringify(notebook));
  const printed = outputOf(root, `run input.ipynb${flags}`);
  if (!printed.includes("wrote")) {
    throw new Error(printed);
  }
  copyFileSync("input.nbconvert.ipynb", target);
}

/** Gives the contents of shown.json. */
export function recordNotebooks(root, folder) {
  mkdirSync(join(folder, "notebooks"));
  const executed = readJson(root, "notebooks", EXECUTED);
  execute(root, executed, join(folder, "notebooks", EXECUTED));
  const cells = SETTINGS.map((source, at) => ({
    id: `cell-${at}`,
    cell_type: "code",
    source,
    metadata: at === 0 ? { tags: ["parameters"] } : {},
    outputs: [],
    execution_count: null,
  }));
  execute(root, { ...executed, cells }, join(folder, "settings.ipynb"), " -p n=2");

  return withSession(root, async (run) => {
    const shown = {};
    for (const name of NOTEBOOKS) {
      copyFileSync(join(root, "notebooks", name), join(folder, "notebooks", name));
      await run("%reset");
      shown[name] = [];
      for (const { code } of cellsOf(readJson(root, "notebooks", name))) {
        shown[name].push((await run(code)).text);
      }
    }
    return shown;
  });
}
