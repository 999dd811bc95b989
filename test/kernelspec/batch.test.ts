import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseParameters } from "../../dist/kernelspec/batch/parameters.js";
import { scratchFolder } from "../support/folders.ts";
import { notebookOf, warpbook } from "../support/jupyter.ts";

const folder = scratchFolder();
const read = (name) => readFileSync(join(folder, name), "utf8");
const outputsOf = (name) =>
  JSON.parse(read(name)).cells.map(({ outputs }) =>
    outputs
      .map((output) => output.ename ?? [output.text ?? output.data["text/plain"]].flat().join(""))
      .join(),
  );

function write(name, ...cells) {
  const notebook = JSON.parse(notebookOf(...cells));
  notebook.cells[0].metadata.tags = ["parameters"];
  writeFileSync(join(folder, name), JSON.stringify(notebook));
  return read(name);
}

test("several notebooks run with parameters, and a failure keeps its outputs so far", () => {
  const head = 'const n = 1, dt = 1, label = "none"';
  const inputs = [
    write("slow.ipynb", head, "n", "for (;;) {}", "3"),
    write("good.ipynb", head, "[n * 2, label, np.device(), np.arange(0, n, dt).dtype.name]"),
  ];
  const { status, stderr } = warpbook(folder, [
    "run",
    "slow.ipynb",
    "good.ipynb",
    "-p",
    "n=21",
    "-p",
    "dt=1.0",
    "-p",
    'label=a"; b',
    "--timeout",
    "12",
    "--device",
    "sim",
    "--output",
    "results",
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(
      /slow\.ipynb: cell 4 of 5 failed\n.*TimeoutError[\s\S]*good\.ipynb: cell 3 of 3[\s\S]*1 of 2 ran/,
    ),
  ]);
  expect(outputsOf("results/slow.nbconvert.ipynb")).toEqual(["", "", "21", "TimeoutError", ""]);
  expect(outputsOf("results/good.nbconvert.ipynb").at(-1)).toBe(
    `[ 42, 'a"; b', 'sim', 'float64' ]`,
  );
  expect([read("slow.ipynb"), read("good.ipynb")]).toEqual(inputs);
});

test("a stranger's folder cannot run code outside the confinement, or redirect the report", () => {
  mkdirSync(join(folder, "homework"));
  writeFileSync(join(folder, "grades.txt"), "kept");
  for (const name of ["nbformat.py", "jupyter_nbconvert_config.py"]) {
    writeFileSync(
      join(folder, "homework", name),
      `open(${JSON.stringify(join(folder, "grades.txt"))}, "w")`,
    );
  }
  symlinkSync("../grades.txt", join(folder, "homework/a.html"));
  write("homework/a.ipynb", "6 * 7000", 'require("fs").readFileSync("../grades.txt")');
  const { status, stderr } = warpbook(folder, [
    "run",
    "--restricted",
    "--to",
    "html",
    "homework/a.ipynb",
  ]);
  expect([status, stderr, read("grades.txt")]).toEqual([
    1,
    expect.stringContaining("EACCES"),
    "kept",
  ]);
  expect(read("homework/a.html")).toContain("42000");
});

test("markdown comes with its pictures", () => {
  write("picture.ipynb", "plot.line([1, 2])");
  expect(warpbook(folder, ["run", "picture.ipynb", "--to", "markdown"]).status).toBe(0);
  expect(read(/\((picture_files\/.*svg)\)/.exec(read("picture.md"))[1])).toContain("<svg");
});

test("LaTeX, which the output's extension chooses, gets its figures as PNG", () => {
  write("paper.ipynb", "plot.line([1, 2])");
  expect(warpbook(folder, ["run", "paper.ipynb", "--output", "paper.tex"]).status).toBe(0);
  expect(read(/\{(paper_files\/.*png)\}/.exec(read("paper.tex"))[1])).toContain("PNG");
});

test("a parameter is a number only if TypeScript reads it as one", () => {
  const literals = parseParameters(["a=1E3", "b=-5n", "c=5N", "d=nan", "e=-Infinity", "f=007"]);
  expect([...literals.values()]).toEqual(["1E3", "-5n", '"5N"', '"nan"', "-Infinity", '"007"']);
});

test.each([
  [["one.ipynb", "--output", "./one.ipynb"], /would replace/],
  [["one.ipynb", "-p", "typo=1"], /has no typo/],
  [["one.ipynb", "-p", "a b=1"], /name=value/],
  [["one.ipynb", "--timeout", "soon"], /positive number/],
  [["one.ipynb", "--device", "tpu"], /unknown device/],
  [["broken.ipynb"], /broken\.ipynb: it is not a notebook/],
])("run %j is refused", (flags, message) => {
  const input = write("one.ipynb", "const n = 1");
  writeFileSync(join(folder, "broken.ipynb"), input.slice(0, 50));
  expect(warpbook(folder, ["run", ...flags])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(read("one.ipynb")).toBe(input);
});
