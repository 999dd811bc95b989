/** The kernels of classroom.cu give NumPy's answers, and `check` finds nothing in them. */
import { expect, test } from "vitest";
import { np } from "../../../dist/numeric/index.js";
import { classroom, launchCorrect, ONE_THREAD } from "../../support/kernels.ts";
import { agree } from "../../support/oracle.ts";
import { sample } from "../../support/samples.ts";

const kernels = classroom();
const ROUNDING = { scaled: 16 };

test("(a + b)² of 3 and 10", () => {
  const result = np.empty(1, "int32");
  launchCorrect(kernels.square_of_sum, ONE_THREAD, 3, 10, result);
  expect(result.get(0)).toBe(169);
});

test("saxpy", () => {
  const [x, y] = [1, 2].map((seed) => sample("float32", [5000], seed));
  const result = y.copy();
  launchCorrect(kernels.saxpy, { grid: 4, block: 256 }, 5000, 2, x, result);
  return agree("2 * x + y", () => result, { x, y });
});

test("a tiled matrix product", () => {
  const [a, b] = [1, 2].map((seed) => sample("float32", [50, 50], seed));
  const c = np.empty_like(a);
  launchCorrect(kernels.tiled_matmul, { grid: [4, 4], block: [16, 16] }, 50, a, b, c);
  return agree("a @ b", () => c, { a, b }, ROUNDING);
});

test("a sum by shuffles", () => {
  const x = np.rint(sample("float32", [3000]));
  const total = np.zeros(1, "float32");
  launchCorrect(kernels.shuffle_sum, { grid: 24, block: 128 }, 3000, x, total);
  return agree("x.sum(keepdims=True)", () => total, { x });
});

test("a histogram", () => {
  const values = sample("uint8", [20000], 1, 255);
  const bins = np.zeros(256, "uint32");
  launchCorrect(kernels.histogram, { grid: 6, block: 256 }, 20000, values, bins);
  return agree("np.bincount(values, minlength=256).astype('uint32')", () => bins, { values });
});

test("a scan", () => {
  const x = sample("int32", [1000]);
  const sums = np.empty_like(x);
  launchCorrect(kernels.scan, { grid: 1, block: 1000, shared: 4000 }, x, sums);
  return agree("x.cumsum(dtype='int32')", () => sums, { x });
});

test.each([0, 1])("a transpose with a padding of %i", (padding) => {
  const a = sample("float32", [96, 96]);
  const out = np.empty_like(a);
  launchCorrect(kernels.transpose.of(padding), { grid: [3, 3], block: [32, 8] }, 96, a, out);
  return agree("a.T", () => out, { a });
});

test("a step of the Daubechies-4 wavelet", () => {
  const x = sample("float64", [200]);
  const out = np.empty_like(x);
  launchCorrect(kernels.daubechies, { grid: 2, block: 64 }, 200, x, out);
  const code = `
r = np.sqrt(3)
h = np.array([1 + r, 3 + r, 3 - r, 1 - r]) / (4 * np.sqrt(2))
windows = np.stack([np.roll(x, -tap)[::2] for tap in range(4)], 1)
np.concatenate([windows @ h, windows @ (h[::-1] * [1, -1, 1, -1])])`;
  return agree(code, () => out, { x }, ROUNDING);
});
