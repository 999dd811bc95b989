import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { DEVICE, SIMD_LEVELS, withEngine } from "../support/engine.ts";
import { agreeOnCall, numpy } from "../support/oracle.ts";
import { seeded } from "../support/samples.ts";

const COUNT = 400;
const next = seeded(5);
const fraction = () => next() + next() / 2 ** 32;
const between = (low, high) => Array.from({ length: COUNT }, () => low + (high - low) * fraction());
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const signed = (values) => values.map((value) => (next() < 0.5 ? -value : value));

/** For each function, mpmath's name and its arguments. `top` is the dtype's largest power of ten. */
const FUNCTIONS = (top) => {
  const everywhere = () => [
    ...signed(decades(-top - 5, top)),
    ...between(-10, 10),
    ...between(-1, 1),
  ];
  const growing = () => [
    ...signed(decades(-top, 0)),
    ...between(-2.45 * top, 2.35 * top),
    ...between(-3, 3),
  ];
  const positive = () => [
    ...decades(-top - 5, top),
    ...between(0.5, 2),
    ...decades(-6, 0).map((x) => 1 + x),
  ];
  const unit = () => [
    ...signed(decades(-top, 0)),
    ...between(-1, 1),
    ...signed(decades(-7, 0).map((x) => 1 - x)),
  ];
  const turns = () => [
    ...everywhere(),
    ...signed(decades(2, 10)),
    ...between(1, 60000).map((k) => (Math.round(k) * Math.PI) / 2),
  ];
  return {
    exp: ["mp.exp", growing()],
    exp2: ["lambda x: 2**x", growing()],
    expm1: ["mp.expm1", growing()],
    sinh: ["mp.sinh", growing()],
    cosh: ["mp.cosh", growing()],
    tanh: ["mp.tanh", growing()],
    log: ["mp.log", positive()],
    log2: ["lambda x: mp.log(x, 2)", positive()],
    log10: ["mp.log10", positive()],
    log1p: ["mp.log1p", [...positive(), ...unit()]],
    cbrt: ["mp.cbrt", positive()],
    sin: ["mp.sin", turns()],
    cos: ["mp.cos", turns()],
    tan: ["mp.tan", turns()],
    arcsin: ["mp.asin", unit()],
    arccos: ["mp.acos", unit()],
    arctanh: ["mp.atanh", unit()],
    arctan: ["mp.atan", everywhere()],
    arcsinh: ["mp.asinh", everywhere()],
    arccosh: ["mp.acosh", positive().map((x) => Math.max(x, 1))],
    erf: ["mp.erf", [...signed(decades(-top, 1)), ...between(-7, 7), ...between(0.8, 1.5)]],
    arctan2: ["mp.atan2", everywhere(), everywhere().reverse()],
    hypot: ["mp.hypot", everywhere(), everywhere()],
    power: [
      "mp.power",
      [...positive(), ...between(0.7, 1.42)],
      [
        ...between(-1.1, 1.1),
        ...between(-30, 30),
        ...between(-100, 100),
        ...between(-7 * top, 7 * top),
      ],
    ],
  };
};

for (const [dtype, top] of [
  ["float64", 308],
  ["float32", 38],
]) {
  test.each(Object.entries(FUNCTIONS(top)))(
    `%s is within 4 ulp of mpmath in ${dtype}`,
    async (name, [exact, ...points]) => {
      const inputs = points.map((values) => np.array(values, dtype));
      for (const simd of SIMD_LEVELS) {
        const result = withEngine({ simd }, () => (np[name] ?? np.special[name])(...inputs));
        const [error, ...where] = await numpy(`worst_ulp(${exact}, result, *inputs)`, {
          result,
          inputs,
        });
        expect(error, `${simd} at ${where}`).toBeLessThanOrEqual(4);
      }
    },
  );
}

test.each(SIMD_LEVELS)("exact answers come out exact on %s", (simd) => {
  withEngine({ simd }, () => {
    const exponents = Array.from({ length: 23 }, (_, at) => at);
    const tens = exponents.map((exponent) => Number(`1e${exponent}`));
    expect(np.power(10, exponents).tolist()).toEqual(tens);
    expect(np.log10(tens).tolist()).toEqual(exponents);
    expect(np.log2(np.exp2(exponents)).tolist()).toEqual(exponents);
    expect(np.power(exponents, 3).tolist()).toEqual(exponents.map((x) => x * x * x));
    expect(np.cbrt(exponents.map((x) => x * x * x)).tolist()).toEqual(exponents);
    expect(np.power(np.array([-2, 3, 10], "float32"), 5).tolist()).toEqual([-32, 243, 1e5]);
  });
});

test.each(Object.entries(FUNCTIONS(38)))(
  "%s gives an element the same bits whatever its neighbours",
  (name, [, ...points]) => {
    const apply = (inputs) => (np[name] ?? np.special[name])(...inputs);
    const alone = points[0].map((_, at) => apply(points.map((values) => values[at])));
    expect(apply(points).tolist()).toEqual(alone);
  },
);

/**
 * The bounds in docs/arrays.md, in ulp of float64. Near a zero of an oscillating function the unit
 * is that of its envelope.
 */
const ENVELOPE = "min(1, abs(x) ** -0.5) * (abs(x) > 0.5)";
/** Beyond 8, NVIDIA promises only an absolute error of 5e-12, which is over 8 ulp of 2048. */
const WAVE =
  DEVICE === "cpu"
    ? `lambda x: ${ENVELOPE}`
    : `lambda x: 2048 if abs(x) > 8 and result.itemsize == 8 else ${ENVELOPE}`;
const SPECIAL = {
  erfc: [8, "mp.erfc", [...between(-6, 28), ...signed(decades(-300, 1))]],
  erfcx: [8, "lambda x: mp.erfc(x) * mp.exp(x * x)", [...between(-26, 30), ...decades(-300, 7)]],
  erfinv: [
    8,
    "mp.erfinv",
    [...between(-1, 1), ...decades(-300, 0), ...decades(-15, 0).map((x) => 1 - x)],
  ],
  erfcinv: [8, "inverse_erfc", [...between(0, 2), ...decades(-300, 0)]],
  ndtr: [8, "mp.ncdf", [...between(-38, 9), ...between(-2, 2)]],
  ndtri: [
    8,
    "lambda p: -mp.sqrt(2) * inverse_erfc(2 * p)",
    [...between(0, 1), ...decades(-300, 0)],
  ],
  expit: [4, "lambda x: 1 / (1 + mp.exp(-x))", [...between(-700, 40), ...between(-3, 3)]],
  logit: [4, "lambda p: mp.log(p / (1 - p))", [...between(0, 1), ...decades(-300, 0)]],
  gamma: [8, "mp.gamma", [...between(-170, 172), ...between(-5, 5), ...decades(-300, 0)]],
  gammaln: [
    8,
    "lambda x: mp.log(abs(mp.gamma(x)))",
    [...between(-30, 30), ...decades(-300, 300)],
    "lambda x: x < 0",
  ],
  i0: [8, "lambda x: mp.besseli(0, x)", [...between(-713, 713), ...between(-30, 30)]],
  i1: [
    8,
    "lambda x: mp.besseli(1, x)",
    [...between(-713, 713), ...between(-30, 30), ...decades(-300, 0)],
  ],
  j0: [8, "mp.j0", [...between(-50, 50), ...decades(-20, 5)], WAVE],
  j1: [8, "mp.j1", [...between(-50, 50), ...decades(-20, 5)], WAVE],
  y0: [8, "lambda x: mp.bessely(0, x)", [...between(0, 50), ...decades(-20, 5)], WAVE],
  y1: [8, "lambda x: mp.bessely(1, x)", [...between(0, 50), ...decades(-20, 5)], WAVE],
};

test.each(Object.entries(SPECIAL))(
  "special.%s is within its bound, with SciPy's special values",
  async (name, [bound, exact, points, envelope = "None"]) => {
    for (const dtype of ["float64", "float32"]) {
      const x = np.array(
        points.filter(
          (point, at) =>
            at % 2 === 0 &&
            Math.abs(point) < (dtype === "float32" ? 1e38 : Infinity) &&
            (dtype === "float64" || (Math.abs(point) > 1e-37 && Math.fround(point) !== 1)),
        ),
        dtype,
      );
      const [error, where] = await numpy(`worst_ulp(${exact}, result, x, envelope=${envelope})`, {
        x,
        result: np.special[name](x),
      });
      expect(error, `${dtype} at ${where}`).toBeLessThanOrEqual(bound);
      await agreeOnCall(
        `special.${name}`,
        [np.array([0, -0, 1, -1, 2, -2, Infinity, -Infinity, NaN], dtype)],
        { ulp: 16, anyZero: true },
      );
    }
  },
);
