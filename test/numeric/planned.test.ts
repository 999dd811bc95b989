/** np.linalg.matmul with options, and np.linalg.Matmul. */
import { expect, test } from "vitest";
import { cuda, np } from "../../dist/numeric/index.js";
import { DEVICE } from "../support/engine.ts";
import { named } from "../support/kernels.ts";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const TOLERANCE = { scaled: 16 };

/** A qualifier, the matrix that it makes of `s`, and the routine. */
const STRUCTURES = [
  ["general", "s", "gemm"],
  [{ transpose: true, conjugate: true }, "s.T.conj()", "gemm"],
  ["symmetric", "np.tril(s) + np.tril(s, -1).T", "symm"],
  [
    { kind: "hermitian", uplo: "upper" },
    "np.triu(s, 1) + np.triu(s, 1).T.conj() + np.diag(s.diagonal().real)",
    "hemm",
  ],
  [{ kind: "triangular", uplo: "upper" }, "np.triu(s)", "trmm"],
  [
    { kind: "triangular", uplo: "lower", unit: true, transpose: true },
    "(np.tril(s, -1) + np.eye(5, dtype=s.dtype)).T",
    "trmm",
  ],
  ["diagonal", "np.diag(s.diagonal())", "dgmm"],
];

for (const [dtype, letter] of [
  ["float32", "s"],
  ["float64", "d"],
  ["complex64", "c"],
  ["complex128", "z"],
  ["int32"],
]) {
  test.each(STRUCTURES)(`%j on either side, in ${dtype}`, async (qualifier, matrix, routine) => {
    const names = {
      s: sample(dtype, [5, 5]),
      x: sample(dtype, [5, 3], 2),
      c: sample(dtype, [3], 3),
    };
    const log = [];
    await agree(
      `m = ${matrix}\n[2 * m @ x - 3 * c, x.T @ m, m @ x[:, 0], m @ m]`,
      ({ s, x, c }) => [
        np.linalg.matmul(s, x, {
          c,
          alpha: 2,
          beta: -3,
          qualifiers: [qualifier],
          logger: (line) => log.push(line),
        }),
        np.linalg.matmul(x.T, s, { qualifiers: [null, qualifier] }),
        np.linalg.matmul(s, x.get(":, 0"), { qualifiers: [qualifier] }),
        np.linalg.matmul(s, s, { qualifiers: [qualifier, qualifier] }),
      ],
      names,
      TOLERANCE,
    );
    const chosen = letter
      ? letter + (routine === "hemm" && dtype.startsWith("float") ? "symm" : routine)
      : "a general product";
    expect(log[0]).toContain(`chose ${chosen}`);
  });
}

test("a Matmul plans once, and sees its operands change", () => {
  const [a, log] = [np.eye(2), []];
  const product = new np.linalg.Matmul(
    a,
    [
      [1, 2],
      [3, 4],
    ],
    { qualifiers: ["symmetric"], logger: { info: (line) => log.push(line) } },
  );
  expect(product.plan()).toBe("dsymm");
  const first = product.execute();
  a.set(1, 0, 1);
  const second = product.execute();
  product.resetOperands({ a: np.eye(2), alpha: -1 });
  expect([first, second, product.execute()].map((result) => result.ravel().tolist())).toEqual([
    [1, 2, 3, 4],
    [4, 6, 4, 6],
    [-1, -2, -3, -4],
  ]);
  expect(log.filter((line) => line.includes("chose"))).toHaveLength(1);
  expect(() => product.resetOperands({ a: np.eye(3) })).toThrow(named("ValueError", /new Matmul/));
});

test("execution and stream choose where it runs", () => {
  const stream = new cuda.Stream();
  const results = [{ execution: "cpu" }, { execution: "sim" }, { stream }].map((options) =>
    np.linalg.matmul(np.eye(2), np.ones([2, 2]), options),
  );
  expect(results.map(({ device }) => device)).toEqual([
    "cpu",
    "sim",
    DEVICE === "cuda" ? "cuda" : "sim",
  ]);
  expect(results.map((result) => result.sum())).toEqual([4, 4, 4]);
});

test.each([
  [{ c: [1] }, /c requires beta/],
  [{ beta: 2 }, /not given/],
  [{ c: [1, 2, 3], beta: 1 }, /c has shape/],
  [{ qualifiers: ["triangular"] }, /its triangle/],
  [{ qualifiers: ["banded"] }, /symmetric/],
])("%j is refused", (options, message) => {
  expect(() => np.linalg.matmul(np.eye(2), np.eye(2), options)).toThrow(
    named("ValueError", message),
  );
});
