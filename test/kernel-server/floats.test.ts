/** A float stays a float under any name. The dtypes are NumPy's for the same program in Python. */
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { run, lastValue, folder } = startSession();

// biome-ignore format: one case a line
test.each([
  ["const AU = 1.496e11; (np.arange(1, 4) * AU) ** 2", "array([2.2380160e+22, 8.9520640e+22, 2.0142144e+23])"],
  ["const gain = 1000.0; np.array([3000000], 'int32') * gain", "array([3.e+09])"],
  ["const amp = 2.0; y = np.arange(5) * amp; y[1] = 0.5; y[1]", "0.5"],
  ["const times = (T, dt) => np.arange(0, T, dt) ⟶ [times(10.0, 1.0), times(10, 1), times(10, 1.0)].map((t) => t.dtype).join()", "'float64,int64,float64'"],
  ["const n = 3; (np.arange(4) * n).dtype.name", "'int64'"],
])("%s", async (cells, expected) => {
  expect(await lastValue(cells)).toBe(expected);
});

const PRELUDE = `const ints = np.arange(4), reals = np.array([2, 4, 6]), either = (x) => x;`;

/** Each leaves a whole number for `§`, which becomes `ints * (…)`. */
const FLOATS = `
  const k = 2.0; §(k)
  let k = 1e3; §(-k)
  var k = 6 / 3; §(k + 1)
  const n = 4, k = n / 2; §(k)
  const n = 4; §(n / 2)
  const n = 4; §(n * 0.5)
  const k = Math.sqrt(4); §(k)
  const k = Math.max(1.0, 0); §(k)
  const k = Math.PI * 0; §(k)
  const k = ints.mean() * 2; §(k)
  const k = np.mean([1, 3]); §(k)
  const k = np.sqrt(4); §(k)
  const k = np.abs(-2.0); §(k)
  const k = reals[0]; §(k)
  §(reals[1])
  §(reals.sum())
  §(np.max(reals))
  §(np.dot(reals, reals))
  §(reals.max().item())
  §(either(reals)[0])
  §(either(reals).min())
  §(np.complex(2, 3).real)
  §(new Float64Array(1)[0])
  const [first, second] = reals; §(second)
  let k = 2; k = 2.0; §(k)
  let k = 4; k /= 2; §(k)
  let k = 1.0; k += 1; k++; §(k)
  let k = 0; for (let i = 0; i < 4; i++) k += 0.5; §(k)
  let k = 0; for (let i = 0; i < 3; i++) k += reals[i]; §(k)
  let k = 0; for (const x of reals) k += x; §(k)
  let k; for (k of [1.0]); §(k)
  let a = 1, k = 2.0; [a, k] = [k, a]; §(a)
  const [a, k] = [1, 2.0]; §(k)
  const on = true, k = on ? 2.0 : 2; §(k)
  const none = null; §(none ?? 2.0)
  §((ints[1] > 0) * 2.0)
  §(either(2.0))
  const half = (x) => x / 2; §(half(4))
  function two() { return 2.0 } §(two())
  function twice(x: number): number { return x + x } §(twice(twice(1.0)))
  function down(n, x) { return n === 0 ? x : down(n - 1, x) } §(down(3, 1.0))
  const apply = (f, x) => f(x); §(apply(either, 3.0))
  const constant = (x) => () => x; §(constant(3.0)())
  const or = (x = 1.0) => x; §(or())
  function total(a) { let s = 0; for (let i = 0; i < a.length; i++) s += a[i]; return s } §(total(reals))
  const p = { gain: 2.0 }; §(p.gain)
  const p = { gain: 2.0 }; §(p["gain"])
  const gain = 2.0, p = { gain }; §(either(p).gain)
  const p = { inner: { gain: 2.0 } }; §(p.inner.gain)
  const p = { gain: 2.0 }; §(p?.gain)
  const p = { dt: 0.5 }; §(p.dt * 4)
  const p = { gain: 2.0, n: 2 }, { gain } = p; §(gain)
  const p = { gain: 2.0 }, q = { ...p, n: 1 }; §(q.gain)
  const p = { gain: 2 }; p.gain = 2.0; §(p.gain + 0 * np.size(ints))
  const p = { dt: 1.0 }; let t = 0; for (let i = 0; i < 2; i++) t += p.dt; §(t)
  const make = (x) => ({ gain: x }); §(make(3.0).gain)
  const gainOf = ({ gain }) => gain; §(gainOf({ gain: 2.0 }))
  const gainOf = ({ gain = 1.0 } = {}) => gain; §(gainOf())
  const gainOf = (p) => p.gain; §(gainOf({ gain: 2.0 }))
  const pair = () => [1, 2.0]; const [a, k] = pair(); §(k)
  const steps = [1.0, 0.5]; §(steps[0])
  const steps = [0.5, 1.0]; §(steps.at(-1))
  class Wave { c = 3e8 } §(new Wave().c)
  class Wave { c: number; constructor(c: number) { this.c = c } } §(new Wave(3e8).c)
  class Base {} class Wave extends Base { constructor(public c: number) { super() } } §(new Wave(3e8).c)
  class Wave { static c = 3e8 } §(Wave.c)
  class Wave { #c = 3e8; get c() { return this.#c } } §(new Wave().c)
  enum Speed { light = 3e8 } §(Speed.light)
  let k; for (const [i, v] of [1e9, 2e9].entries()) k = v * np.size(ints); §(k)
  let k; for (const { dt } of [{ dt: 1.0 }]) k = dt * np.size(ints); §(k)
  const second = (...all) => all[1]; §(second(1, 2.0))
  const second = (a, b) => b, pair = [1, 2.0]; §(second(...pair))
  const steps = [2.0, 1.0]; steps.sort(); §(steps[0])
  §(Math.max(...reals))
  class Grid { dt; constructor(dt) { this.dt = dt } times() { return np.arange(0, 3, this.dt) } } §(new Grid(1.0).dt)`;

const INTS = `
  const k = 2; §(k)
  let k = 2.0; k = 2; §(k)
  const k = Math.floor(5 / 2); §(k)
  const k = Math.round(reals.mean()); §(k)
  const k = (5 / 2) | 0; §(k)
  const k = Math.max(2, 3); §(k)
  const k = np.abs(-2); §(k)
  §(np.prod([2, 3]))
  §(np.prod(either([2, 3])))
  §(ints[1])
  §(ints.sum())
  §(ints.sum().item())
  §(reals.argmax())
  §(reals.length + reals.shape[0] + np.size(reals))
  §(np.count_nonzero(reals))
  §(np.searchsorted(reals, 3.0))
  §(np.linalg.matrix_rank(np.eye(2)))
  §(JSON.parse("2.0"))
  §([2.0, 3.0].findIndex((x) => x / 2 > reals[0] - 1))
  let a = 1, k = 2.0; [a, k] = [k, a]; §(k)
  const on = false, k = on ? 2.0 : 2; §(k)
  either(2.0); §(either(2))
  const two = (x) => either(2); §(two(2.0))
  const deaf = (x) => [2].map(either).length + either(2); §(deaf(2.0))
  class Wave { constructor(public c: number) {} } new Wave(3.0); §(new Wave(3).c)
  let k; for (const [i, v] of [0.0].entries()) k = i * np.size(ints); §(k)
  const first = (...all) => all[0]; §(first(1, 1.0))
  const count = () => { reals.sum(); return 12 }; §(count())
  const second = (a, b) => b; §(second(1.0, 2))
  const or = (x = 1.0) => x; §(or(1))
  const p = { gain: 2.0, n: 2 }; §(p.n)
  const p = { gain: 2.0 }, q = { ...p, gain: 2 }; §(q.gain)
  const p = { gain: 2.0 }; p.gain = 2; §(p.gain + 0 * np.size(ints))
  const pair = () => [1, 1.0]; const [a, k] = pair(); §(a)`;

/** The same statements at the top level, in a loop and in a function, after the names have held `stale`. */
async function dtypesOf(line, stale) {
  const [setUp, factor] = line.split("§");
  const product = `(ints * ${factor}).dtype.name`;
  const own = setUp.replaceAll("var ", "let ");
  return lastValue(`${PRELUDE} let a = ${stale}, k = a, t = a, gain = a, second = a;
    ⟶ ${setUp} const seen = [${product}];
    ⟶ for (let turn = 0; turn < 1; turn++) { ${own} seen.push((ints * ${factor} + 1).dtype.name) }
    function inside(ints, reals) { ${setUp} return ${product} }
    [...seen, inside(ints, reals), ${product}].join()`);
}

test.each([
  ...FLOATS.trim()
    .split(/\n\s*/)
    .map((line) => [line, "float64"]),
  ...INTS.trim()
    .split(/\n\s*/)
    .map((line) => [line, "int64"]),
])("%s gives %s", async (line, dtype) => {
  expect(await dtypesOf(line, dtype === "int64" ? "1.0" : "1")).toBe(`'${Array(4).fill(dtype)}'`);
});

// biome-ignore format: one case a line
test.each([
  ["const k = 2.0; [np.add(ints, k), ints.mul(k), np.where(ints > 1, ints, k), np.clip(ints, 0, k), np.maximum(k, ints), ints.clip({ max: k }), ints % k, k ** ints]", "float64"],
  ["const k = 1.0; [np.arange(0, 3, k), np.arange(k, 3), np.arange(0, 3, { step: k })]", "float64"],
  ["const scale = (a, k) => a * k, by = (k) => (a) => a * k; [scale(ints, 2.0), by(2.0)(ints), scale(2.0, ints)]", "float64"],
  ["const gains = [1.0, 2.0], scaled = (k) => ints * k, all = [] ⟶ for (const k of gains) all.push(scaled(k)); for (let i = 0; i < 2; i++) all.push(scaled(gains[i])); all", "float64"],
  ["const half = (x) => x / 2, same = (x) => x; let s = 0, t = 0; for (let i = 0; i < 4; i++) { s += half(i); t += same(i * 1.0) } [ints * s, ints * t]", "float64"],
  ["const same = (x) => x; let t = 0; for (let i = 0; i < 4; i++) t += same(i); [ints * t]", "int64"],
  ["const scale = (n) => ints * n; function outer(unused) { return [scale(3), ...[3].map(scale)] } ⟶ [...outer(0.5)]", "int64"],
  ["const all = Array.from(reals, (k) => ints * k); all", "float64"],
  ["[1.0, 2.0].map((k) => ints * k)", "float64"],
  ["const all = []; for (const dt of [1.0, 0.5]) all.push(np.arange(0, 2, dt)); all", "float64"],
  ["let k = 2; const scaled = () => ints * k ⟶ k = 2.0; [scaled()]", "float64"],
  ["let k = 2.0; const scaled = () => ints * k ⟶ const k = 2; [scaled()]", "int64"],
  ["[u, v] = [1.0, 2.0]; r = s = 3.0 ⟶ [ints * u, ints * v, ints * r, ints * s]", "float64"],
  ["for (var t = 0.0; t < 2; t++); ⟶ [ints * t]", "float64"],
  ["async function two() { return 2.0 } [ints * (await two())]", "float64"],
  ["const n = 8 / 2; [np.arange(n), np.arange(n, { dtype: null }), ints << n, ints & n, ints[n - 3] * ints]", "int64"],
  ["const k = 2.0, a = ints.copy(); a += k; a *= k; a %= k + 3; np.add(a, k, { out: a }); [a]", "int64"],
  ["const k = 2.0, a = ints.copy(); for (let i = 0; i < 2; i++) a += ints * k; [a, (ints * k) & 2, (ints * k) >> 1, np.arange(9)[ints * k]]", "int64"],
  ["const k = 2.0; [ints.astype('float32') * k]", "float32"],
])("%s is %s", async (cells, dtype) => {
  const last = cells.replace(/(\[[^;⟶]*|all)$/, (list) => `[...new Set((${list}).map((a) => a.dtype))].join()`);
  expect(await lastValue(`${PRELUDE} ⟶ ${last}`)).toBe(`'${dtype}'`);
});

test("a fraction still cannot go into integers after a whole float has", async () => {
  await lastValue("const k = 2.0, a = np.arange(3); a += k");
  expect((await run("a += 2.5")).error).toMatch(/^TypeError.*float64 to int64/);
});

test("a control gives floats wherever it stands", async () => {
  const { stdout } =
    await run(`interact(({ slid, chosen, n }) => console.log([slid, chosen, n].map((k) => (np.arange(2) * k).dtype.kind).join("")),
    { slid: { min: 0, max: 4, step: 0.5, value: 2 }, chosen: { options: [1.0, 2.5] }, n: [1, 5] })`);
  expect(stdout).toBe("ffi\n");
});

test("floats pass into and out of an imported file", async () => {
  writeFileSync(
    `${folder}/units.ts`,
    `import { np } from "warpbook";
    export const KM = 1e3, AU = 149600000 * KM, COUNT = 3, earth = { radius: 6371.0 };
    export function scaled(k) { return np.arange(3) * k }
    export function half(x) { return x / 2 }`,
  );
  const code = `import { AU, COUNT, earth, scaled, half } from "./units.ts"; import * as units from "./units.ts";
    ⟶ const a = np.arange(3);
    [a * AU, a * units.KM, a * earth.radius, scaled(2.0), a * half(4), scaled(2), a * COUNT].map((x) => x.dtype.kind).join("")`;
  expect(await lastValue(code)).toBe("'fffffii'");
});
