import { join } from "node:path";
import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { testCases } from "../support/cases.ts";
import { scratchFolder } from "../support/folders.ts";
import { checked } from "../support/ledger.ts";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";
import { ALGEBRA } from "./cases/algebra.ts";
import { BUILDING } from "./cases/building.ts";
import { COMPUTING } from "./cases/computing.ts";
import { SELECTING } from "./cases/selecting.ts";
import { SPELLINGS } from "./cases/spellings.ts";
import { UFUNCS } from "./cases/ufuncs.ts";

const folder = scratchFolder();

testCases([...BUILDING, ...SELECTING, ...COMPUTING, ...ALGEBRA, ...UFUNCS, ...SPELLINGS]);
testCases([[{}, "a = f3.copy(); a.setflags({ write: false }); [a.flags.writeable, a]"]]);

// What follows is spelt differently in Python, so it cannot be a line of a table.

// biome-ignore format: one case a line
test.each(Object.entries({
  add: "a + b", sub: "a - b", mul: "a * b", div: "a / b", mod: "a % b", pow: "a ** b", neg: "-a",
  eq: "a == b", ne: "a != b", lt: "a < b", le: "a <= b", gt: "a > b", ge: "a >= b",
  and: "a & b", or: "a | b", xor: "a ^ b", matmul: "a @ b", toString: "str(a)",
}))("the method %s is Python's %s", (name, code) => {
  const names = { a: sample("int16", [6, 6], 1, 4), b: sample("uint8", [6, 6], 2, 4) };
  return agree(code, ({ a, b }, _np) => a[name](...(/\bb\b/.test(code) ? [b] : [])), names);
});

// biome-ignore format: one case a line
test.each([
  ["len(a)", ({ a }, _np) => a.length],
  ["a * (1 + 2j)", ({ a }, np) => np.multiply(a, np.complex(1, 2))],
  ["a", ({ a }, np) => a.astype(np.float128).astype("float64")],
  ["a @ a.T", ({ a }, np) => new np.linalg.Matmul(a, a.T).execute()],
  ["np.save(path + '.npy', a)\na", ({ path }, np) => np.load(`${path}.npy`)],
  ["a.tofile(path)\na.ravel()", ({ path }, np) => np.fromfile(path)],
  ["scipy.io.wavfile.write(path, 8000, a)\n8000, a", ({ path }, np) => Object.values(np.read_wav(path))],
])("%j", (code, ours) => agree(code, ours, { a: np.rint(sample("float64", [3, 2])), path: join(folder, "theirs") }));

test.each([
  ["a.npy", "np.load(path)", (np, path, a) => np.save(path, a)],
  ["a.npz", "np.load(path)['a']", (np, path, a) => np.savez(path, { a })],
  ["packed.npz", "np.load(path)['a']", (np, path, a) => np.savez_compressed(path, { a })],
  ["a.txt", "np.loadtxt(path)", (np, path, a) => np.savetxt(path, a)],
  ["a.bin", "np.fromfile(path)", (_, path, a) => a.tofile(path)],
])("NumPy reads our %s", (name, code, write) => {
  const [a, path] = [sample("float64", [5]), join(folder, name)];
  return checked(
    (np) => write(np, path, a),
    () => agree(code, () => a, { path }),
  );
});
