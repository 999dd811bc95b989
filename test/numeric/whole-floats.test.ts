/** A float64 array of whole numbers serves where only integers will do, and gives what NumPy gives for those. */
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";

const ints = np.array([12, -7, 5], "int64");
const whole = np.array([1, 4, 3]);

test.each([
  "np.bitwise_and(a, w)",
  "np.bitwise_xor(w, 6)",
  "np.invert(w)",
  "np.left_shift(a, w)",
  "np.right_shift(w, 1)",
  "np.lcm(w, a)",
  "np.gcd.reduce(w)",
  "np.bitwise_or.accumulate(w)",
  "np.add(a, w, a.copy())",
  "np.remainder(a, w, a.copy())",
  "np.power(a, w, a.copy())",
  "np.repeat(a, w)",
  "np.bincount(w)",
  "np.roll(a, w)",
  "np.unravel_index(w, [2, 3])",
])("%s", async (code) => {
  const ours = ({ a, w }) => new Function("np", "a", "w", `return ${code}`)(np, a, w);
  await agree(`w = w.astype("int64")\n${code}`, ours, { a: ints, w: whole });
});

test("they keep the target's dtype in place", () => {
  const [bytes, floats] = [np.array([250, 1, 2], "uint8"), whole.copy()];
  np.add(bytes, whole, bytes);
  np.bitwise_and(floats, 6, floats);
  expect([bytes.tolist(), floats.tolist(), floats.dtype.name]).toEqual([
    [251, 5, 5],
    [0, 4, 2],
    "float64",
  ]);
  np.copyto(bytes, whole);
  np.bitwise_or.at(bytes, [0, 0], [2, 8]);
  expect(bytes.tolist()).toEqual([11, 4, 3]);
});

test.each([0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 60])(
  "%d is refused, and nothing is written",
  (stray) => {
    const [target, floats] = [ints.copy(), np.array([1, stray, 3])];
    for (const work of [
      () => np.add(target, floats, target),
      () => np.invert(floats),
      () => np.copyto(target, floats),
    ]) {
      expect(work).toThrow(/not all whole numbers/);
    }
    expect(target.tolist()).toEqual(ints.tolist());
  },
);

test("a quotient and other floats stay refused", () => {
  expect(() => np.divide(ints, whole, ints.copy())).toThrow(/cannot cast/);
  expect(() => np.invert(whole.astype("float32"))).toThrow(/not supported/);
});
