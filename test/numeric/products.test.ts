import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { withEngine } from "../support/engine.ts";
import { agree, agreeOnCall } from "../support/oracle.ts";
import { ALL, sample } from "../support/samples.ts";

const ROUNDING = { scaled: 32 };
// biome-ignore format: pairs of shapes
const PAIRS = [
  [[4], [4]], [[3, 4], [4]], [[4], [4, 5]], [[3, 4], [4, 5]], [[30, 40], [40, 50]], [[30, 40], [40]],
  [[40], [40, 50]], [[20, 1], [1, 30]], [[1, 300], [300, 1]], [[2, 3, 4], [4, 5]], [[4], [2, 4, 5]],
  [[2, 1, 9, 8], [3, 8, 7]], [[0, 4], [4, 5]], [[3, 0], [0, 5]], [[0], [0]], [[], [3]], [[3, 4], [5, 4]],
  [[2, 3, 4], [3, 4, 5]],
];

test.each(ALL)("dot and matmul on %s", async (dtype) => {
  for (const [left, right] of PAIRS) {
    for (const name of ["dot", "matmul"]) {
      await agreeOnCall(name, [sample(dtype, left), sample(dtype, right, 2)], ROUNDING);
    }
  }
});

test("mixed dtypes promote", () =>
  agreeOnCall("matmul", [sample("int32", [20, 30]), sample("float32", [30, 9])], ROUNDING));

test.each(["float64", "complex64", "int32"])("views of %s", async (dtype) => {
  const names = { a: sample(dtype, [60, 60]) };
  for (const view of ["...", "::-1", "::2, ::2", "5:35, 7:37", ":, ::-1"]) {
    const ours = ({ a }) => {
      const v = a.get(view);
      return [
        v.matmul(v.T),
        v.T.matmul(v),
        v.matmul(v.get(":, 1")),
        v.get(":, 1").matmul(v),
        v.T.matmul(v.get(2)),
      ];
    };
    await agree(
      `v = a[${view}]\nv @ v.T, v.T @ v, v @ v[:, 1], v[:, 1] @ v, v.T @ v[2]`,
      ours,
      names,
      ROUNDING,
    );
  }
  await agree(
    "np.broadcast_to(a[0], (9, 60)) @ a",
    ({ a }) => np.broadcast_to(a.get(0), [9, 60]).matmul(a),
    names,
    ROUNDING,
  );
});

test("a product large enough for BLAS's threads, on pools of several sizes", async () => {
  const a = np.rint(sample("float64", [400, 400]));
  await agree("a @ a", () => a.matmul(a), { a });
  for (const threads of [1, 3]) {
    expect(
      withEngine({ threads }, () =>
        a
          .matmul(a)
          .eq(a.astype("int64").matmul(a.astype("int64")))
          .all(),
      ),
    ).toBe(true);
  }
});

// With one thread, these are cut along the rows, the columns and the terms, and not evenly.
test.each([
  ["a", "b"],
  ["at.T", "b"],
  ["a", "bt.T"],
])("%s @ %s is computed in blocks", async (left, right) => {
  const a = np.rint(sample("complex128", [801, 300]));
  const b = np.rint(sample("complex128", [300, 1401]));
  const [at, bt] = [a.T.copy(), b.T.copy()];
  const views = { a, b, "at.T": at.T, "bt.T": bt.T };
  const product = () => withEngine({ threads: 1 }, () => views[left].matmul(views[right]));
  await agree("a @ b", product, { a, b }, ROUNDING);
});

test.each(["float32", "float64", "complex64", "complex128"])(
  "a matrix of %s times its own transpose",
  async (dtype) => {
    // The last one needs several blocks on one thread.
    const shapes = [
      [7, 3],
      [20, 1],
      [3, 37, 50],
      [200, 30],
      ...(dtype === "complex128" ? [[801, 300]] : []),
    ];
    for (const shape of shapes) {
      const a = np.rint(sample(dtype, shape));
      const part = a.get("..., 1:, :-1");
      const products = () => [
        a.matmul(a.mT),
        a.mT.matmul(a),
        part.matmul(part.mT),
        part.matmul(a.get("..., :-1, :-1").mT),
      ];
      const code = "p = a[..., 1:, :-1]\na @ a.mT, a.mT @ a, p @ p.mT, p @ a[..., :-1, :-1].mT";
      await agree(code, () => withEngine({ threads: 1 }, products), { a }, { anyZero: true });
    }
  },
);

test("a long stack of small products is shared among the threads", async () => {
  const a = sample("float64", [1100, 8, 8]);
  for (const b of [a.mT, a.get("0"), a.get(":, :, :1"), a.get(":, :, :3").astype("complex64")]) {
    await agreeOnCall("matmul", [a, b], { scaled: 8 });
  }
});

test.each([
  ["vecdot", [3, 3], [3, 3], [0, 0], false],
  ["vecdot", [3, 4], [4, 3], [[0], [1], []], false],
  ["vecdot", [3, 4], [4, 3], [0, 1, 0], true],
  ["vecdot", [3, 4], [3, 4], [0, 0], true],
  [
    "matmul",
    [3, 2],
    [3, 4],
    [
      [1, 0],
      [0, 1],
      [1, 0],
    ],
    false,
  ],
  ["matmul", [3, 2], [3], [[1, 0], 0, 0], false],
  ["matvec", [3, 2], [3, 4], [[1, 0], 0, 0], false],
  ["vecmat", [3, 4], [2, 3], [0, [1, 0], 0], false],
])("%s of %j and %j along the axes %j", async (name, left, right, axes, keepdims) => {
  const options = keepdims ? { keepdims } : {};
  await agree(
    `np.${name}(a, b, axes=list(axes), **options)`,
    ({ a, b }) => np[name](a, b, { axes, ...options }),
    { a: sample("int32", left, 1), b: sample("int32", right, 2), axes, options },
  );
});

test("axes that do not cover the operands are refused", () => {
  expect(() => np.vecdot(np.eye(3), np.eye(3), { axes: [0] })).toThrow(/list 1, 1 and 0 axes/);
});
