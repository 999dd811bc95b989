import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { Workspace } from "../../dist/kernel-server/compiler/workspace.js";
import { startSession } from "../support/session.ts";

const { folder, run, lastValue } = startSession();

beforeAll(() =>
  lastValue(`const grid = np.eye(2), line = np.arange(3) * 1.0, n = 9, k = 2, m = 3, s = 1, total = 4;
    let p = 1, q = 2, x = 8`),
);

describe("assigning to a new name declares it", () => {
  // biome-ignore format: one case a line
  test.each([
    ["[X, Y] = np.meshgrid(line, line) ⟶ X.shape", "[ 3, 3 ]"],
    ["one = 1, two = 2 ⟶ one + two", "3"],
    ["one = 1, two = 2", undefined],
    ["left = right = 3 ⟶ left + right", "6"],
    ["({ low, high: top = 0, ...others } = { low: 1, high: 2, z: 3 }) ⟶ [low, top, others]", "[ 1, 2, { z: 3 } ]"],
    ["[first, [second], ...tail] = [1, [np.ones(1)], 3] ⟶ [first, second * 2, tail]", "[ 1, array([2.]), [ 3 ] ]"],
    ["for (i = 0; i < 3; i++) { square = i * i } ⟶ [i, square]", "[ 3, 4 ]"],
    ["for (row of grid) {} for (key in { a: 1 }) {} ⟶ row.sum() + key", "'1a'"],
    ["if (n > 0) { either = np.ones(1) } else { either = 0 } ⟶ either * 2", "array([2.])"],
    ["try { tried = 1 } catch (error) { error = 2 } while ((popped = [].pop())) {} ⟶ [tried, popped]", "[ 1, undefined ]"],
    ["held = 1 ⟶ held = 'text' ⟶ held = held.length ⟶ held = [held] ⟶ held", "[ 4 ]"],
    ["summed = 0; for (const r of grid) summed += r; summed", "array([1., 1.])"],
    ["dt = 0.1; step = () => { const twice = dt * 2; return twice * 3 } ⟶ dt = np.ones(1); step()", "array([6.])"],
    ["state = { v: 0 }; state.v = np.ones(1); for (let j = 0; j < 1; j++) out = state.v * 2; out", "array([2.])"],
  ])("%s", async (cells, expected) => {
    expect(await lastValue(cells)).toBe(expected);
  });

  test.each([
    "[X1, Y1] = np.meshgrid(line, line); Y1",
    "a2 = b2 = np.ones(2); a2",
    "({ g: g3 } = { g: grid }); g3",
    "for (r4 of grid) r4",
    "if (true) { c5 = grid * 2; d5 = c5 + 1 } d5",
    "t6 = 'text'; t6",
  ])("with a type, here and later: %s.lenght", async (code) => {
    for (const cell of [code, code.split(" ").at(-1)]) {
      expect((await run(`${cell}.lenght`)).stderr).toMatch(/^[^\n]*'lenght'.*'length'\?\n$/);
    }
  });

  test("but not a block's own variable, nor in a function", async () => {
    expect((await run("{ let own; own = 1 } own")).stderr).toMatch(/Cannot find name 'own'/);
    expect((await run("() => { inner = 1 }")).stderr).toMatch(/write let inner/);
  });

  test("a cell that fails first leaves no wrong type", async () => {
    await lastValue("kept = np.ones(1)");
    expect((await run("if (n) throw 1; kept = 5")).error).toBe("Uncaught: 1");
    expect(await lastValue("kept.shape")).toBe("[ 1 ]");
  });
});

// biome-ignore format: one case a line
test.each([
  'let late; late = line; late[":", null]; ((a) => a[":", null] + a[null, ":"] + a[true])(line)',
  '[grid.dtype == "int64", "float32" != grid.dtype, grid.dtype === np.int8, grid.dtype.name === "bool"]',
  'const method = "euler", order = 2; method == "rk4" || order === 4',
  'for (const mode of ["full", "same"]) np.convolve(line, line, mode)',
  'for (const dtype of ["float32", "int8"]) np.zeros(2, { dtype }).astype(dtype)',
  "const range = [0, 1]; np.histogram(line, { range }); ((a, b) => a + b)(...range)",
  "class Body { constructor(mass) { this.mass = mass } weight() { return this.mass * 9.8 } } ⟶ new Body(2).mass",
  "const results = {}, options = { a: 1 }; results.rk4 = 1; options.b = 2 ⟶ results.rk4 + options.b",
  "const step = (t: number) => (t > 0) * 2 + ((t > 0) & (t < 1)); new Date() - new Date()",
  "const solve = () => [np.zeros(3), 5, 'ok'] ⟶ const [history, steps] = solve(); history.shape; steps.toFixed()",
  'for (const [name, f] of [["sum", np.sum], ["mean", np.mean]]) name.padEnd(5) + f(line)',
  "function rates(t, [a, b]) { return a * b } rates(0, np.ones(2))",
  "const scaled = (a, by) => (by === undefined ? a : a * by); scaled(1)",
  "const field = { u: np.arange(2) }; field.u = np.fft.fft(field.u); const { extra = 2 } = field",
  "var again = np.arange(2); var again = line; switch (n) { case 1: } await new Promise((done) => done())",
  "const byName = {}; byName['a'] = line; Object.values(byName).map((a) => a.sum() * 2)",
  'grid.dtype == "float" && grid.dtype != "i8"; np.sqrt(2).round(2) + np.sqrt(4).real',
  "grid.shape == [2, 2] && grid.shape != line.shape; let count = 0; count += n > 0",
  "const n5 = 5 // 2 per side",
  "x = 1 // metres",
  "const g = 9.81 // m/s**2\nconst length = 2 // m\nconst speed = x / n // m/s",
  "console.log(n) // 9\ngrid.sum() // 2\n1 + 1 // 2\nconst ratio = x / 16 // 0.5",
  "const size = 1024 // 2**10\nconst count = 100 // 1000\nconst y = x * x // x**2\nconst z = n * 2 // z",
  "const start = np.zeros(3) // x\nconst period = 6.28 / n // s\nconst wide = n * 2 // tall\nconst tall = 1",
  "const hue = (v) => v\nconst red = hue(n) // hue(9)\nconst second = n * 3 // 2.\nx = 1 + n // n",
  "const aligned = x   // 2\nconst ended = n; // 2\nconst text = 'a' // 2\nif (n) // 2\n  x++",
  "(0, Math.max)(1, 2); for (let i = 0, j = 3; i < j; i++, j--) x++, p++; p = 1, q = 2; p = 3, p",
  "const logged = (v) => (console.log(v), v); let at, parts = 'a b'.split(' '); at = 0",
  "const deep = [[1]]\n  [0]\n  [0]\n;[p, q] = [q, p]",
])("correct code draws no warning: %s", async (cells) => {
  await expect(lastValue(`${cells}\n;0`)).resolves.toBe("0");
});

// biome-ignore format: one case a line
test.each([
  ['np.convolve(line, line, "sane")', '"sane"'],
  ['grid.dtype === "float64"', 'a.dtype == "float64"'],
  ['grid.dtype == "flaot64"', 'a.dtype == "float64"'],
  ["const limits = { low: 1 }; limits.high", "'high' does not exist"],
  ["const settings = { steps: 1 }; settings.stesp = 2", "Did you mean 'steps'?"],
  ["((alpha) => alpah)", "Did you mean 'alpha'?"],
  ["const both = (a, b) => a + b; both(1)", "Expected 2 arguments"],
  ["np.linspace(0, 1).foo", `on type 'NDArray<"float64">'`],
  ["np.pie", "Did you mean 'np.pi'?"],
  ['(() => { grid.dtype = np.float64 })', "write grid = grid.astype(np.float64)"],
])("%s draws a type warning", async (code, warning) => {
  expect((await run(code)).stderr).toContain(warning);
});

describe.each(["warn", "off"])("with type checks set to %s", (level) => {
  const attempt = (code) => run(`%typecheck ${level}\n${code}`);

  // biome-ignore format: one case a line
  test.each([
    ["const half = n // 2", "Math.floor(n / 2), or np.floor_divide(n, 2)"],
    ["const part = n // k", "Math.floor(n / k)"],
    ["const middle = p + (n + k) // 2 + 1", "Math.floor((n + k) / 2)"],
    ["x //= 2", "x = Math.floor(x / 2)"],
    ["const rows = 3 * grid.shape[0]//2;", "Math.floor(3 * grid.shape[0] / 2)"],
    ["function halve(a) {\n  return a // 2\n}", "Math.floor(a / 2)"],
    ["7 // 2", "Math.floor(7 / 2)"],
    ["let p = 1, q = 2; p, q = q, p", "[p, q] = [q, p]"],
    ["p, q = q, p + q", "[p, q] = [q, p + q]"],
    ["(a, i, j) => { a[i], a[j] = a[j], a[i] }", "[a[i], a[j]] = [a[j], a[i]]"],
    ["(a, b) => { return a, b }", "return [a, b]"],
    ["(a) => { return a.mean(), np.std(a) }", "return [a.mean(), np.std(a)]"],
    ["grid.shape, grid.dtype", "[grid.shape, grid.dtype]"],
    ["pair = 3, 4", "pair = [3, 4]"],
    ["const shape = (3, 4)", "[3, 4]"],
    ["let values, vectors = np.linalg.eigh(grid)", "let [values, vectors] = np.linalg.eigh(grid)"],
    ["const copy = grid\n[p - p]", "write ;["],
    ["const root = np.sqrt\n(line * 2).sum()", "write ;("],
    ["const raw = String.raw\n`text`", "write ;`"],
    ["[[1]\n  [0]]", "put a comma between them"],
  ])("%s runs, with one hint", async (code, hint) => {
    const { stderr, error } = await attempt(code);
    expect(stderr).toContain(hint);
    expect([stderr.match(/warning/g).length, error]).toEqual([1, undefined]);
  });

  // biome-ignore format: one case a line
  test.each([
    ["w, V = np.linalg.eigh(grid)", "[w, V] = np.linalg.eigh(grid)"],
    ["const w, V = np.linalg.eigh(grid)", "const [w, V] = np.linalg.eigh(grid)"],
    ["(w, V) = np.linalg.eigh(grid)", "[w, V] = np.linalg.eigh(grid)"],
    ["let w, V = 1, 2", "let [w, V] = [1, 2]"],
    ["for (const at, item of [1].entries()) {}", "for (const [at, item] of"],
    ["const A = np.eye(2)\n[w, V] = np.linalg.eigh(A)", "write ;["],
    ["p = 1\n[...grid].length", "write ;["],
    ["np.zeros(n // 2)", "Math.floor(n / 2)"],
    ["line[n // k]\nx", "Math.floor(n / k)"],
    ["grid.shape = [4]", "a = a.reshape("],
    ["totl", "Did you mean 'total'?"],
    ["Grid", "Did you mean 'grid'?"],
    ["sqrt(2)", "Did you mean 'np.sqrt'?"],
    ["math.sqrt(2)", "Did you mean 'Math'?"],
    ["np.linspce(0, 1)", "Did you mean 'np.linspace'?"],
    ["np.linalg.egih(grid)", "Did you mean 'np.linalg.eigh'?"],
    ["np.inv(grid)", "Did you mean 'np.linalg.inv'?"],
    ["np.trapz(line)", "Did you mean 'np.trapezoid'?"],
    ["grid.resahpe(4)", "Did you mean 'grid.reshape'?"],
    ["const items = []; items.append(1)", "Did you mean 'items.push'?"],
  ])("%s stops, with the right spelling", async (code, hint) => {
    expect((await attempt(code)).error).toContain(hint);
  });
});

test("under %typecheck strict a hint alone stops nothing, and takes the place of the checker's words", async () => {
  expect(await run("%typecheck strict\nn // 2")).toMatchObject({
    result: "9",
    stderr: expect.stringContaining("Math.floor"),
  });
  expect((await run("p = 1\n[p, q] = [q, p]")).error).toMatch(/^TypeCheckError.*write ;\[/);
  expect((await run("totl")).error).toMatch(/^TypeCheckError.*Did you mean 'total'/);
});

describe("the checker's work", () => {
  const workspace = new Workspace();
  const check = (code) => {
    const { program, checker, file } = workspace.checkCell(code, code.length);
    expect(program.getSemanticDiagnostics(file)).toEqual([]);
    return checker;
  };

  test("on an untyped operand is as small as on an array", () => {
    const body = "{ const n = 1 / np.sqrt(1 / (x * 2)); return n }";
    const typed = check(`function b(x: NDArray) ${body}`).getInstantiationCount();
    expect(check(`function b(x) ${body}`).getInstantiationCount()).toBeLessThan(2 * typed);
  });

  test("is not done again each time that cells turn to a package with globals, or away from it", () => {
    const home = join(folder, "node_modules/ambient");
    mkdirSync(home, { recursive: true });
    writeFileSync(join(home, "globals.d.ts"), "declare var HEAP: number;");
    writeFileSync(
      join(home, "index.d.ts"),
      '/// <reference path="./globals.d.ts" />\nexport const heap: typeof HEAP;',
    );
    const using = 'import { heap } from "ambient"; heap + 1';
    const checkers = [using, "np.ones(2) * 2", using, "1"].map(check);
    expect(new Set(checkers).size).toBe(1);
  });
});
