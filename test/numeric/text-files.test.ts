import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { scratchFolder } from "../support/folders.ts";
import { agree, agreeOnCall } from "../support/oracle.ts";
import { sample, specials } from "../support/samples.ts";

const folder = scratchFolder();
function saved(content) {
  const path = join(folder, "table.txt");
  writeFileSync(path, content);
  return path;
}

const comma = { delimiter: "," };
const FAILS = { fails: true };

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
  ["1,2\n3\n", comma, FAILS],
  ["1,,2\n", comma, FAILS],
  ["0x10\n", {}, FAILS],
  ["1.5\n", { dtype: "int32" }, FAILS],
  ["300\n", { dtype: "uint8" }, FAILS],
  ["1 2\n", { usecols: 2 }, FAILS],
  ["1 2\n", { delimiter: "ab" }, FAILS],
])("%j with %j", (content, options, outcome) =>
  agreeOnCall("loadtxt", [saved(content), options], outcome),
);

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

test("converters read what is not a number", () => {
  const path = saved("1,50%\n2,25%\n");
  const options = { ...comma, converters: { 1: (text) => Number.parseFloat(text) / 100 } };
  return agree(
    "[f(path, delimiter=',', converters={1: lambda s: float(s[:-1]) / 100}) for f in (np.loadtxt, np.genfromtxt)]",
    () => [np.loadtxt(path, options), np.genfromtxt(path, options)],
    { path },
  );
});

test.each([
  ["1,,3\n4,x,6 # note\n", comma],
  ["1,,3\n4,N/A,6\n", { ...comma, missing_values: "N/A", filling_values: -9, loose: false }],
  ["1,x\n", { ...comma, loose: false }, FAILS],
  [",\n3,4\n", { ...comma, filling_values: [7, 8] }],
  ["1,\n3,4\n", { ...comma, dtype: "int32", unpack: true }],
  ["title\n1 2 3\n4 5 6\n7 8 9\nend\n", { skip_header: 1, skip_footer: 1, usecols: [-1, 0] }],
  ["1 2\n3\n4 5\n", {}, FAILS],
  ["1 2\n3\n4 5\n6 7\n", { invalid_raise: false, max_rows: 2 }],
  ["  1  2  3\n  4567890\n", { delimiter: 3 }],
  ["1234567\n  4 7 9\n", { delimiter: [3, 2, 2] }],
  ["1::2\n", { delimiter: "::", ndmin: 2 }],
  ["True false\n", { dtype: "bool" }],
  ["1\t2\n\t\n3\t4\n", { delimiter: "\t" }],
  ["1 2 # note\n3 4\n", { delimiter: " " }],
  ["  1  2\n      \n  3  4\n", { delimiter: 3 }],
  ["4.0 -2.7 1e2 nan\n", { dtype: "int32" }],
  ["1 300\n", { dtype: "int8" }, FAILS],
  ["", {}],
])("genfromtxt of %j with %j", (content, options, outcome) =>
  agreeOnCall("genfromtxt", [saved(content), options], outcome),
);

test("genfromtxt with names gives the columns", () => {
  const path = saved("# a b c\n1 2 3\n4 x 6\n");
  const ours = () => np.genfromtxt(path, { names: true, usecols: ["c", "b"] });
  return agree(
    "t = np.genfromtxt(path, names=True, usecols=('c', 'b'))\nt.dtype.names, t['c'], t['b']",
    () => [Object.keys(ours()), ...Object.values(ours())],
    { path },
  );
});

test("genfromtxt keeps each name with its column", () => {
  const columns = (lines, options) =>
    Object.entries(np.genfromtxt(lines, options)).map(([name, column]) => [name, column.get(0)]);
  const swapped = [
    ["b", 2],
    ["a", 1],
  ];
  expect(columns(["a b", "1 2"], { names: true, usecols: [1, 0] })).toEqual(swapped);
  expect(columns(["1 2"], { names: "a, b", usecols: ["b", "a"] })).toEqual(swapped);
  expect(columns(["1 2 3"], { names: "b, a", usecols: [1, 0] })).toEqual(swapped);
});

test("text is read from a named pipe, and bare bytes are refused", () => {
  const pipe = join(folder, "pipe");
  execFileSync("mkfifo", [pipe]);
  // In a process of its own, so that a second opening, which would never return, can be ended.
  const script = `import { spawn } from "node:child_process";
    import { np } from "${new URL("../../dist/numeric/index.js", import.meta.url)}";
    for (const read of [np.loadtxt, np.fromfile]) {
      spawn("sh", ["-c", 'echo 1 2 > "$0"', process.argv[1]], { stdio: "ignore" });
      try { console.log(String(read(process.argv[1]))); } catch (error) { console.log(error.message); }
    }`;
  expect(
    execFileSync(process.execPath, ["--input-type=module", "-e", script, pipe], {
      encoding: "utf8",
      timeout: 30_000,
    }),
  ).toMatch(/^\[1\. 2\.\]\n.*is a pipe/);
});

test.each([
  ["float64", {}],
  [
    "float32",
    { fmt: "%s", delimiter: ", ", header: "a\nb", footer: "end", comments: "% ", newline: "\r\n" },
  ],
  ["complex128", { fmt: "%.3f" }],
  ["int64", { fmt: ["%5d", "%-+6.3d|", "%05x"] }],
  ["int64", { fmt: ["%#x", "%#08X", "%#.4o"] }],
  ["int64", { fmt: "%s" }],
  ["bool", { fmt: "%d" }],
  ["float64", { fmt: "%g %#.3G %010.2e" }],
  ["float64", { fmt: ["%.0f", "% .2f", "%.17g"] }],
  ["float64", { fmt: "%.0e %.1g %#.0f" }],
  ["float64", { fmt: "%d" }, FAILS],
  ["float64", { fmt: "%f %f" }, FAILS],
])("savetxt of %s with %j writes NumPy's text", (dtype, options, outcome) => {
  const a = np.concatenate([sample(dtype, [4, 3], 1, 1e3), np.resize(specials(dtype), [12, 3])]);
  const path = join(folder, "out.txt");
  const ours = () => {
    np.savetxt(path, a, options);
    return readFileSync(path, "utf8");
  };
  const code = "np.savetxt(path, a, **options)\nopen(path, newline='').read()";
  return agree(code, ours, { a, path, options }, outcome);
});

test("a .gz path is compressed, and reads back in both", () => {
  const [a, path] = [sample("float64", [40000, 2]), join(folder, "table.gz")];
  np.savetxt(path, a);
  return agree("np.loadtxt(path), a", () => [a, np.loadtxt(path)], { a, path });
});
