/** `cuda.math` against mpmath, within the bounds of the CUDA Programming Guide. */
import { expect, test } from "vitest";
import { cuda, np } from "../../dist/numeric/index.js";
import { countKernels, SIMD_LEVELS, withEngine } from "../support/engine.ts";
import { named } from "../support/kernels.ts";
import { numpy } from "../support/oracle.ts";
import { seeded } from "../support/samples.ts";

const COUNT = Number(process.env.MATH_POINTS ?? 100);
const next = seeded(11);
const between = (low, high) =>
  Array.from({ length: COUNT }, () => low + (high - low) * (next() + next() / 2 ** 32));
const decades = (low, high) => between(low, high).map((power) => 10 ** power);
const signed = (values) => values.map((value) => (next() < 0.5 ? -value : value));
const all = () => [...signed(decades(-300, 300)), ...between(-9, 9)];
const sized = (top) => [...between(-top, top), ...between(-3, 3), ...signed(decades(-20, 0))];
const positive = () => [...decades(-310, 308), ...between(0.5, 2)];
const unit = () => [
  ...between(-1, 1),
  ...signed(decades(-20, 0)),
  ...decades(-15, 0).map((x) => 1 - x),
];
const halves = () => [...between(-9, 9).map((x) => Math.round(2 * x) / 2), ...between(-1e9, 1e9)];
const wholes = (low, high) => [...between(low, high), ...between(low, high)].map(Math.round);
const vectors = () => Array.from({ length: 4 }, all);

const LENGTH = "lambda *v: mp.norm(v)";
const AWAY = "lambda x: mp.sign(x) * mp.floor(abs(x) + 0.5)";
const SCALED = "lambda x, n: mp.ldexp(x, int(n))";

/** The most steps from the correctly rounded value, the exact function, and its arguments. */
// biome-ignore format: one function a line
const FUNCTIONS = {
  acos: [2, "mp.acos", unit()], asin: [2, "mp.asin", unit()], atan: [2, "mp.atan", all()],
  acosh: [3, "mp.acosh", positive().map((x) => 1 + x)], asinh: [3, "mp.asinh", all()], atanh: [2, "mp.atanh", unit()],
  atan2: [2, "mp.atan2", all(), all()],
  cos: [2, "mp.cos", all()], sin: [2, "mp.sin", all()], tan: [2, "mp.tan", all()],
  cospi: [2, "mp.cospi", all()], sinpi: [2, "mp.sinpi", all()],
  cosh: [1, "mp.cosh", sized(710)], sinh: [2, "mp.sinh", sized(710)], tanh: [1, "mp.tanh", sized(20)],
  exp: [1, "mp.exp", sized(740)], exp2: [1, "lambda x: 2**x", sized(1070)], exp10: [1, "lambda x: 10**x", sized(320)],
  expm1: [1, "mp.expm1", sized(700)], log1p: [1, "mp.log1p", [...positive(), ...unit()]],
  log: [1, "mp.log", positive()], log2: [1, "lambda x: mp.log(x, 2)", positive()], log10: [1, "mp.log10", positive()],
  pow: [2, "mp.power", positive(), [...between(-1, 1), ...between(-900, 900)]],
  sqrt: [0, "mp.sqrt", positive()], rsqrt: [1, "lambda x: 1 / mp.sqrt(x)", positive()],
  cbrt: [1, "mp.cbrt", positive()], rcbrt: [1, "lambda x: 1 / mp.cbrt(x)", positive()],
  hypot: [2, LENGTH, all(), all()], rhypot: [1, "lambda *v: 1 / mp.norm(v)", all(), all()],
  norm3d: [2, LENGTH, ...vectors().slice(1)], rnorm3d: [1, "lambda *v: 1 / mp.norm(v)", ...vectors().slice(1)],
  norm4d: [2, LENGTH, ...vectors()], rnorm4d: [1, "lambda *v: 1 / mp.norm(v)", ...vectors()],
  erf: [2, "mp.erf", sized(7)], erfc: [5, "mp.erfc", sized(27)], erfinv: [5, "mp.erfinv", unit()],
  erfcx: [4, "lambda x: mp.erfc(x) * mp.exp(x * x)", sized(26)], erfcinv: [6, "inverse_erfc", [...between(0, 2), ...decades(-300, 0)]],
  normcdf: [5, "mp.ncdf", sized(37)], normcdfinv: [8, "lambda p: -mp.sqrt(2) * inverse_erfc(2 * p)", [...between(0, 1), ...decades(-300, 0)]],
  lgamma: [4, "lambda x: mp.log(abs(mp.gamma(x)))", [...between(-2.2, 9), ...between(-99, -23.1), ...decades(-300, 300)]],
  tgamma: [10, "mp.gamma", sized(170)],
  cyl_bessel_i0: [6, "lambda x: mp.besseli(0, x)", sized(713)], cyl_bessel_i1: [6, "lambda x: mp.besseli(1, x)", sized(713)],
  j0: [7, "mp.j0", sized(8)], j1: [7, "mp.j1", sized(8)],
  y0: [7, "lambda x: mp.bessely(0, x)", sized(8).map(Math.abs)], y1: [7, "lambda x: mp.bessely(1, x)", sized(8).map(Math.abs)],
  fma: [0, "lambda x, y, z: x * y + z", sized(9), sized(9), sized(9)], fdim: [0, "lambda x, y: max(x - y, 0)", all(), all()],
  fmod: [0, "math.fmod", all(), all()], remainder: [0, "math.remainder", all(), all()],
  nextafter: [0, "math.nextafter", all(), all()], copysign: [0, "math.copysign", all(), all()], fabs: [0, "abs", all()],
  fmax: [0, "max", all(), all()], max: [0, "max", all(), all()], fmin: [0, "min", all(), all()], min: [0, "min", all(), all()],
  ceil: [0, "mp.ceil", halves()], floor: [0, "mp.floor", halves()], trunc: [0, "int", halves()],
  rint: [0, "mp.nint", halves()], nearbyint: [0, "mp.nint", halves()], lrint: [0, "mp.nint", halves()], llrint: [0, "mp.nint", halves()],
  round: [0, AWAY, halves()], lround: [0, AWAY, halves()], llround: [0, AWAY, halves()],
  logb: [0, "lambda x: mp.frexp(x)[1] - 1", positive()], ilogb: [0, "lambda x: mp.frexp(x)[1] - 1", positive()],
  ldexp: [0, SCALED, all(), wholes(-1100, 1100)], scalbn: [0, SCALED, all(), wholes(-99, 99)], scalbln: [0, SCALED, all(), wholes(-3000, 3000)],
};

async function expectWithin(bound, exact, inputs, compute) {
  for (const simd of SIMD_LEVELS) {
    const result = withEngine({ simd }, () =>
      np.array(
        compute(...inputs)
          .astype("float64")
          .tolist(),
      ),
    );
    const [steps, ...where] = await numpy(`worst_steps(${exact}, result, *inputs)`, {
      result,
      inputs,
    });
    expect(steps, `${simd} at ${where}`).toBeLessThanOrEqual(bound);
  }
}

test.each(Object.entries(FUNCTIONS))("%s is within its bound", (name, [bound, exact, ...points]) =>
  expectWithin(
    bound,
    exact,
    points.map((values) => np.array(values)),
    cuda.math[name],
  ),
);

// biome-ignore format: one function a line
const PAIRS = {
  sincos: [2, ["mp.sin", "mp.cos"], all()],
  sincospi: [2, ["mp.sinpi", "mp.cospi"], all()],
  frexp: [0, ["lambda x: mp.frexp(x)[0]", "lambda x: mp.frexp(x)[1]"], all()],
  modf: [0, ["lambda x: math.modf(x)[0]", "lambda x: math.modf(x)[1]"], all()],
  remquo: [0, ["math.remainder", "lambda x, y: math.fmod(mp.nint(x / y), 8)"], between(-99, 99), between(-3, 3)],
};

test.each(Object.entries(PAIRS))(
  "%s gives both results",
  async (name, [bound, exacts, ...points]) => {
    for (const [at, exact] of exacts.entries()) {
      await expectWithin(
        bound,
        exact,
        points.map((values) => np.array(values)),
        (...inputs) => cuda.math[name](...inputs)[at],
      );
    }
  },
);

// NVIDIA gives these no bound, since it grows with the length.
test.each([
  ["norm", 1],
  ["rnorm", -1],
])("%s takes the last axis", (name, power) =>
  expectWithin(
    4,
    `lambda *v: mp.norm(v) ** ${power}`,
    vectors().map((values) => np.array(values)),
    (...parts) => cuda.math[name](np.stack(parts, -1)),
  ),
);

test.each([
  ["j0", 0],
  ["j1", 1],
  ["y0", 0],
  ["y1", 1],
  ["jn", 7],
  ["yn", 7],
])("%s is within 5e-12 beyond 8", async (name, order) => {
  const x = np.array([...between(8, 60), ...decades(1, 5)]);
  const result = order > 1 ? cuda.math[name](order, x) : cuda.math[name](x);
  expect(
    await numpy(
      `float(max(abs(mp.bessel${name[0]}(${order}, v) - r) for v, r in zip(x, result)))`,
      { x, result },
    ),
  ).toBeLessThan(5e-12);
});

/** As NVIDIA documents them: names, then arguments and results. `±` tries both signs throughout. */
const SPECIAL = `
  asin asinh atan atanh cbrt ceil cyl_bessel_i1 erf erfinv expm1 floor j1 log1p nearbyint rint round sin sinh sinpi sqrt tan tanh trunc: ±0 → ±0
  asinh cbrt ceil cyl_bessel_i1 floor nearbyint rint round sinh trunc: ±∞ → ±∞
  cos cosh cospi cyl_bessel_i0 exp exp10 exp2: ±0 → 1
  cos cospi sin sinpi tan acos asin atanh erfinv erfcinv normcdfinv: ±∞ → NaN
  cosh cyl_bessel_i0 fabs lgamma logb: ±∞ → ∞
  acosh erfcx exp exp10 exp2 expm1 log log10 log1p log2 sqrt tgamma: NaN → NaN
  acosh exp exp10 exp2 expm1 log log10 log1p log2 sqrt tgamma: ∞ → ∞
  exp exp10 exp2 normcdf: -∞ → 0
  erfc erfcx rsqrt y0 y1: ∞ → 0
  log log10 log2 logb normcdfinv y0 y1: ±0 → -∞
  acos acosh lgamma log log10 log2: 1 → 0
  acos acosh asin atanh erfcinv erfinv log log10 log1p log2 normcdfinv rsqrt sqrt tgamma y0 y1: -2 → NaN
  rcbrt rsqrt tgamma: ±0 → ±∞
  rcbrt j1: ±∞ → ±0
  erf tanh: ±∞ → ±1
  atanh erfinv: ±1 → ±∞
  atan: ±∞ → ±π/2
  j0: ±∞ → 0
  erfc: -∞ → 2
  erfcinv: ±0 → ∞; 2 → -∞
  erfcx: -∞ → ∞
  expm1: -∞ → -1
  fabs: ±0 → 0
  lgamma: 2 → 0; 0 → ∞; -3 → ∞
  log1p: -1 → -∞
  normcdf: ∞ → 1
  normcdfinv: 1 → ∞
  tgamma: -∞ → NaN
  ilogb: ±0 → -(2**31); NaN → -(2**31); ±∞ → 2**31-1
  atan2: ±0, -0 → ±π; ±0, 0 → ±0; ±0, -2 → ±π; ±0, 2 → ±0; ±2, -0 → ±π/2; ±2, -∞ → ±π; ±2, ∞ → ±0; ±∞, 2 → ±π/2; ±∞, -∞ → ±3*π/4; ±∞, ∞ → ±π/4
  fdim: 1, 1 → 0; NaN, 1 → NaN
  fma: ±∞, 0, 1 → NaN; ∞, 1, -∞ → NaN; ±0, 1, ±0 → ±0; 0, 1, -0 → 0; 1, -1, 1 → 0
  fmax fmin max min: NaN, 1 → 1; 1, NaN → 1; NaN, NaN → NaN
  fmod remainder: ±0, 2 → ±0; 3, ±∞ → 3; ±∞, 1 → NaN; 1, ±0 → NaN
  hypot: ±∞, NaN → ∞; NaN, 1 → NaN; ±3, 0 → 3
  rhypot: ±∞, NaN → 0; ±0, ±0 → ∞; NaN, 1 → NaN
  norm3d: NaN, ±∞, 1 → ∞; ±0, ±0, ±0 → 0; NaN, 1, 1 → NaN
  rnorm3d: NaN, ±∞, 1 → 0; ±0, ±0, ±0 → ∞; NaN, 1, 1 → NaN
  norm4d: NaN, 1, 1, ±∞ → ∞; ±0, 0, 0, 0 → 0; NaN, 1, 1, 1 → NaN
  rnorm4d: NaN, 1, 1, ±∞ → 0; ±0, 0, 0, 0 → ∞; NaN, 1, 1, 1 → NaN
  norm: [NaN, ±∞] → ∞; [±0, ±0] → 0; [NaN, 1] → NaN
  rnorm: [NaN, ±∞] → 0; [±0, ±0] → ∞; [NaN, 1] → NaN
  jn yn: -1, 1 → NaN; 2, ∞ → 0; 2, NaN → NaN
  yn: 2, ±0 → -∞; 2, -1 → NaN
  ldexp scalbn scalbln: ±0, 5 → ±0; ±∞, -5 → ±∞; NaN, 1 → NaN
  pow: ±0, -3 → ±∞; ±0, -2 → ∞; ±0, 3 → ±0; ±0, 0.5 → 0; -1, ±∞ → 1; 1, NaN → 1; NaN, ±0 → 1; -2, 0.5 → NaN
  pow: 0.5, -∞ → ∞; 2, -∞ → 0; 0.5, ∞ → 0; 2, ∞ → ∞; -∞, -3 → -0; ±∞, -2 → 0; -∞, 3 → -∞; ±∞, 0.5 → ∞
  frexp: ±0 → [±0, 0]
  modf: ±∞ → [±0, ±∞]; ±2 → [±0, ±2]; NaN → [NaN, NaN]
  remquo: 3, ±∞ → [3, 0]
  isunordered: 1, NaN → true; 1, ∞ → false
  nan: "" → NaN`;

test.each(SPECIAL.trim().split(/\n\s*/))("%s", (line) => {
  const [names, cases] = line.split(": ");
  const read = (text) =>
    new Function(`return [${text.replaceAll("∞", "Infinity").replaceAll("π", "Math.PI")}]`)();
  for (const name of names.split(" ")) {
    for (const text of cases
      .split("; ")
      .flatMap((both) => [..."+-"].map((sign) => both.replaceAll("±", sign)))) {
      const [values, [expected]] = text.split(" → ").map(read);
      expect(cuda.math[name](...values), `${name}: ${text}`).toEqual(expected);
    }
  }
});

test("they fuse with np, and take any real dtype as double", () => {
  const x = np.linspace(0, 1, 50000).astype("float32");
  np.sync(x);
  expect(
    countKernels(() => np.sync(cuda.math.fma(cuda.math.sinpi(x), np.exp(x), cuda.math.rsqrt(x)))),
  ).toBe(1);
  expect(cuda.math.sinpi(x).dtype.name).toBe("float64");
  expect(() => cuda.math.sin(np.complex(1, 1))).toThrow(named("TypeError", /real/));
  expect(() => cuda.math.jn(0.5, 1)).toThrow(named("TypeError", /whole/));
});
