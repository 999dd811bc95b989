import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree, numpy } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const DTYPES = ["float32", "float64", "complex64", "complex128"];
const SQUARE = [
  [1, 1],
  [3, 2, 5, 5],
  [70, 70],
];
const OBLONG = [...SQUARE, [2, 9, 4], [2, 4, 9], [90, 33]];

/** NumPy multiplies the factors out in double precision. Each term is a difference and its scale. */
async function expectSmall(terms, names) {
  const residuals = await numpy(
    `eps = np.finfo(a.dtype).eps * max(a.shape[-2:])
globals().update({k: v.astype(complex) for k, v in dict(globals()).items() if isinstance(v, np.ndarray)})
H, size = lambda x: x.conj().mT, lambda x: np.linalg.norm(x, axis=(-2, -1))
unitary = lambda x: (H(x) @ x - np.eye(x.shape[-1]), 1)
np.array([(size(gap) / scale).max() / eps for gap, scale in [${terms}]])`,
    names,
  );
  expect(Math.max(...residuals), `${terms} for ${names.a.shape}: ${residuals}`).toBeLessThan(10);
}

test.each(DTYPES)("square matrices of %s", async (dtype) => {
  for (const shape of SQUARE) {
    const [a, b] = [sample(dtype, shape), sample(dtype, [shape.at(-1), 3], 2)];
    const [x, inverse] = [np.linalg.solve(a, b), np.linalg.inv(a)];
    await expectSmall(
      "(a @ x - b, size(a) * size(x)), (a @ inverse - np.eye(a.shape[-1]), size(a) * size(inverse))",
      { a, b, x, inverse },
    );
    const [w, v] = np.linalg.eig(a);
    await expectSmall(
      "(a @ v - v * w[..., None, :], size(a)), (np.linalg.norm(v, axis=-2, keepdims=True) - 1, 1)",
      { a, w, v },
    );
    const definite = a.matmul(a.mT.conj()).add(np.eye(shape.at(-1), { dtype }));
    const [[values, vectors], L] = [np.linalg.eigh(definite), np.linalg.cholesky(definite)];
    await expectSmall(
      "(a @ v - v * w[..., None, :], size(a)), unitary(v), (L @ H(L) - a, size(a)), (np.triu(L, 1), 1e-30)",
      { a: definite, w: values, v: vectors, L },
    );
  }
});

test.each(DTYPES)("matrices of %s in any shape", async (dtype) => {
  for (const shape of OBLONG) {
    const a = sample(dtype, shape);
    for (const isFull of [false, true]) {
      const { Q, R } = np.linalg.qr(a, isFull ? "complete" : "reduced");
      await expectSmall("(Q @ R - a, size(a)), unitary(Q), (np.tril(R, -1), 1e-30)", { a, Q, R });
      const { U, S, Vh } = np.linalg.svd(a, isFull);
      await expectSmall(
        "(U[..., : s.shape[-1]] * s[..., None, :] @ Vh[..., : s.shape[-1], :] - a, size(a)), unitary(U), unitary(H(Vh))",
        { a, U, s: S, Vh },
      );
    }
  }
});

test("the exponential is mpmath's", async () => {
  for (const a of [
    sample("float64", [4, 4], 5),
    sample("float64", [5, 5], 1, 0.01),
    np.array([
      [1, 1e8],
      [0, -1],
    ]),
  ]) {
    await agree(
      "np.array(mp.expm(mp.matrix(a.tolist())).tolist(), float)",
      () => np.linalg.expm(a),
      { a },
      { scaled: 64 },
    );
  }
});

test("a failure names the matrix of the stack", () => {
  const stack = np.stack([np.eye(2), np.ones([2, 2])]);
  expect(() => np.linalg.inv(stack)).toThrow(np.linalg.LinAlgError);
  expect(() => np.linalg.cholesky(stack)).toThrow(/not positive definite, at \[1\]/);
});
