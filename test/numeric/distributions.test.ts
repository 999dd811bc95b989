import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { DEVICE, withEngine } from "../support/engine.ts";
import { checked } from "../support/ledger.ts";
import { agree, numpy } from "../support/oracle.ts";

const COUNT = DEVICE === "cpu" ? 200_000 : 4000;
/** With about a hundred seeded tests, a sound sampler passes them all 99 times in 100. */
const LEVEL = 1e-4;

const CONTINUOUS = [
  ["random", [], "uniform()"],
  ["uniform", [-2, 3], "uniform(-2, 5)"],
  ["standard_normal", [], "norm()"],
  ["normal", [10, 2], "norm(10, 2)"],
  ["standard_exponential", [], "expon()"],
  ["exponential", [3], "expon(0, 3)"],
  ["laplace", [1, 2], "laplace(1, 2)"],
  ["logistic", [1, 2], "logistic(1, 2)"],
  ["gumbel", [1, 2], "gumbel_r(1, 2)"],
  ["lognormal", [1, 0.5], "lognorm(0.5, 0, np.e)"],
  ["rayleigh", [2], "rayleigh(0, 2)"],
  ["standard_cauchy", [], "cauchy()"],
  ["pareto", [2.5], "lomax(2.5)"],
  ["power", [0.4], "powerlaw(0.4)"],
  ["weibull", [1.5], "weibull_min(1.5)"],
  ["standard_gamma", [0.05], "gamma(0.05)"],
  ["standard_gamma", [1], "gamma(1)"],
  ["gamma", [7.5, 2], "gamma(7.5, 0, 2)"],
  ["gamma", [1e18, 1], "norm(1e18, 1e9)"],
  ["beta", [2, 5], "beta(2, 5)"],
  ["beta", [0.02, 0.6], "beta(0.02, 0.6)"],
  ["chisquare", [3], "chi2(3)"],
  ["standard_t", [1.5], "t(1.5)"],
  ["f", [3, 7], "f(3, 7)"],
  ["noncentral_chisquare", [0.5, 4], "ncx2(0.5, 4)"],
  ["noncentral_f", [3, 9, 40], "ncf(3, 9, 40)"],
  ["triangular", [1, 2, 5], "triang(0.25, 1, 4)"],
  ["wald", [3, 2], "invgauss(1.5, 0, 2)"],
  ["wald", [1, 1e-9], "invgauss(1e9, 0, 1e-9)"],
  ["vonmises", [0, 0], "uniform(-np.pi, 2 * np.pi)"],
  ["vonmises", [0, 2.5], "vonmises(2.5)"],
  ["vonmises", [1, 1e16], "norm(1, 1e-8)"],
];

const DISCRETE = [
  ["poisson", [0.1], "poisson(0.1)"],
  ["poisson", [9.9], "poisson(9.9)"],
  ["poisson", [10], "poisson(10)"],
  ["poisson", [4e15], "norm(4e15, 4e15**0.5)"],
  ["binomial", [7, 0.8], "binom(7, 0.8)"],
  ["binomial", [21, 0.5], "binom(21, 0.5)"],
  ["binomial", [1e9, 0.7], "binom(10**9, 0.7)"],
  ["binomial", [1e12, 3e-12], "poisson(3)"],
  ["negative_binomial", [2.5, 0.2], "nbinom(2.5, 0.2)"],
  ["geometric", [0.15], "geom(0.15)"],
  ["hypergeometric", [1, 30, 2], "hypergeom(31, 1, 2)"],
  ["hypergeometric", [12, 5, 11], "hypergeom(17, 12, 11)"],
  ["hypergeometric", [400, 900, 300], "hypergeom(1300, 400, 300)"],
  ["logseries", [0.9], "logser(0.9)"],
  ["zipf", [2.5], "zipf(2.5)"],
  ["integers", [-3, 8], "randint(-3, 8)"],
  ["integers", [0, 3n * 2n ** 61n], "uniform(0, 3 * 2.0**61)"],
];

/** Pearson's test on the bins between the law's own quantiles. */
const PEARSON = `
cuts = np.unique(law.ppf(np.r_[0.002, 0.01:1:0.02, 0.998]))
cuts = cuts[law.sf(cuts) * x.size > 3]
seen = np.bincount(np.searchsorted(cuts, x), minlength=cuts.size + 1)
scipy.stats.chisquare(seen, x.size * np.diff(np.r_[0, law.cdf(cuts), 1])).pvalue`;
const fit = (x, law) =>
  numpy(
    `law = scipy.stats.${law}\n${x.dtype.kind === "f" ? "scipy.stats.kstest(x, law.cdf).pvalue" : PEARSON}`,
    { x },
  );
const expectFit = (draw, law) =>
  checked(draw, async (x) => expect(await fit(x, law), law).toBeGreaterThan(LEVEL));

test.each([...CONTINUOUS, ...DISCRETE])("%s(%s) fits SciPy's %s", async (name, parameters, law) => {
  const draw = (np) => {
    np.random.seed(1);
    return (name === "integers" ? np.random.default_rng(1) : np.random)[name](...parameters, COUNT);
  };
  const dtype = DISCRETE.some(([other]) => other === name) ? "int64" : "float64";
  expect(np.random.default_rng(1)[name](...parameters, 1).dtype.name).toBe(dtype);
  await expectFit(draw, law);
});

// biome-ignore format: one case a line
test.each([
  ["rand", (np) => np.random.rand(COUNT), "uniform()"],
  ["random_sample", (np) => np.random.random_sample(COUNT), "uniform()"],
  ["randn", (np) => np.random.randn(COUNT), "norm()"],
  ["randint", (np) => np.random.randint(2, 9, COUNT), "randint(2, 9)"],
  ["Generator", (np) => new np.random.Generator(9).random(COUNT), "uniform()"],
  ["bytes", (np) => np.array(np.random.bytes(4001)), "randint(0, 256)"],
  ["choice", (np) => np.random.choice(3, COUNT, { p: [0.25, 0.5, 0.25] }), "binom(2, 0.5)"],
  ["permutation", (np) => np.random.permutation(COUNT).get(":400").div(COUNT), "uniform()"],
  ["shuffle", (np) => { const x = np.linspace(0, 1, COUNT); np.random.shuffle(x); return x.get(":400"); }, "uniform()"],
  ["multinomial", (np) => np.random.multinomial(9, [0.3, 0.7], COUNT).get(":, 0"), "binom(9, 0.3)"],
  ["dirichlet", (np) => np.random.dirichlet([2, 3], COUNT).get(":, 0"), "beta(2, 3)"],
  ["multivariate_normal", (np) => np.random.multivariate_normal([1, 2], np.eye(2), COUNT).sum(1), "norm(3, 2**0.5)"],
])("np.random.%s fits its law", (_, draw, law) =>
  expectFit((np) => {
    np.random.seed(9);
    return draw(np);
  }, law),
);

test.each([...new Map([...CONTINUOUS, ...DISCRETE].map((row) => [row[0], row])).values()])(
  "%s does not depend on how draws are grouped, or on their coming from a generator",
  (name, parameters) => {
    np.random.seed(2);
    const source = name === "integers" ? np.random.default_rng(2) : np.random;
    const whole = source[name](...parameters, [4, 10])
      .ravel()
      .tolist();
    const rng = np.random.default_rng(2);
    expect([rng[name](...parameters), ...rng[name](...parameters, 39).tolist()]).toEqual(whole);
  },
);

test("the functions of np.random draw from the shared stream as a generator would", () => {
  np.random.seed(3);
  const rng = new np.random.Generator(3);
  expect(withEngine({ threads: 3 }, () => np.random.gamma(2, 1, 9000).tolist())).toEqual(
    rng.gamma(2, 1, 9000).tolist(),
  );
  expect(
    [
      np.random.rand(2),
      np.random.random_sample(2),
      np.random.randn(2),
      np.random.randint(9, { size: 2 }),
    ].map(String),
  ).toEqual(
    [rng.random(2), rng.random(2), rng.standard_normal(2), rng.integers(0, 9, 2)].map(String),
  );
});

test("each element follows its own parameters, across the change of method", async () => {
  const rng = np.random.default_rng(4);
  const columns = np.concatenate(
    [rng.poisson([2, 50], [COUNT, 2]), rng.binomial([5, 500], [0.9, 0.4], [COUNT, 2])],
    1,
  );
  const gammas = rng.gamma([0.3, 4], 1, [COUNT, 2]);
  const laws = [
    "poisson(2)",
    "poisson(50)",
    "binom(5, 0.9)",
    "binom(500, 0.4)",
    "gamma(0.3)",
    "gamma(4)",
  ];
  for (const [at, x] of [...columns.T, ...gammas.T].entries()) {
    expect(await fit(x, laws[at]), laws[at]).toBeGreaterThan(LEVEL);
  }
});

const agreeOnDraw = (name, args, outcome) =>
  agree(
    `np.random.default_rng().${name}(*args, size=3)`,
    () => np.random.default_rng()[name](...args, { size: 3 }),
    { args },
    outcome,
  );

test.each([
  ["poisson", [0]],
  ["binomial", [5, 1]],
  ["binomial", [0, 0.5]],
  ["geometric", [1]],
  ["logseries", [0]],
  ["gamma", [0, 1]],
  ["weibull", [0]],
  ["zipf", [2000]],
  ["hypergeometric", [3, 4, 7]],
  ["hypergeometric", [0, 4, 2]],
  ["negative_binomial", [3, 1]],
  ["gamma", [NaN, 1]],
  ["integers", [5, 6]],
  ["multinomial", [3, [0, 1, 0]]],
])("%s(%j) gives NumPy's one possible value", (name, args) => agreeOnDraw(name, args));

test.each([
  ["poisson", [-1]],
  ["poisson", [NaN]],
  ["binomial", [5, 1.5]],
  ["beta", [0, 1]],
  ["beta", [1]],
  ["zipf", [1]],
  ["triangular", [1, 0, 2]],
  ["wald", [0, 1]],
  ["hypergeometric", [1, 1, 3]],
  ["integers", [5, 5]],
  ["integers", [0, np.zeros(1, "uint64")]],
  ["gamma", [[1, NaN, -1], 1]],
  ["choice", [0]],
  ["multinomial", [3, [0.9, 0.9, 0.1]]],
])("%s(%j) gives NumPy's error", (name, args) => agreeOnDraw(name, args, { fails: true }));

test("integers reach both ends of their dtype, and bytes are uniform", async () => {
  const rng = np.random.default_rng(5);
  const small = rng.integers(-128, 127, { size: 4000, dtype: "int8", endpoint: true });
  expect([small.min(), small.max(), small.dtype.name]).toEqual([-128, 127, "int8"]);
  expect(
    await fit(rng.integers(0, 2n ** 64n, 4000, "uint64").div(2 ** 64), "uniform()"),
  ).toBeGreaterThan(LEVEL);
  expect(rng.integers([0, 10], [[1, 11]]).tolist()).toEqual([[0, 10]]);
  expect(() => rng.integers(0, 257, 1, "uint8")).toThrow(/out of range for uint8/);
  expect(await fit(np.array(rng.bytes(4001)), "randint(0, 256)")).toBeGreaterThan(LEVEL);
});

test("orders are uniform, and keep every item", async () => {
  const rng = np.random.default_rng(6);
  const orders = Array.from({ length: 300 }, () => rng.permutation(3).tolist().join(""));
  const names = [...new Set(orders)].sort();
  expect(names).toEqual(["012", "021", "102", "120", "201", "210"]);
  expect(
    await fit(
      np.array(
        orders.map((order) => names.indexOf(order)),
        "int64",
      ),
      "randint(0, 6)",
    ),
  ).toBeGreaterThan(LEVEL);
  const [rows, list] = [np.arange(40).reshape(20, 2), np.arange(20).tolist()];
  rng.shuffle(rows);
  rng.shuffle(list);
  expect(
    [String(rows.get(":, 0").tolist()), String(list)].map(
      (text) => text.startsWith("0,2,4") || text.startsWith("0,1,2"),
    ),
  ).toEqual([false, false]);
  expect(np.sort(rows, 0).ravel().tolist()).toEqual(np.arange(40).tolist());
  expect(np.diff(rows).ravel().tolist()).toEqual(np.ones(20).tolist());
  expect(np.sort(list).tolist()).toEqual(np.arange(20).tolist());
});

test("choices follow their probabilities, and without replacement repeat nothing", async () => {
  const rng = np.random.default_rng(7);
  const p = [0.125, 0.375, 0.375, 0.125, 0];
  expect(await fit(rng.choice(5, COUNT, { p }), "binom(3, 0.5)")).toBeGreaterThan(LEVEL);
  expect(
    await fit(
      np.array(
        Array.from({ length: 300 }, () => rng.choice(5, 2, false, p).item(0)),
        "int64",
      ),
      "binom(3, 0.5)",
    ),
  ).toBeGreaterThan(LEVEL);
  for (const population of [3000, 30000, 1e15]) {
    const picked = rng.choice(population, 3000, false);
    expect(np.unique(picked).size).toBe(3000);
    expect(await fit(picked.get(":1000").div(population), "uniform()")).toBeGreaterThan(LEVEL);
  }
  expect(rng.choice(np.eye(3), [2, 4], { axis: 1 }).shape).toEqual([3, 2, 4]);
  expect(() => rng.choice(5, 5, false, p)).toThrow(/fewer than 5/);
  expect(() => rng.choice(2, 1, true, [0.5, 0.6])).toThrow(/add up to 1.1/);
});

test("vectors have the right marginals", async () => {
  const rng = np.random.default_rng(8);
  const counts = rng.multinomial(60, [0.1, 0.2, 0.3, 0.15, 0.25], COUNT);
  const normals = rng.multivariate_normal(
    [1, -1],
    [
      [2, 1.5],
      [1.5, 3],
    ],
    COUNT,
  );
  const marginals = [
    [counts.get(":, 1"), "binom(60, 0.2)"],
    [counts.get(":, 4"), "binom(60, 0.25)"],
    [counts.get(":, 1:4").sum(1), "binom(60, 0.65)"],
    [rng.dirichlet([0.5, 2, 3], COUNT).get(":, 0"), "beta(0.5, 5)"],
    [normals.get(":, 0"), "norm(1, 2**0.5)"],
    [normals.sum(1), "norm(0, 8**0.5)"],
  ];
  for (const [x, law] of marginals) {
    expect(await fit(x, law), law).toBeGreaterThan(LEVEL);
  }
  expect(np.unique(counts.sum(1)).tolist()).toEqual([60]);
  expect(() =>
    rng.multivariate_normal(
      [0, 0],
      [
        [1, 2],
        [2, 1],
      ],
      { check_valid: "raise" },
    ),
  ).toThrow(/semidefinite/);
});

test("vanishing shapes give all to one side, with odds in their ratio", async () => {
  const rng = np.random.default_rng(5);
  const [a, b] = [5e-324, 1.5e-323];
  for (const x of [rng.beta(a, b, 2000), rng.dirichlet([a, b], 2000).get(":, 0")]) {
    expect(np.unique(x).tolist()).toEqual([0, 1]);
    expect(await fit(x.astype("int64"), "bernoulli(0.25)")).toBeGreaterThan(LEVEL);
  }
  await agree("np.random.default_rng().dirichlet([0, 0], 2)", () => rng.dirichlet([0, 0], 2));
});

test("floats in a list bound integers as the same bigints do", () => {
  const draw = (...rest) =>
    np.random
      .default_rng(5)
      .integers(...rest)
      .tolist();
  for (const [low, high, dtype] of [
    [2 ** 63, 2 ** 64, "uint64"],
    [0, 1.5 * 2 ** 63, "uint64"],
    [-(2 ** 63), 2 ** 63, "int64"],
  ]) {
    expect(draw([low], [high], 4, dtype)).toEqual(draw(BigInt(low), BigInt(high), 4, dtype));
  }
  expect(() => draw(0, [2 ** 64], { dtype: "uint64", endpoint: true })).toThrow(/out of range/);
  expect(() => draw([-1], [5], 1, "uint64")).toThrow(/out of range/);
});

test("an array seeds as the list of its elements does", () => {
  const draw = (seed) => np.random.default_rng(seed).random();
  expect(draw(np.array([3n, 2n ** 60n]))).toBe(draw([3, 2n ** 60n]));
  expect(() => draw(np.array([0.5]))).toThrow(/a seed must be an integer/);
});
