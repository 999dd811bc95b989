// Workloads of one operation, in the form that fusable.js describes.

function single(name, data, cell, python = cell) {
  return { name, data: `dict(${data})`, cell: `return [${cell}];`, python: `return [${python}]` };
}

const vector = "a=rng.random(10**7)";
const matrix = "a=rng.random((2500, 4000))";
const complex = (shape) => `a=rng.random(${shape}) + 1j * rng.random(${shape})`;

export const MATMUL = [
  single(
    "matmul, 2048",
    "a=rng.random((2048, 2048)), b=rng.random((2048, 2048))",
    "np.matmul(a, b)",
  ),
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
