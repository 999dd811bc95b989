// Records what a release offers and writes, as releases/VERSION, for promises.test.ts to hold later builds to.
// Usage: node test/promises/record.js [CHECKOUT]. The checkout, by default this one, must be set up.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { globalsOf } from "./guards/names.js";
import { exportsOf, GUARDS, libraryOf, readJson } from "./guards/release.js";
import { recordCalls } from "./recording/calls.js";
import { recordFiles } from "./recording/files.js";
import { OBJECTS, recordNames } from "./recording/names.js";
import { recordNotebooks } from "./recording/notebooks.js";
import { cells, commands, flags } from "./recording/uses.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const root = resolve(process.argv[2] ?? join(here, "../.."));
const folder = join(here, "releases", readJson(root, "package.json").version);

/** JSON with one entry to a line, `depth` levels down, so that it can be read and compared. */
function spread(value, depth) {
  if (depth === 0) {
    return JSON.stringify(value);
  }
  const isList = Array.isArray(value);
  const lines = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + spread(item, depth - 1));
  return isList ? `[\n${lines.join(",\n")}\n]` : `{\n${lines.join(",\n")}\n}`;
}

const write = (name, value, depth) =>
  writeFileSync(join(folder, name), `${spread(value, depth)}\n`);

/** The magics, flags and variables in the release's manual for which recording/uses.js has no use. */
function unused() {
  const manual = ["cells", "commands"].map((page) =>
    readFileSync(join(root, `docs/${page}.md`), "utf8"),
  );
  const rows = manual.join("").match(/^\| `(?:%|-|warpbook |WARPBOOK_).*?` +\|/gm);
  const uses = JSON.stringify({ cells, commands, flags });
  return rows
    .join()
    .match(/%+\w+|--[\w-]+|WARPBOOK_\w+/g)
    .filter((word) => !uses.includes(word));
}

async function record() {
  const library = await libraryOf(root);
  const globals = Object.keys(await globalsOf(root));
  const [names, calls] = await recordNames(
    root,
    recordCalls(root, Object.keys(library), globals, OBJECTS),
  );
  write("names.json", { exports: exportsOf(root), ...names }, 2);
  writeFileSync(join(folder, "calls.ts"), calls);
  write("files.json", recordFiles(library.np, join(folder, "files")), 1);
  write("shown.json", await recordNotebooks(root, folder), 2);
  write("uses.json", { cells, flags, commands }, 2);

  const problems = unused().map((word) => `recording/uses.js has no use of ${word}`);
  for (const guard of Object.values(GUARDS)) {
    problems.push(...(await guard(root, folder)));
  }
  if (problems.length > 0) {
    throw new Error(`the release does not pass its own record:\n${problems.join("\n")}`);
  }
}

// This fails if the version has a record already, which must never be replaced.
mkdirSync(folder);
const scratch = mkdtempSync(join(tmpdir(), "warpbook-"));
process.chdir(scratch);
try {
  await record();
  console.log(`Recorded ${folder}`);
} catch (error) {
  rmSync(folder, { recursive: true });
  throw error;
} finally {
  rmSync(scratch, { recursive: true });
}
