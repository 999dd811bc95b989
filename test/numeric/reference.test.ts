import { readFileSync } from "node:fs";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { OPTIONS, ROOT, readReference } from "../../docs/reference/read.js";
import { pagesOf } from "../../docs/reference/write.js";
import { scratchFolder } from "../support/folders.ts";
import { ALGEBRA } from "./cases/algebra.ts";
import { BUILDING } from "./cases/building.ts";
import { COMPUTING } from "./cases/computing.ts";
import { SELECTING } from "./cases/selecting.ts";
import { UFUNCS } from "./cases/ufuncs.ts";

const entries = readReference();
const examples = [...new Set(entries.flatMap((entry) => entry.examples))];

process.chdir(scratchFolder());
afterAll(() => process.chdir(ROOT));

test("the pages are what the doc comments give; `npm run docs` renews them", () => {
  for (const [file, text] of Object.entries(pagesOf(entries))) {
    expect(readFileSync(`${ROOT}docs/reference/${file}`, "utf8") === text, file).toBe(true);
  }
});

test("every name has a doc comment, and every function an example", () => {
  const isLacking = ({ name, calls, summary, examples }) =>
    summary === "" || (name.startsWith("np.") && calls.length > 0 && examples.length === 0);
  expect(entries.filter(isLacking).map(({ name }) => name)).toEqual([]);
});

test("every public name has a comparison with NumPy or SciPy", () => {
  const elsewhere = [
    "distributions",
    "factorizations",
    "files",
    "text-files",
    "printing",
    "elementwise",
    "planned",
    "quads",
  ].map((name) => readFileSync(`${ROOT}test/numeric/${name}.test.ts`, "utf8"));
  const cases = [
    ...[BUILDING, SELECTING, COMPUTING, ALGEBRA, UFUNCS].flat().map(([, lines]) => lines),
    ...elsewhere,
  ].join("\n");
  // NumPy has nothing like these. engine.test.ts and the tests of cells cover them.
  const ours =
    /^np\.(?:device|memory|scope|sync|use|ndarray|complex|read_csv)$|^ndarray\.(?:dispose|distribution|length|toString|add|sub|mul|div|mod|pow|eq|ne|lt|le|gt|ge|and|or|xor|neg|matmul)$/;
  const patternFor = (name) =>
    name
      .replace(/^(?:ndarray|ufunc)\./, "(?<!np|linalg).")
      .replace(/^(?:np\.random|Generator)\.(\w+)/, '(?:random.|rng.|\\[\\s*")$1')
      .replaceAll(".", "\\.");
  expect(
    entries
      .map(({ name }) => name)
      .filter((name) => !ours.test(name) && !new RegExp(`${patternFor(name)}\\b`).test(cases)),
  ).toEqual([]);
});

test("the examples pass the type checker", () => {
  const file = `${ROOT}numeric/examples.ts`;
  const text = `import * as np from "./np.js";\n${examples.map((example) => `{\n${example}\n}`).join("\n")}`;
  const options = { ...OPTIONS, noUnusedLocals: false };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === file ? text : readFile(name));
  const program = ts.createProgram([file], options, host);
  const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(
    problems.map(
      ({ start, length, messageText }) =>
        `${text.slice(start, start + length + 40)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    ),
  ).toEqual([]);
});

test.each(examples)("%s runs", (example) => {
  const device = np.device();
  expect(() => new Function("np", example)(np)).not.toThrow();
  np.use(device);
});
