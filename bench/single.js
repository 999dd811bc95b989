// Workloads of one operation, in the form that fusable.js describes.

function single(name, data, cell, python = cell) {
  return { name, data: `dict(${data})`, cell: `return [${cell}];`, python: `return [${python}]` };
}

const vector = "a=rng.random(10**7)";
const matrix = "a=rng.random((2500, 4000))";
const complex = (shape) => `a=rng.random(${shape}) + 1j * rng.random(${shape})`;

const square = (side) => `a=rng.random((${side}, ${side}))`;
const definite = (side) =>
  `a=np.cov(rng.standard_normal((${side}, ${side} + 64))), b=rng.random(${side})`;

export const ALGEBRA = [
  single("matmul, 2048", `${square(2048)}, b=rng.random((2048, 2048))`, "np.matmul(a, b)"),
  single("solve, 2048", definite(2048), "np.linalg.solve(a, b)"),
  single("Cholesky, 2048", definite(2048), "np.linalg.cholesky(a)"),
  single("SVD, 1024", square(1024), "np.linalg.svd(a).S"),
  single("eigh, 1024", definite(1024), "np.linalg.eigh(a).eigenvalues"),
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

export const ONE_PASS = [
  single("add", `${vector}, b=rng.random(10**7)`, "a + b"),
  single("exp", vector, "np.exp(a)"),
  single("sum", vector, "a.sum()"),
  single("sum along axis 0", matrix, "a.sum(0)"),
  single("sum along axis 1", matrix, "a.sum(1)"),
  single("argmax", vector, "a.argmax()"),
  single("transposed copy", matrix, "a.T.copy()"),
  single("mask selection", vector, "a[a > 0.5]"),
  single("gather", `${vector}, at=rng.integers(0, 10**7, 10**7)`, "a[at]"),
  single("cumsum", vector, "a.cumsum()"),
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
  },
];

export const SORTING = [
  single("sort", vector, "np.sort(a)"),
  single("argsort", vector, "np.argsort(a)"),
  single("median", vector, "np.median(a)"),
  single("unique", "a=rng.integers(0, 10**6, 10**7)", "np.unique(a)"),
];

export const TEXT = ["read_csv", "loadtxt"].map((reader) => ({
  name: `${reader}, 100 MB`,
  data: `np.savetxt(folder + "/table.csv", 1000 * rng.standard_normal((10**6, 9)), "%.6f", ",", header="a,b,c,d,e,f,g,h,i") or {}`,
  cell: `return [np.${reader}(folder + "/table.csv"${reader === "loadtxt" ? ', { delimiter: "," })' : ").values"}];`,
  python: `return [np.loadtxt(folder + "/table.csv", delimiter=",")]`,
}));
