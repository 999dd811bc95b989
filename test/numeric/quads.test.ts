/** float128 against mpmath. Values cross as decimal text, which identifies each. */
import { expect, test } from "vitest";
import { compileSource } from "../../dist/numeric/backends/cuda/driver/nvrtc.js";
import { engineSource } from "../../dist/numeric/backends/cuda/primitives/programs.js";
import { cuda, np } from "../../dist/numeric/index.js";
import { named } from "../support/kernels.ts";
import { numpy } from "../support/oracle.ts";
import { seeded } from "../support/samples.ts";

const next = seeded(3);
const digits = () => Array.from({ length: 40 }, () => Math.floor(10 * next())).join("");
const texts = (whole, count = 24) => Array.from({ length: count }, () => `${whole()}.${digits()}`);
const quads = (values) => np.array(values, np.float128);
const bitsOf = (array) => array.copy().view("uint64");
const [SMALL, LARGE, OTHER] = [
  texts(() => 0),
  texts(() => 1 + Math.floor(60 * next())),
  texts(() => -Math.floor(9 * next())),
];

/** The largest error, in units of the last place. */
const errorOf = (exact, result, ...inputs) =>
  numpy(`worst_quad(${exact}, *arrays)`, { arrays: [result, ...inputs].map(bitsOf) });

test("text is rounded correctly, and printed so that it reads back", async () => {
  const given = [...SMALL.map((text, at) => `${text}e${400 * at - 4600}`), ...OTHER];
  const x = quads(given);
  expect(
    await numpy("texts = iter(given)\nworst_quad(lambda: next(texts), bits)", {
      bits: bitsOf(x),
      given,
    }),
  ).toBeLessThanOrEqual(0.5);
  expect(bitsOf(quads([...x].map(String))).tolist()).toEqual(bitsOf(x).tolist());
  expect(String(quads(["0.1", "-inf", "1e4000"]))).toBe("[    0.1    -inf 1e+4000]");
  expect(String(quads("1").div(3))).toBe("0.3333333333333333333333333333333333");
  expect(() => quads(["1,5"])).toThrow(named("ValueError", /could not convert/));
});

// biome-ignore format: one function a line
const FUNCTIONS = {
  add: [0.5, "lambda x, y: x + y", SMALL, OTHER], subtract: [0.5, "lambda x, y: x - y", SMALL, LARGE],
  multiply: [0.5, "lambda x, y: x * y", LARGE, OTHER], divide: [0.5, "lambda x, y: x / y", LARGE, OTHER],
  sqrt: [0.5, "mp.sqrt", LARGE], fma: [0.5, "lambda x, y, z: x * y + z", SMALL, LARGE, OTHER], fdim: [0.5, "lambda x, y: max(x - y, 0)", SMALL, OTHER],
  fmod: [0, "mp.fmod", LARGE, SMALL], remainder: [0, "lambda x, y: x - y * mp.nint(x / y)", LARGE, SMALL],
  fabs: [0, "abs", OTHER], copysign: [0, "lambda x, y: x * mp.sign(y)", LARGE, OTHER], fmax: [0, "max", SMALL, OTHER], fmin: [0, "min", SMALL, OTHER],
  ceil: [0, "mp.ceil", OTHER], floor: [0, "mp.floor", OTHER], trunc: [0, "int", OTHER], rint: [0, "mp.nint", OTHER], round: [0, "mp.nint", OTHER],
  sin: [1.5, "mp.sin", LARGE], cos: [1.5, "mp.cos", LARGE], tan: [1.5, "mp.tan", LARGE],
  asin: [1.5, "mp.asin", SMALL], acos: [1.5, "mp.acos", SMALL], atan: [1.5, "mp.atan", OTHER],
  sinh: [1.5, "mp.sinh", OTHER], cosh: [1.5, "mp.cosh", OTHER], tanh: [1.5, "mp.tanh", OTHER],
  asinh: [1.5, "mp.asinh", OTHER], acosh: [1.5, "mp.acosh", LARGE], atanh: [1.5, "mp.atanh", SMALL],
  exp: [1.5, "mp.exp", LARGE], exp2: [1.5, "lambda x: 2**x", LARGE], exp10: [1.5, "lambda x: 10**x", OTHER], expm1: [1.5, "mp.expm1", OTHER],
  log: [1.5, "mp.log", LARGE], log2: [1.5, "lambda x: mp.log(x, 2)", LARGE], log10: [1.5, "mp.log10", LARGE], log1p: [1.5, "mp.log1p", SMALL],
  pow: [1.5, "mp.power", LARGE, OTHER], hypot: [1.5, "mp.hypot", LARGE, OTHER],
};

// One step from the correctly rounded value, which NVIDIA allows, is 1.5 ulp from the exact one.
test.each(Object.entries(FUNCTIONS))(
  "%s is within its bound",
  async (name, [bound, exact, ...points]) => {
    const inputs = points.map(quads);
    expect(
      await errorOf(exact, (cuda.math[name] ?? np[name])(...inputs), ...inputs),
    ).toBeLessThanOrEqual(bound);
  },
);

test("exponents and parts come apart exactly", () => {
  const x = quads(["-12.000000000000000000000000000000025", "1e-4000"]);
  const [[mantissa, exponent], [fraction, whole]] = [cuda.math.frexp(x), cuda.math.modf(x)];
  expect([exponent.tolist(), cuda.math.ilogb(x).tolist(), whole.astype("int32").tolist()]).toEqual([
    [4, -13287],
    [3, -13288],
    [-12, 0],
  ]);
  expect(
    [cuda.math.ldexp(mantissa, exponent), whole.add(fraction)].map((again) =>
      np.array_equal(again, x),
    ),
  ).toEqual([true, true]);
  expect(cuda.math.isunordered(x, quads(["nan", "1"])).tolist()).toEqual([true, false]);
});

test("sums, products and conversions keep every bit", () => {
  const x = np.full(5000, 2 ** -100, "float128").add(1);
  const excess = (total, count) =>
    total
      .sub(count)
      .mul(2 ** 100)
      .astype("float64")
      .item();
  expect([
    excess(x.sum(), 5000),
    excess(x.cumsum().get(-1), 5000),
    excess(x.mean(), 1),
    excess(x.max(), 1),
  ]).toEqual([5000, 5000, 1, 1]);
  expect(excess(np.matmul(x.reshape(50, 100), np.ones([100, 2])).get(3, 1), 100)).toBe(100);
  expect(
    np
      .array([2n ** 63n - 1n], "int64")
      .astype("float128")
      .astype("int64")
      .tolist(),
  ).toEqual([2n ** 63n - 1n]);
  expect(Number(String(np.finfo("float128").eps))).toBe(2 ** -112);
});

test("they sort by every bit, with equal zeros and NaN last", () => {
  const rising = ["-inf", "-1e4000", "-1.00000000000000000000000000000001", "-1", "-1e-4000"];
  rising.push("0", "-0", "1e-4000", "1", "1.00000000000000000000000000000001", "inf", "-nan");
  const places = [9, 3, 11, 5, 0, 8, 2, 6, 10, 1, 7, 4];
  const x = quads(places.map((at) => rising[at]));
  expect(np.argsort(x).tolist()).toEqual(rising.map((_, at) => places.indexOf(at)));
  expect(String(np.sort(x))).toBe(String(quads(rising)));
  expect(np.searchsorted(quads(rising), x).tolist()).toEqual(
    places.map((at) => (at === 6 ? 5 : at)),
  );
  expect(np.unique(x).size).toBe(11);
});

test("functions that are built on others keep their digits", async () => {
  const x = quads(SMALL);
  const [a, b, c] = x;
  const pair = x.get(":2");
  for (const [exact, result] of [
    ["a * c", np.convolve([c], pair).get(0)],
    ["1024 * a", np.convolve(np.ones(2048), np.full(1024, a), "valid").get(0)],
    ["c", np.pad(pair, 1, { constant_values: c }).get(0)],
    ["c", [...x.flat][2]],
    ["a", np.linalg.norm(a)],
    ["mp.cbrt(a**3 + b**3)", np.linalg.norm(pair, 3)],
    ["(b - a) / c", np.gradient(pair, c).get(0)],
    ["mp.mpf(1) / 3", np.cov(quads([0, 1, 1, 0]))],
    ["c", np.quantile(quads([0, 1]), c)],
    ["(a + b) / 2", np.median(pair)],
  ]) {
    const arrays = [result, a, b, c].map((value) => value.reshape(1));
    expect(await errorOf(`lambda a, b, c: ${exact}`, ...arrays), exact).toBeLessThanOrEqual(4);
  }
  expect(() => np.testing.assert_array_equal(x, x.add(1e-30))).toThrow(
    named("AssertionError", /24 of 24 elements differ/),
  );
});

test("a GPU below compute capability 10 says that it lacks them", () => {
  expect(() =>
    compileSource(engineSource("KERNEL warpbook_kernel(float128* x) {}"), {
      architecture: 90,
      image: "cubin",
    }),
  ).toThrow(named("CudaError", /needs compute capability 10.0, and this GPU has 9.0/));
});

test("what would lose their digits refuses them", () => {
  const x = np.eye(2, { dtype: "float128" });
  for (const use of [
    np.fft.fft,
    np.linalg.inv,
    np.special.erf,
    np.histogram,
    (weights) => np.histogram(np.eye(2), { weights }),
    (a) => a.mul(np.complex(0, 1)),
    (a) => np.savetxt("never.txt", a),
  ]) {
    expect(() => use(x)).toThrow(named("TypeError", /does not support float128/));
  }
});

test("a range of bigints and an initial value keep every digit", () => {
  const start = 2n ** 80n + 1n;
  const x = np.arange(start, start + 7n, 3n, "float128");
  expect(x.sub(np.array(start, "float128")).astype("float64").tolist()).toEqual([0, 3, 6]);
  const largest = np.max(x.get(":2"), { initial: x.get(2) });
  expect(String(largest)).toBe(`${start + 6n}.0`);
});
