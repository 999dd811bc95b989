import fc from "fast-check";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";
import { ALL, sample, THRESHOLD_SIZES } from "../support/samples.ts";

/** Compares reading and assigning. Strings go to Python as written, and arrays by name. */
async function agreeOnIndex(a, index) {
  const text = index
    .map((item, at) => (typeof item === "string" ? item : `index[${at}]`))
    .join(", ");
  await agree(`a[${text}]`, () => a.get(...index), { a, index });
  const assigned = (value) => () => {
    const copy = a.copy();
    copy.set(...index, value(copy));
    return copy;
  };
  await agree(
    `a[${text}] = 1\na`,
    assigned(() => 1),
    { a, index },
  );
  const reversed = (copy) => np.asarray(copy.get("::-1").get(...index));
  await agree(`a[${text}] = a[::-1][${text}].copy()\na`, assigned(reversed), { a, index });
}

const bound = fc.oneof(fc.constant(""), fc.integer({ min: -7, max: 7 }));
const positions = fc
  .tuple(fc.constantFrom([], [0], [2], [3], [2, 1], [1, 3]), fc.nat(99))
  .map(([shape, seed]) => sample("int64", shape, seed, 3.6));
const mask = fc
  .tuple(fc.constantFrom([], [3], [4], [5], [3, 4], [4, 5], [3, 4, 5]), fc.nat(99))
  .map(([shape, seed]) => sample("bool", shape, seed));
const item = fc.oneof(
  fc.integer({ min: -4, max: 3 }),
  fc.tuple(bound, bound, fc.constantFrom("", 1, 2, -1, -3)).map((parts) => parts.join(":")),
  fc.constantFrom(":", "...", "None"),
  positions,
  mask,
);

test("random mixtures of basic, integer-array and mask indices", async () => {
  const a = np.arange(60).reshape(3, 4, 5);
  const property = fc.asyncProperty(fc.array(item, { minLength: 1, maxLength: 4 }), (index) =>
    agreeOnIndex(a, index),
  );
  await fc.assert(property, { seed: 1, numRuns: 900 });
});

test.each(ALL)("gathers and scatters %s", async (dtype) => {
  const a = sample(dtype, [6, 7]);
  await agreeOnIndex(a, [sample("int16", [9], 1, 6), "1::2"]);
  await agreeOnIndex(a, [sample("bool", [6, 7])]);
  await agreeOnIndex(a, [2, -3]);
});

test.each(THRESHOLD_SIZES)("masks and positions on %i elements", async (size) => {
  const a = sample("float64", [size]);
  await agreeOnIndex(a, [sample("bool", [size], 3)]);
  await agreeOnIndex(a, [sample("int32", [size], 4, size)]);
});

test("masks on views that are not packed", async () => {
  const names = { a: sample("float32", [90, 70]), m: sample("bool", [35, 90]) };
  await agree("a.T[::2][m]", ({ a, m }) => a.T.get("::2").get(m), names);
  await agree(
    "np.nonzero(m), np.flatnonzero(m.T)",
    ({ m }) => [np.nonzero(m), np.flatnonzero(m.T)],
    names,
  );
});

test("the last of several writes to one element wins", async () => {
  const names = { index: sample("uint8", [100000], 1, 50), values: np.arange(100000) };
  const ours = ({ index, values }) => {
    const a = np.zeros(50);
    a.set(index, values);
    return a;
  };
  await agree("a = np.zeros(50)\na[index] = values\na", ours, names);
});

test("assigned values convert or are refused as in NumPy", async () => {
  const values = [
    2.7,
    -1,
    300,
    NaN,
    Infinity,
    true,
    2n ** 63n,
    np.complex(1, 1),
    np.ones([1, 1, 2]),
    np.ones(3),
    [1.5, 2.5],
  ];
  for (const dtype of ["bool", "uint8", "int64", "float32"]) {
    for (const value of values) {
      const ours = () => {
        const a = np.zeros([2, 2], dtype);
        a.set("0, :", value);
        return a;
      };
      await agree("a = np.zeros((2, 2), dtype)\na[0, :] = value\na", ours, { dtype, value });
    }
  }
});

test("lists, tuples and whole floats as indices", () => {
  const a = np.arange(6).reshape(2, 3);
  expect(a.get([1, 0]).tolist()).toEqual([
    [3, 4, 5],
    [0, 1, 2],
  ]);
  expect(a.get([":", 1]).tolist()).toEqual([1, 4]);
  expect(a.get([true, false]).tolist()).toEqual([[0, 1, 2]]);
  expect(a.get(0, np.array([2, -3])).tolist()).toEqual([2, 0]);
  expect([...a].map((row) => row.tolist())).toEqual([
    [0, 1, 2],
    [3, 4, 5],
  ]);
  expect([a.item(4), a.item(1, 2)]).toEqual([4, 5]);
});

test.each([[1.5], [NaN], [undefined], ["1:x"], ["1:2:3:4"], [[0.5]], [[NaN]], [{}], [2n ** 70n]])(
  "the index %o is an IndexError",
  (index) => {
    expect(() => np.arange(3).get(index)).toThrow(expect.objectContaining({ name: "IndexError" }));
  },
);

test("an error names the index, the axis and its size", () => {
  expect(() => np.zeros([2, 3]).get(0, [1, 7])).toThrow(
    "index 7 is out of bounds for axis 1 with size 3",
  );
});

test("in plain Node, brackets index or throw, and operators throw", () => {
  const a = np.arange(4);
  a[1] = 7;
  expect([a[1], a[-1], a["2:"].tolist()]).toEqual([7, 3, [2, 3]]);
  expect(() => a[a.gt(1)]).toThrow(/a\.get\(index\)/);
  expect(() => a * 2).toThrow(/used as a single number/);
  expect(() => a + a).toThrow(/used as a single number/);
});

test("an index with a great many parts is refused", async () => {
  const a = np.ones(3);
  await agree(
    "a[(slice(None),) * 200000]",
    () => a.get(":,".repeat(200000)),
    { a },
    { fails: true },
  );
});

test("whole rows are picked and set, as are positions whose ends only look consecutive", async () => {
  const names = {
    a: sample("float32", [5, 1500]),
    rows: np.array([4, 0, 4, 1], "int64"),
    k: np.array([1, 3, 2, 4], "int64"),
  };
  const ours = ({ a, rows, k }) => {
    const b = a.copy();
    b.set(k, a.get(rows));
    return [a.get(rows), a.get(0).get(k), b];
  };
  await agree("b = a.copy()\nb[k] = a[rows]\na[rows], a[0][k], b", ours, names);
});
