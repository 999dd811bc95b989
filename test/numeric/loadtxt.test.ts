import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { scratchFolder } from "../support/folders.ts";
import { agreeOnCall } from "../support/oracle.ts";

const folder = scratchFolder();
function saved(content) {
  const path = join(folder, "table.txt");
  writeFileSync(path, content);
  return path;
}

const comma = { delimiter: "," };

test.each([
  ["1 2\n3\t 4\n", {}],
  ["# note\n\n1.5e3 -inf # rest\nNaN +.5", {}],
  ["t,x,y\r\nmon, 1,2\r\ntue,3 ,4\r\n", { ...comma, skiprows: 1, usecols: [2, 1] }],
  ["a,1\nb,2\n", { ...comma, usecols: -1 }],
  ["1,2\n3,4\n5,6\n", { ...comma, unpack: true, max_rows: 2 }],
  ["7\n", {}],
  ["7\n", { ndmin: 1 }],
  ["7\n8\n", { ndmin: 2 }],
  ["", {}],
  ["9007199254740993 -4\n", { dtype: "int64" }],
  ["1+2j (3-4j) 5 -6j\n", { dtype: "complex128" }],
  ['"a,""b""",1\n"c","2"\n', { ...comma, quotechar: '"', usecols: 1 }],
  ["1 % x\n2 // y\n", { comments: ["%", "//"] }],
  ["1,2\n3\n", comma],
  ["1,,2\n", comma],
  ["0x10\n", {}],
  ["1.5\n", { dtype: "int32" }],
  ["300\n", { dtype: "uint8" }],
  ["1 2\n", { usecols: 2 }],
  ["1 2\n", { delimiter: "ab" }],
])("%j with %j", (content, options) => agreeOnCall("loadtxt", [saved(content), options]));

test("a byte-order mark picks the encoding", () => {
  for (const bytes of [
    Buffer.from("\ufeff1,2\n"),
    Buffer.from("\ufeff1,2\n", "utf16le"),
    Buffer.from("\ufeff1,2\n", "utf16le").swap16(),
  ]) {
    expect(np.loadtxt(saved(bytes), comma).tolist()).toEqual([1, 2]);
  }
});

test("an error names the file, the line, the value and a way out", () => {
  expect(() => np.loadtxt(saved("1;2\n"), comma)).toThrow(
    /table\.txt, line 1: .*"1;2".*delimiter: ";"/,
  );
  expect(() => np.loadtxt(saved("# c\nx,y\n1,2\n"), comma)).toThrow(/line 2: .*"x".*skiprows/);
  expect(() => np.loadtxt(join(folder, "absent.csv"))).toThrow(/absent\.csv/);
});
