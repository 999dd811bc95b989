/** Has a build save small files in every way that it can. */
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PYTHON } from "../../../dist/kernelspec/setup/dependencies.js";

const DTYPES = `bool int8 int16 int32 int64 uint8 uint16 uint32 uint64 float16 float32 float64
  complex64 complex128`.split(/\s+/);
const EDGES = 'edges("float64")';
const QUARTERS = "np.arange(-2, 4).reshape(2, 3) / 4";
const CUBE = "np.arange(24.0).reshape(2, 3, 4)";

const npy = (name, formula, saved = "a") => [
  `${name}.npy`,
  formula,
  `np.save(path, ${saved})`,
  "np.load(path)",
];
const text = (name, formula, options, read) => [
  name,
  formula,
  `np.savetxt(path, a, ${options})`,
  read,
];
const archived = (save) =>
  ["arr_0", "größe"].map((member) => [
    `${save}.npz`,
    CUBE,
    `np.${save}(path, a, { größe: a.copy("F"), other: [1] })`,
    `np.load(path).${member}`,
  ]);

/** A file's name, NumPy's formula for the array `a`, and the code that writes and reads it. */
const FILES = [
  ...DTYPES.flatMap((dtype) => [
    npy(`${dtype}-c`, `edges("${dtype}")`),
    npy(`${dtype}-f`, `edges("${dtype}")`, 'a.copy("F")'),
  ]),
  npy("no-axes", "2.5"),
  npy("empty", "np.zeros((0, 3))"),
  npy("cube-f", CUBE, 'a.copy("F")'),
  npy("reversed", CUBE, "np.flip(np.flip(a).copy())"),
  ...archived("savez"),
  ...archived("savez_compressed"),
  text("default.txt", EDGES, "{}", "np.loadtxt(path)"),
  text("packed.txt.gz", EDGES, "{}", "np.loadtxt(path)"),
  text("vector.txt", "np.arange(4) / 3", "{}", "np.genfromtxt(path)"),
  text("whole.txt", 'edges("int64")', '"%d"', 'np.loadtxt(path, "int64")'),
  text("complex.txt", `${QUARTERS} * (1 - 2j) + 8`, "{}", 'np.loadtxt(path, "complex128")'),
  text(
    "table.csv",
    QUARTERS,
    '{ fmt: "%.2f", delimiter: ",", header: "x,y,z", comments: "" }',
    "np.read_csv(path).values",
  ),
  text(
    "remarks.tsv",
    QUARTERS,
    '{ fmt: ["%g", "%8.3f", "%+.2e"], delimiter: "\\t", header: "one\\ntwo", footer: "end" }',
    'np.genfromtxt(path, { delimiter: "\\t" })',
  ),
  text(
    "latin-1.txt",
    QUARTERS,
    '{ header: "größe", newline: "\\r\\n", comments: "% ", encoding: "latin1" }',
    'np.loadtxt(path, { comments: "%", encoding: "latin1" })',
  ),
  ...["int16", "float64", "complex64", "bfloat16"].map((dtype) => [
    `${dtype}.bin`,
    `edges("${dtype}").ravel()`,
    "a.tofile(path)",
    `np.fromfile(path, "${dtype}")`,
  ]),
  [
    "float128.bin",
    "np.arange(-2, 4) / 3",
    'a.astype("float128").tofile(path)',
    'np.fromfile(path, "float128").astype("float64")',
  ],
  ["separated.txt", "np.arange(4) / 3", 'a.tofile(path, ", ")', 'np.fromfile(path, { sep: "," })'],
];

/** Gives the contents of files.json. */
export function recordFiles(np, folder) {
  const script = fileURLToPath(new URL("arrays.py", import.meta.url));
  const input = JSON.stringify(FILES.map(([, formula]) => formula));
  const arrays = JSON.parse(execFileSync(PYTHON, [script], { input }));
  mkdirSync(folder);
  return FILES.map(([file, formula, write, read]) => {
    const { dtype, shape, bytes } = arrays[formula];
    const a = np.frombuffer(Buffer.from(bytes, "hex"), dtype).reshape(shape);
    new Function("np", "path", "a", write)(np, join(folder, file), a);
    return { file, write, read, formula, expected: { dtype, shape, bytes } };
  });
}
