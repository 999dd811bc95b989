import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { scratchFolder } from "../support/folders.ts";
import { agree, numpy } from "../support/oracle.ts";

const path = join(scratchFolder(), "table.csv");
function read(content, options = {}) {
  writeFileSync(path, content);
  return columnsOf(options);
}

function columnsOf(options = {}) {
  const table = np.read_csv(path, options);
  return Object.fromEntries([
    ...table.textColumns.map((name) => [name, table.column(name)]),
    ...table.columns.map((name, at) => [name, table.values.get(":", at).tolist()]),
  ]);
}

function withWarnings(work) {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  try {
    return [work(), warn.mock.calls.map(([message]) => message)];
  } finally {
    warn.mockRestore();
  }
}

const XY = { x: [1.5, 3], y: [2, -4.25] };

test.each([
  ["x,y\n1.5,2\n3,-4.25", XY],
  ["x\ty\r\n1.5\t2\r\n3\t-4.25\r\n", XY],
  ["x;y\r1,5;2\r3;-4,25\r", XY],
  ["x | y\n1.5 | 2\n3 | −4.25\n", XY],
  ["  x    y\n1.5    2\n  3 -4.25\n", XY],
  ['"x","y"\n"1,5","2"\n"3","-4,25"\n', XY],
  ["sep=;\nx;y\n1.5;2\n3;-4.25\n", XY],
  ["# x,y\n1.5,2\n3,-4.25\n", XY],
  ["Run 7\n\nx,y\n\n1.5,2\n,\n3,-4.25\n\n", XY],
  ["Run 7, second try, cold;\n;\nx;y\n1,5;2\n3;-4,25\n", XY],
  ["x;y;\n1,5;2;\n3;-4,25;\n", XY],
  ["x,y\n1.5,2,\n3,-4.25,\n", XY],
  ["Gain;2;;\nBy;Kim;;\na;b;c;d\n1;2;3;4\n", { a: [1], b: [2], c: [3], d: [4] }],
  ["1,2.5\n3,4\n", { 0: [1, 3], 1: [2.5, 4] }],
  ["2024-01-01,5\n2024-01-02,6\n", { 0: ["2024-01-01", "2024-01-02"], 1: [5, 6] }],
  ["x\n1.5\n\n2\n", { x: [1.5, 2] }],
  ["x,y\n", { x: [], y: [] }],
  ["x,x,\n1,2,3\n", { x: [1], x_1: [2], 2: [3] }],
  [
    "who,a,b\nBo,,\nAl,NA,1e3\nCy,2,#N/A\n",
    { who: ["Bo", "Al", "Cy"], a: [NaN, NaN, 2], b: [NaN, 1000, NaN] },
  ],
  ['note,n\n"a, ""b""\nc",1\nx;y,2\n', { note: ['a, "b"\nc', "x;y"], n: [1, 2] }],
  [
    "day;cost\n01.02.2024;1.234,50\n02.02.2024;2.000\n03.02.2024;7,25\n",
    { day: ["01.02.2024", "02.02.2024", "03.02.2024"], cost: [1234.5, 2000, 7.25] },
  ],
  ['n,m\n"1,234,567",0.125\n"2,000",1.250\n', { n: [1234567, 2000], m: [0.125, 1.25] }],
  ["id,n\n12345678901234567891,1\n", { id: ["12345678901234567891"], n: [1] }],
])("%j needs no options", (content, columns) => expect(read(content)).toEqual(columns));

test.each([
  [{ header: "x y" }],
  [{ header: "x y", fmt: "%8.3f" }],
  [{ header: "x y", delimiter: "," }],
  [{ header: "x,y" }],
  [{ header: "x, y", fmt: "%g" }],
  [{ header: "x\ty", delimiter: "\t" }],
  [{ header: "x y", comments: "" }],
  [{ header: "Run 7, cold; second try\n\nx y", footer: "the end" }],
  [{ header: "Run 7, cold, second try\nx,y", footer: "done, 2", delimiter: "," }],
])("what savetxt writes with %j is read, from NumPy too", async (options) => {
  const rows = [
    [1.5, 2],
    [3, -4.25],
  ];
  np.savetxt(path, rows, options);
  expect(withWarnings(columnsOf)).toEqual([XY, []]);
  await numpy('import json\nnp.savetxt(path, rows, **json.loads(options))\n""', {
    path,
    rows,
    options: JSON.stringify(options),
  });
  expect(columnsOf()).toEqual(XY);
});

const PEOPLE = { name: ["Ada", "Bo"], x: [1.5, 3] };

test.each([
  ["name x\nAda 1.5\nBo 3\n", PEOPLE],
  ["# name x\nAda 1.5\nBo 3\n", PEOPLE],
  ["Heights\n\nname  x\n----  ---\nAda   1.5\nBo    3\n", PEOPLE],
  ['name city x\nAda "New York" 1.5\nBo Oslo 3\n', { ...PEOPLE, city: ["New York", "Oslo"] }],
  ["a b x\np q 1\nr s NA\nt u 3\n", { a: ["p", "r", "t"], b: ["q", "s", "u"], x: [1, NaN, 3] }],
  ["x y\n1,5 2,0\n3,0 -4,25\n", XY],
  ["# x\n1.5\n3\n# end\n", { x: [1.5, 3] }],
  ["# x,y\n1,5\n2,6\n", { x: [1, 2], y: [5, 6] }],
  ["# three words here\n1 5\n2 6\n", { 0: [1, 2], 1: [5, 6] }],
  ["# a, b\nx,y\n1.5,2\n# second run\n3,-4.25\n", XY],
  ["# x y\n1 1.5 2\n2 3 -4.25\n", { "#": [1, 2], ...XY }],
  ["id,n\nA,1\n# 2,5\n", { id: ["A", "# 2"], n: [1, 5] }],
  ["x,y\n---,---\n1.5,2\n3,-4.25\n", XY],
  ["x;y\n=======\n1,5;2\n3;-4,25\n=======\n", XY],
  ["-------\nx y\n-------\n1.5 2\n3 -4.25\n-------\n", XY],
  [" x | y\n---+---\n1.5 | 2\n3 | -4.25\n", XY],
  ["x|y\n:--|--:\n1.5|2\n3|-4.25\n", XY],
  ["Land 2019\n---- ----\nPeru 5\n", { Land: ["Peru"], 2019: [5] }],
  ["x\n---\n1.5\n3\n", { x: [1.5, 3] }],
  ["x,y\n1,2\n-,-\nNA,NA\n3,4\n,\n,\n", { x: [1, NaN, NaN, 3], y: [2, NaN, NaN, 4] }],
  ["x\n\n1\n\n2\n\n3\n", { x: [1, 2, 3] }],
])("%j is read without a word", (content, columns) =>
  expect(withWarnings(() => read(content))).toEqual([columns, []]),
);

test.each([
  ["x,y\n1.5,2\n,\n3,-4.25\n", /line 3: this row has only gaps/, XY],
  ["x;y\r\n;\r\n1.5;2\r\n ; \r\n3;-4.25\r\n", /line 2: .*only gaps.* 1 more/, XY],
  ["x\r\n1.5\r\n\r\n3\r\n4\r\n", /line 3: .*only gaps/, { x: [1.5, 3, 4] }],
  ['x\n1.5\n""\n3\n', /line 3: .*only gaps/, { x: [1.5, 3] }],
  ["x,y\n-,-\n1.5,2\n3,-4.25\n", /line 2: .*na_values: \["-"\]/, XY],
  ["x y\n-- --\n1.5 2\n3 -4.25\n", /line 2: .*ruled line/, XY],
  ["# my data\n# x y\n1.5 2\n3 -4.25\n", /line 2: .*line 1 would fit/, XY],
  ["Ada 1.5\nBo 3\n", /line 1: .*header: true/, { 0: PEOPLE.name, 1: PEOPLE.x }],
])("%j is read with a warning", (content, message, columns) =>
  expect(withWarnings(() => read(content))).toEqual([columns, [expect.stringMatching(message)]]),
);

test("dashes that are named as gaps are kept, and a comment's columns keep their numbers", () => {
  expect(read("x,y\n-,-\n1,2\n", { na_values: ["-"] })).toEqual({ x: [NaN, 1], y: [NaN, 2] });
  expect(np.read_csv(["# my data", "1.5,2"])["1"].tolist()).toEqual([2]);
});

test("the encoding is found", () => {
  const text = "Größe €;n\n1,5;2\n";
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [
    text,
    `\ufeff${text}`,
    wide,
    wide.subarray(2),
    Buffer.from(wide).swap16(),
    Buffer.from(text.replace("€", "\x80"), "latin1"),
  ]) {
    expect(read(bytes)).toEqual({ "Größe €": [1.5], n: [2] });
  }
});

test.each([
  ["x\n1,5\n2,5\n", /line 2: .*decimal: ","/, { decimal: "," }, { x: [1.5, 2.5] }],
  ["a;b\n1.234;5\n", /line 2: .*thousands.*decimal/, { decimal: "," }, { a: [1234], b: [5] }],
  ['a,b\n"1,234",5\n', /line 2: .*thousands.*decimal/, { decimal: "." }, { a: [1234], b: [5] }],
  [
    "t,v\ns,mV\n0,1\n1,2\n",
    /line 2: .*skiprows: \[1\]/,
    { skiprows: [1] },
    { t: [0, 1], v: [1, 2] },
  ],
  [
    "Land,2019\nPeru,5\nChad,6\n",
    /line 1: .*header: true/,
    { header: true },
    { Land: ["Peru", "Chad"], 2019: [5, 6] },
  ],
  ["a;b\tc\n1;2\t3\n", /both .*delimiter/, { delimiter: "\t" }, { "a;b": ["1;2"], c: [3] }],
  [
    "a,b\n1,2\n3,ERR\n4,-999\n",
    /line 3: "ERR".*na_values/,
    { na_values: ["ERR", -999] },
    { a: [1, 3, 4], b: [2, NaN, NaN] },
  ],
  ["a,b\n1,2\n3,4\nTotal,6\n", /line 4: .*skipfooter/, { skipfooter: 1 }, { a: [1, 3], b: [2, 4] }],
  [
    "a,b\n1,007\n2,010\n3,A1\n",
    /line 4: .*text: \["b"\]/,
    { text: ["b"] },
    { a: [1, 2, 3], b: ["007", "010", "A1"] },
  ],
  [
    'a,b\n1,x\n2,"y\n',
    /line 3: a quote is never closed/,
    { quotechar: null },
    { a: [1, 2], b: ["x", '"y'] },
  ],
])("%j says which option settles it", (content, message, options, columns) => {
  expect(() => read(content)).toThrow(message);
  expect(read(content, options)).toEqual(columns);
});

test.each([
  ["a,b,c\n1,2,3\n4,5,6\n7,8", /table\.csv, line 4: there are 2 fields/],
  ["a,b\n1,2\n3,4,5\n6,7\n", /line 3: there are 3 fields/],
  ["a,b,c\n1,2\n3,4,5\n6,7,8\n", /line 2: there are 2 fields/],
  ["a,b\n1,2x\n3,4\n5,6\n", /line 2: "2x" in the column "b" is not a number/],
  ["a;b\n1,5;1\n2.5;1\n", /line 3: .*another decimal mark/],
  ["# x,y\nERR,2\n3,4\n5,6\n", /line 2: "ERR" in the column "x"/],
  ["x,y\n1,2\n---,---\n3,4\n", /line 3: "---"/],
  ["", /no table/],
  ["PK\x03\x04\0\0", /not text/],
])("%j is refused", (content, message) => expect(() => read(content)).toThrow(message));

test.each([
  ["x,y\n0,1\n ,2\n", [" "], [0, NaN]],
  ["x;y\n0,5;1\n-9,99;2\n", ["-9,99"], [0.5, NaN]],
  ["x,y\n3,1\ninf,2\n", ["inf"], [3, NaN]],
])("in %j, na_values of %j marks those cells and no others", (content, na_values, x) =>
  expect(read(content, { na_values })).toEqual({ x, y: [1, 2] }),
);

test("a column is found by name, whatever the name", () => {
  const table = np.read_csv(["values,__proto__,city,t", "1,2,Oslo,3"]);
  expect([
    table.column("values").tolist(),
    table.column("__proto__").tolist(),
    table.city,
    table.t.tolist(),
    table.values.shape,
  ]).toEqual([[1], [2], ["Oslo"], [3], [1, 3]]);
  expect(() => table.column("x")).toThrow(/no column "x".*"city"/);
});

test("numbers are rounded as Python rounds them", async () => {
  const digits = fc.stringMatching(/^-?\d{1,19}\.\d{0,19}(e[+-]?[0-3]?\d{1,2})?$/);
  const texts = fc.sample(digits, { seed: 1, numRuns: 3000 });
  await agree("np.array([float(text) for text in texts])", () => np.read_csv(["x", ...texts]).x, {
    texts,
  });
});
