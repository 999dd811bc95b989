/** Each kind of statement that has a plan gives NumPy's result on every executor, and really is planned. */
import { describe, expect, test } from "vitest";
import { finishWrite, journal } from "../../dist/numeric/backends/cpu/journal.js";
import { heap } from "../../dist/numeric/engine/heap.js";
import { counters } from "../../dist/numeric/engine/lowering.js";
import { np } from "../../dist/numeric/index.js";
import { EXECUTORS } from "../programs/executors.js";
import { countKernels, withEngine } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";
import { startSession } from "../support/session.ts";
import { inFunction } from "../support/statements.ts";

const { run, lastValue } = startSession();

/** Small whole numbers, so that no sum rounds. */
const scrambled = (shape, dtype, factor) =>
  np
    .arange(1, shape.reduce((a, b) => a * b) + 1)
    .mul(factor)
    .mod(23)
    .sub(9)
    .astype(dtype)
    .reshape(shape);

const NAMES = ["A", "B", "v", "w", "k", "i", "j"];

function valuesOf(n, dtype, i, j) {
  const [A, B] = [7, 11].map((factor) => scrambled([n, n], dtype, factor));
  const [v, w] = [5, 13].map((factor) => scrambled([n], dtype, factor));
  return {
    A,
    B,
    v,
    w,
    k: scrambled([n], "int64", 3)
      .mod(2 * n)
      .sub(n),
    i,
    j,
  };
}

/** The cell's spelling of Python: slices as text, and keywords in an object. */
function inCell(python) {
  const bound = (text) => (/[a-z]/.test(text) && text !== "None" ? `\${${text}}` : text);
  return python
    .replace(/<([^<>\s]*)>/g, (_, key) => `\`${key.split(":").map(bound).join(":")}\``)
    .replace(
      /(\w+)=(\w+|-1)((?:, \w+=\w+)*)\)/g,
      (all) => `{ ${all.slice(0, -1).replaceAll("=", ": ")} })`,
    )
    .replace(/(?<=[(\s])\((\d, \d)\)/g, "[$1]")
    .replaceAll("True", "true");
}

// biome-ignore format: one case a line. A slice stands in angle brackets. The number is how many loops it takes.
const CASES = [
  ["A[i, j] * 2 - v[-1]", 0],
  ["A[i, j] += v[j] * w[i]", 0],
  ["A[<i:>, <:j>]", 0],
  ["A[<j:i:-2>, <None>, i].T", 0],
  ["v[<i:j>] * w[<i:j>] + 1", 1],
  ["A[<1:-1>, <1:-1>] = B[<2:>, <1:-1>] + B[<:-2>, <1:-1>] - B[<1:-1>, <2:>] * B[<1:-1>, <:-2>]", 1],
  ["A[<1:-1>, <1:-1>] += A[<2:>, <1:-1>] - A[<1:-1>, <:-2>]", 2],
  ["v[<1:>] = np.maximum(v[<:-1>], w[<1:>])", 2],
  ["v[<::-1>] = v", 2],
  ["A[<:>, 1] = A[<:>, 0] - A[<:>, 2]", 1],
  ["A[i] = -A[<:>, j]", 2],
  ["A[<...>, j] *= 3", 1],
  ["(A * B)[<1:>] - (A * B)[<:-1>]", 1],
  ["v[<:>, <None>] * w + A", 1],
  ["np.outer(v, w) - A", 1],
  ["np.where(A > 0, A, -B)", 1],
  ["np.abs(A).astype('int16') + 1", 1],
  ["(A * B).sum(axis=0) + v", 2],
  ["A - A.max(axis=1, keepdims=True)", 2],
  ["(A > B).any(axis=-1)", 1],
  ["np.count_nonzero(A > 0)", 1],
  ["A.argmax(axis=0) - np.argmin(B, axis=1)", 2],
  ["np.dot(v, w)", 1],
  ["np.matmul(A.T, B) + np.matmul(v, A) - np.dot(B, w)", 1],
  ["np.roll(A, i, 0) - np.roll(A, -1, 1)", 5],
  ["np.diff(A, axis=0) * 2", 1],
  ["np.concatenate([v, w * 2, A[i]])", 3],
  ["np.stack([v, -w], axis=1)", 2],
  ["np.cumsum(v * w)", 1],
  ["v[k] * w", 1],
  ["A[k] + A[<:>, k]", 1],
  ["A[k, k[<::-1>]] + A[i, k]", 1],
  ["A[[0, 2]] = A[[2, 0]]", 4],
  ["v[k] = w * 2", 4],
  ["A[k, j] -= 1", 4],
  ["A[A > B]", 1],
  ["v[w > 0].sum()", 2],
  ["A[B > 0] = 7", 1],
  ["A[B > 0] = A[B > 0] * 2 + 1", 1],
  ["A[A > B] += 1", 1],
  ["A[v > 0]", 2],
  ["A[v > 0, j] * 2", 2],
  ["A[<:>, w < 0].sum(axis=1)", 2],
  ["A[v > 0] = B[v > 0] * 2", 1],
  ["A[v > 0] -= 1", 1],
  ["A[v > 0] = w", 5],
  ["v[w > 0] = A[0][w > 0] + v[w > 0].sum()", 3],
  ["A[B > 0] = np.arange((B > 0).sum())", 5],
  ["v[<i::j>]", 0],
  ["np.flip(v[<:j>]) * v[<:j>]", 1],
  ["np.flip(A * B, 1) + np.transpose(B)", 1],
  ["A.reshape(-1, 1)[<1:>] - np.reshape(B, [1, -1])[<:>, <:2>]", 1],
  ["A[<1:>].ravel()", 0],
  ["A.T.flatten() * 2", 2],
  ["(A[<:>, <None>] * B).transpose(2, 0, 1) + v", 2],
  ["A.T.sum(axis=0)", 1],
  ["(A[<:>, <None>] * B).max((0, 2))", 1],
  ["(A[<:>, <None>] * B).sum((1, 2))", 1],
  ["np.sum(v[<j:j>] * w[<j:j>]) + A[<:0>].sum(axis=0)", 1],
  ["np.add.outer(v, w) - np.maximum.outer(w, v)", 1],
  ["np.append(v, w * 2)", 2],
  ["np.hstack([A, B])", 2],
  ["np.vstack([v, A])", 2],
  ["np.roll(A, [i, j], (1, 0))", 4],
  ["np.where(v > w)", 1],
  ["np.flatnonzero(A > B) + 1", 2],
  ["np.bincount(np.abs(k), minlength=5)", 3],
  ["np.arange(i, 40, 3) + np.arange(j, -50, -1)[0]", 2],
  ["np.linspace(i / 3, j, 7)", 1],
  ["np.zeros_like(A) + np.eye(A.shape[0]) * np.arange(A.shape[1])", 1],
];

const isAssignment = (python) => /^\w\[.*\] [-+*]?= /.test(python);
const functions = inFunction(
  CASES.map(([python]) => [
    NAMES.map((name) => `${name}: ${/[ij]/.test(name) ? "number" : "NDArray"}`),
    isAssignment(python) ? `${inCell(python)}; return [A, v]` : `return ${inCell(python)}`,
  ]),
);

describe.each(CASES.map(([python, loops], at) => [python, loops, functions[at]]))(
  "%s",
  (python, loops, statement) => {
    const plain = python.replace(/<([^<>\s]*)>/g, "$1");
    const code = `A, v, i, j = A.copy(), v.copy(), int(i), int(j)\n${plain}${isAssignment(python) ? "\n[A, v]" : ""}`;
    const argumentsOf = (values) => NAMES.map((name) => values[name].copy?.() ?? values[name]);

    test("gives NumPy's result", async () => {
      for (const [n, dtype, i, j] of [
        [3, "float64", 0, 2],
        [7, "int64", -2, 5],
        [9, "float32", 4, -8],
        [31, "int16", 1, 30],
        [70, "float64", -3, 3],
      ]) {
        const values = valuesOf(n, dtype, i, j);
        for (const executor of Object.values(EXECUTORS)) {
          await agree(
            code,
            () => withEngine(executor, () => statement(...argumentsOf(values))),
            values,
          );
        }
      }
    });

    test(`takes ${loops} loops and no new plan once it has run`, () => {
      const values = valuesOf(30, "float64", 2, 5);
      statement(...argumentsOf(values));
      const [given, { plans }] = [argumentsOf(values), counters];
      expect([countKernels(() => statement(...given)), counters.plans]).toEqual([loops, plans]);
    });
  },
);

test("results that round", async () => {
  const { A, v } = valuesOf(6, "float64", 0, 0);
  const M = A.add(np.eye(6).mul(40));
  const codes = [
    "np.linalg.inv(M.T * 2)",
    "np.linalg.solve(M, v)",
    "np.linalg.solve(M, M.T + 1)",
    "np.fft.ifft(np.fft.fft(M) * v)",
    "np.linalg.norm(M, {axis: 1})",
    "np.std(M * v, {axis: 1})",
    "M.T.var({ddof: 1})",
    "np.bincount(np.abs(v).astype('int8'), v)",
  ];
  const statements = inFunction(
    codes.map((code) => [["M: NDArray", "v: NDArray"], `return ${code}`]),
  );
  for (const [at, code] of codes.entries()) {
    const check = `np.allclose(${code.replace(/\{(\w+): 1\}/, "$1=1")}, ours, rtol=1e-12, atol=1e-12)`;
    await agree(check, () => true, { M, v, ours: statements[at](M, v) });
  }
});

test("a warm loop writes no plan and forces no collection", () => {
  const [steps] = inFunction([
    [
      ["u: NDArray", "count: number"],
      `for (let step = 0; step < count; step++) {
         const flux = 0.5 * u * u;
         u["1:-1"] -= 0.01 * (flux["1:-1"] - flux[":-2"]);
         u[0] = u[-2];
       }`,
    ],
  ]);
  const u = np.linspace(0, 1, 50000);
  steps(u, 3);
  np.memory();
  const before = [counters.plans, heap.collections];
  steps(u, 1000);
  expect([counters.plans, heap.collections]).toEqual(before);
});

// biome-ignore format: one case a line
test.each([
  "kept.push(y)", "kept[t] = y", "kept.push(y['0:'])", "const z = y; kept.push(z)", "kept.push(y.T)", "kept.push(...[y])",
  "kept.push(np.asarray(y))", "kept.push(y.astype('float64', { copy: false }))", "kept.push(np.diff(y, 0))",
  "kept.push(np.negative(-y, y))", "kept.push(y += 0)", "(() => kept.push(y))()", "kept.push(y.reshape(-1))", "kept.push(y * 1)",
  "kept.push(np.flip(y))", "kept.push(y.ravel())", "kept.push(y.transpose())", "kept.push(np.real(y))", "kept.push([y][0])",
  "((_, value) => kept.push(value))`$" + "{y}`", "kept.push(eval('y'))", "kept.push(np.clip(y, 0, 9, y))",
])("a result is not written over after %s", (keeping) => {
  const [loop] = inFunction([
    [["x: NDArray"], `const kept = []; for (let t = 0; t < 5; t++) { const y = x + t; ${keeping} } return kept`],
  ]);
  for (const size of [3, 20000]) {
    expect(loop(np.zeros(size)).map((y) => y.max())).toEqual([0, 1, 2, 3, 4]);
  }
});

// biome-ignore format: one case a line
test.each([
  ["a[i] = a[i - 1] * 2", /IndexError.*index 4 is out of bounds for axis 0 with size 4/, "[ 1, 2, 4, 8 ]"],
  ["a[np.arange(4) + i - 1] += 1", /IndexError.*index 4 is out of bounds/, "[ 2, 2, 2, 2 ]"],
  ["a[':'] = a[np.arange(4) * i] + 1", /IndexError.*index 6 is out of bounds/, "[ 2, 2, 2, 2 ]"],
  ["a['1:'] += np.ones(i + 2, 'int8')", /ValueError.*shapes \(3,\) \(4,\)/, "[ 1, 2, 2, 2 ]"],
  ["a[i] = a[i - 1] * 100", /OverflowError.*10000/, "[ 1, 100, 1, 1 ]"],
])("%s fails at a later turn with the array whole", async (statement, message, left) => {
  const { error } = await run(`var a = np.ones(4, "int8"); for (let i = 1; i < 9; i++) { ${statement} }`);
  expect(error).toMatch(message);
  expect(await lastValue("a.tolist()")).toBe(left);
});

test("a write in JavaScript that an interrupt has cut is finished", () => {
  const target = new Float64Array(8);
  Object.assign(journal, { target, source: Float64Array.of(1, 2, 3, 4) });
  journal.layout.set([1, 1, 2, 2, 4, 2, 2]);
  finishWrite();
  expect([[...target], journal.target]).toEqual([[0, 1, 0, 2, 0, 3, 0, 4], null]);
});

test.each([
  ["a function of an earlier cell", "var y; const kept = [], keep = () => kept.push(y)", "keep()"],
  ["the loop", "var y; const kept = []", "kept.push(y)"],
])("a top-level result is not written over where %s keeps it", async (_, earlier, keeping) => {
  await run(earlier);
  await run(`for (let t = 0; t < 5; t++) { y = np.zeros(3) + t; ${keeping} }`);
  expect(await lastValue("kept.map((each) => each.max())")).toBe("[ 0, 1, 2, 3, 4 ]");
});

test("a variable that is given a part of itself keeps its elements", () => {
  const [loop] = inFunction([
    [
      ["x: NDArray"],
      `const totals = [];
       for (let t = 0; t < 12; t++) {
         x = x[t % 3 === 2 ? "1:" : x > t];
         totals.push((x * 1).sum());
       }
       return totals`,
    ],
  ]);
  const expected = Array.from({ length: 12 }, (_, t) => 4950 - (t * (t + 1)) / 2);
  expect(loop(np.arange(100))).toEqual(expected);
});

// biome-ignore format: one case a line
test.each([
  ["a.dispose()", /ValueError.*freed/],
  ["a.flags.writeable = false", /ValueError.*read-only/],
  ["np.scope(() => void (a = np.ones(5), step()))", /ValueError.*freed/],
])("a plan that has run on an array notices %s", async (change, message) => {
  const { error } = await run(`var a = np.ones(5); const step = () => { a[1] = a[0] + 1; };
    for (let t = 0; t < 50; t++) step();
    ${change}; step()`);
  expect(error).toMatch(message);
});

test("a plan that has run on an array notices deferred work that reads it", async () => {
  const code = `const a = np.zeros(40000), step = () => { a[0] += 1; };
    for (let t = 0; t < 50; t++) step();
    const before = a.mul(2);
    step();
    [before[0], a[0]]`;
  expect(await lastValue(code)).toBe("[ 100, 51 ]");
});

// biome-ignore format: one case a line
test.each([
  ["const b = x * 2; b /= b.sum(); return b", [0.25, 0.75]],
  ["const b = np.zeros(2); b += k; return b", [2, 2]],
  ["const b = x * 2; b -= x[0]; return b", [1, 5]],
  ["const b = x.copy(); b += k > 1 ? 1.5 : 1; return b", [2.5, 4.5]],
  ["const b = x.copy(); [k].forEach((each) => { b *= each; }); return b", [2, 6]],
])("a local constant is changed in place: %s", (body, expected) => {
  const [change] = inFunction([[["x", "k"], body]]);
  expect(change(np.array([1, 3]), 2).tolist()).toEqual(expected);
});
