// Workloads of one operation, in the form that fusable.js describes.

function single(name, data, cell, more = {}) {
  const programs = Object.entries({ python: cell, ...more }).map(([key, value]) => [
    key,
    typeof value === "string" && !value.includes("return") ? `return [${value}]` : value,
  ]);
  return {
    name,
    data: `dict(${data})`,
    cell: `return [${cell}];`,
    ...Object.fromEntries(programs),
  };
}

/** For a result whose shape depends on the data, which JAX cannot compile. */
const eager = (expression) => `"eager"\nreturn [${expression}]`;

const vector = "a=rng.random(scale * 10**7)";
const matrix = "a=rng.random((scale * 2500, 4000))";
const complex = (shape) => `a=rng.random(${shape}) + 1j * rng.random(${shape})`;

const square = (side) => `a=rng.random((${side}, ${side}))`;
const definite = (side) =>
  `a=np.cov(rng.standard_normal((${side}, ${side} + 64))), b=rng.random(${side})`;

export const ALGEBRA = [
  single("matmul, 2048", `${square(2048)}, b=rng.random((2048, 2048))`, "np.matmul(a, b)"),
  single("solve, 2048", definite(2048), "np.linalg.solve(a, b)"),
  single("Cholesky, 2048", definite(2048), "np.linalg.cholesky(a)"),
  single("SVD, 1024", square(1024), "np.linalg.svd(a).S", {
    python: "np.linalg.svd(a)[1]",
    jax: "u, s, v = np.linalg.svd(a)\nreturn [s + 0 * (u[0] + v[0])]",
  }),
  single("eigh, 1024", definite(1024), "np.linalg.eigh(a).eigenvalues", {
    python: "np.linalg.eigh(a)[0]",
  }),
  {
    name: "conjugate gradient, 4096, 25 steps",
    data: "dict(a=np.cov(rng.standard_normal((4096, 2048))) + np.eye(4096), b=rng.random(4096))",
    cell: `
      let x = np.zeros_like(b), r = b, p = b, size = np.dot(r, r);
      for (let step = 0; step < 25; step++) {
        const q = np.matmul(a, p), rate = size / np.dot(p, q), old = size;
        x = x + rate * p; r = r - rate * q; size = np.dot(r, r); p = r + (size / old) * p;
      }
      return [x];`,
    python: `
      x, r, p, size = np.zeros_like(b), b, b, b @ b
      for step in range(25):
          q = a @ p; rate = size / (p @ q); old = size
          x = x + rate * p; r = r - rate * q; size = r @ r; p = r + (size / old) * p
      return [x]`,
  },
];

/** `bytes` are the least that must be read and written for each element. */
export const ONE_PASS = [
  single("add", `${vector}, b=rng.random(scale * 10**7)`, "a + b", {
    bytes: [16, 8],
    numexpr: 'evaluate("a + b")',
  }),
  single("exp", vector, "np.exp(a)", { bytes: [8, 8], numexpr: 'evaluate("exp(a)")' }),
  single("sum", vector, "a.sum()", { bytes: [8, 0], numexpr: 'evaluate("sum(a)")' }),
  ...[0, 1].map((axis) =>
    single(`sum along axis ${axis}`, matrix, `a.sum(${axis})`, {
      bytes: [8, 0],
      numexpr: `evaluate("sum(a, ${axis})")`,
    }),
  ),
  single("transposed copy", matrix, "a.T.copy()", { bytes: [8, 8] }),
  single("mask selection", vector, "a[a > 0.5]", { bytes: [8, 4], jax: eager("a[a > 0.5]") }),
  single("gather", `${vector}, at=rng.integers(0, scale * 10**7, scale * 10**7)`, "a[at]", {
    bytes: [16, 8],
  }),
  single("cumsum", vector, "a.cumsum(0)", { bytes: [8, 8] }),
  single("normal deviates", "", "np.random.randn(scale * 1e7)", {
    bytes: [0, 8],
    python: "rng.standard_normal(scale * 10**7)",
    isRandom: true,
    // About 8 standard errors of the difference between two outer quantiles.
    tolerance: 6e-3,
  }),
];

const wholes = (limit, dtype = "int64") => `k=rng.integers(0, ${limit}, 10**7, "${dtype}")`;

/** Everyday calls that have no target, strong and weak. */
export const OTHER_CALLS = [
  single("argmax, 10⁷", vector, "a.argmax()"),
  single("argmax along rows, 10⁷", matrix, "a.argmax(1)"),
  single("norm, 10⁷", vector, "np.linalg.norm(a)"),
  single("abs, 10⁷ complex", complex("10**7"), "np.abs(a)"),
  single("exp, 10⁷ complex", complex("10**7"), "np.exp(a)"),
  single("remainder, 10⁷", vector, "a % 0.01"),
  single("cbrt, 10⁷", vector, "np.cbrt(a)"),
  single("floor_divide, 10⁷ uint8", wholes(256, "uint8"), "np.floor_divide(k, 3)"),
  single("packbits, 10⁷", wholes(2, "bool"), "np.packbits(k)"),
  single(
    "isin, 10⁷ among 1,000",
    `${wholes("10**7")}, m=rng.integers(0, 10**7, 1000)`,
    "np.isin(k, m).sum()",
  ),
  {
    name: "add.at, 10⁷ into 10⁶",
    data: `dict(${vector}, ${wholes("10**6")})`,
    cell: "const sums = np.zeros(1e6); np.add.at(sums, k, a); return [sums];",
    python: "sums = np.zeros(10**6); np.add.at(sums, k, a)\nreturn [sums]",
  },
  single("bitwise_xor.accumulate, 10⁷", wholes("10**7"), "np.bitwise_xor.accumulate(k)"),
  single("rfft, 2²²", "a=rng.random(2**22)", "np.fft.rfft(a)"),
  single("a @ a.T, 2048", "a=rng.random((2048, 2048))", "np.matmul(a, a.T)"),
  single("inv, 10⁵ of 3 × 3", "a=rng.random((10**5, 3, 3)) + 3 * np.eye(3)", "np.linalg.inv(a)"),
];

export const FFT = [
  single("2²⁰ complex", complex("2**20"), "np.fft.fft(a)"),
  single("2048² complex", complex("(2048, 2048)"), "np.fft.fft2(a)"),
  single("1024 real rows of 4096", "a=rng.random((1024, 4096))", "np.fft.rfft(a)"),
];

export const TINY = [
  {
    name: "10⁵ steps on 10 elements",
    data: "dict(start=rng.random(10))",
    cell: `
      const a = start.copy();
      for (let step = 0; step < 1e5; step++) a["1:"] = 0.5 * (a["1:"] + a[":-1"]);
      return [a];`,
    python: `
      a = start.copy()
      for step in range(10**5): a[1:] = 0.5 * (a[1:] + a[:-1])
      return [a]`,
    jax: "return [repeat(10**5, lambda a: a.at[1:].set(0.5 * (a[1:] + a[:-1])), start)]",
  },
];

/** Between the tiny arrays and those that fusion and threads are for. */
export const SMALL = [1000, 10000, 100000].map((size) => ({
  name: `${(1e7 / size).toLocaleString("en")} steps on ${size.toLocaleString("en")} elements`,
  data: `dict(start=rng.random(${size}))`,
  cell: `
      const a = start.copy();
      for (let step = 0; step < ${1e7 / size}; step++) a["1:-1"] += 0.1 * (a["2:"] - 2 * a["1:-1"] + a[":-2"]);
      return [a];`,
  python: `
      a = start.copy()
      for step in range(${1e7 / size}): a[1:-1] += 0.1 * (a[2:] - 2 * a[1:-1] + a[:-2])
      return [a]`,
}));

export const SORTING = [
  single("sort", vector, "np.sort(a)", { torch: "np.sort(a).values" }),
  single("argsort", vector, "np.argsort(a)"),
  single("median", vector, "np.median(a)", { torch: "np.quantile(a, 0.5)" }),
  single("unique", "a=rng.integers(0, 10**6, 10**7)", "np.unique(a)", {
    jax: eager("np.unique(a)"),
  }),
];

export const TEXT = ["read_csv", "loadtxt"].map((reader) => ({
  name: `${reader}, 100 MB`,
  data: `np.savetxt(folder + "/table.csv", 1000 * rng.standard_normal((10**6, 9)), "%.6f", ",", header="a,b,c,d,e,f,g,h,i") or {}`,
  cell: `return [np.${reader}(folder + "/table.csv"${reader === "loadtxt" ? ', { delimiter: "," })' : ").values"}];`,
  python: `return [np.loadtxt(folder + "/table.csv", delimiter=",")]`,
}));
