import { describe, expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { session, run, lastValue } = startSession();

// biome-ignore format: one case a line. The results are what NumPy prints for the same Python.
test.each([
  ["const a = np.arange(4); (a + 1) * 2 - a / 2", "array([2. , 3.5, 5. , 6.5])"],
  ["[a % 3, a ** 2, -a, ~a, a & 1, a | 4, a ^ 1, a << 1, a >> 1].map(String).join('')", "'[0 1 2 0][0 1 4 9][ 0 -1 -2 -3][-1 -2 -3 -4][0 1 0 1][4 5 6 7][1 0 3 2][0 2 4 6][0 0 1 1]'"],
  ["(a > 0) & (a <= 2) & (a != 1)", "array([False, False,  True, False])"],
  ["[a === a, a == null, 'a' + a, a['shape']]", "[ true, false, 'a[0 1 2 3]', [ 4 ] ]"],
  ["const view = a['1:']; a += 1; a *= 2; view", "array([4, 6, 8])"],
  ["const u8 = np.array([200, 100], 'uint8'); u8 + 100", "array([ 44, 200], dtype=uint8)"],
  ["u8 - u8.mean()", "array([ 50., -50.])"],
  ["[a * 2.0, a * 1e3, np.add(u8, 1), np.where(a > 2, 1, 0), np.arange(2.0), u8.clip(0, 150)].map((x) => x.dtype).join()", "'float64,float64,uint8,int64,float64,uint8'"],
  ["[np.dot(u8, 2), u8.dot(2.0)]", "[ array([400, 200]), array([400., 200.]) ]"],
  ["np.roll(np.arange(5), (2n ** 62n + 2n) as any)", "array([4, 0, 1, 2, 3])"],
  ["const z = np.complex(1, 2); [z * z, -z, 1 / np.complex(0, 1), z == z]", "[ (-3+4j), (-1-2j), -1j, true ]"],
  ["const m = np.arange(9).reshape(3, 3), i = 1; [m[i, 2], m[':', i].tolist(), m['..., None'].shape, m[[0, 2]].shape]", "[ 5, [ 1, 4, 7 ], [ 3, 3, 1 ], [ 2, 3 ] ]"],
  ["m[np.nonzero(m > 6)]", "array([7, 8])"],
  ["m[0, 0]++; m[1, 1] *= 10; m[m == 8] = -1; [m[0, 1], m[0, 2]] = [m[0, 2], m[0, 1]]; m.ravel()", "array([ 1,  2,  1,  3, 40,  5,  6,  7, -1])"],
  ["const [row] = m; row", "array([1, 2, 1])"],
  ["const f = (x, k) => { x[k] += 1; return -x[k] * 2 }; [f([1], 0), f(np.ones(2), ':').tolist(), f(np.ones(2), [1]).tolist()]", "[ -4, [ -4, -4 ], [ -4 ] ]"],
  ["let total = 0; for (const r of np.eye(2)) total += r ⟶ (() => total * 3)()", "array([3., 3.])"],
  ["function sum(xs) { let s = 0; for (let n = 0; n < xs.length; n++) s += xs[n]; return s } ⟶ const half = (xs) => sum(xs) / 2; [half(new Float64Array([1, 3])), half([1, 3]), half(np.eye(2)).tolist()]", "[ 2, 2, [ 0.5, 0.5 ] ]"],
  ["let acc = 0 ⟶ for (let n = 0; n < 2; n++) acc = acc + np.ones(1) ⟶ for (let n = 0; n < 2; n++) acc = acc * 2; acc", "array([8.])"],
  ["const sq = (x) => x * x, lift = (x) => { const y = x * np.ones(1); return y }; let s1 = 0, s2 = 0; for (let n = 1; n < 3; n++) { s1 += sq(n); s2 += lift(n) + sq(np.ones(1)) } [s1, s2]", "[ 5, array([5.]) ]"],
  ["const box = { v: np.ones(2) }, same = box.v; box.v -= 3; same", "array([-2., -2.])"],
  ["const one = np.array([3]); [one > 5 ? 'yes' : 'no', !(one > 5), (one > 1) && 7, np.zeros(2) ? 1 : 0]", "[ 'no', true, 7, 1 ]"],
  ["let gone; { using tmp = np.ones(2); gone = tmp } gone", "<freed float64 array>"],
  ["np.ones(2).tolist() instanceof Array", "true"],
  ["const q = np.array([[1, 2], [3, 4]]); np.matmul(q, q, { out: q }); q.tolist()", "[ [ 7, 10 ], [ 15, 22 ] ]"],
  ["const w = np.arange(4); w['2:'][0] = 9; w", "array([0, 1, 9, 3])"],
  ["[np.argmax([2, NaN, 7]), np.remainder(-7, 3), np.floor_divide(2, -Infinity)]", "[ 1, 2, -1 ]"],
  ["const ints = np.array([5n, -5n]); [ints >> 64, np.floor_divide(ints, 0)].map(String)", "[ '[ 0 -1]', '[0 0]' ]"],
  ["np.array([10000, 10001], 'float32').std()", "0.5"],
  ["np.array([2 ** -126], 'float32') / 4 > 0", "array([ True])"],
  ["const turn = (v) => [v + 1, v > 0]; (() => { let v = 0, done = false; [v, done] = turn(np.zeros(1)); return [v * 2, done ? 1 : 0] })()", "[ array([2.]), 0 ]"],
  ["(() => { let p = 0, q = 0, r = 0, s = 0; ({ p, k: [q = 1] } = { p: np.ones(1), k: [np.ones(1)] }); for (r of np.ones([1, 1])) s = r * 2; return p * 2 + q * 3 + s })()", "array([7.])"],
  ["(() => { let v = [1, 2]; v = np.array(v); const twice = v * 2; return [v[[0]], twice + 1] })()", "[ array([1.]), array([3., 5.]) ]"],
  ["((x) => { var k = 1; for (let n = 0; n < 2; n++) { var y = x * 2 + k * 3, x: any = np.ones(1), k: any = np.ones(1) } return y })(1)", "array([5.])"],
  ["let c1 = 0, c2 = 0, c3 = 0, c4 = 0, c5 = 0; for (let n = 0; n < 6; n++) { c5 = c4 * 2; c4 = -c3; c3 = (c2 + 1) * 2; c2 = c1 * 2; c1 = c1 + np.ones(1) } c5", "array([-20.])"],
  ["let flag = false, left = 1, right = 1; const ask = () => [flag ? 1 : 0, left == right] ⟶ flag = np.zeros(1) > 0; left = np.ones(1); right = np.ones(1); ask()", "[ 0, array([ True]) ]"],
  ["const held: any = { no: np.zeros(1) > 0 }, flags = [held.no], steps = np.arange(2); held.no ||= 1; flags[0] ||= 2; steps[0] ||= 3; steps[1] ||= 4; [held.no, flags[0], steps]", "[ 1, 2, array([3, 1]) ]"],
])("%s", async (cells, expected) => {
  expect(await lastValue(cells)).toBe(expected);
});

describe.each([5, 1000000])("overlap on %i elements", (size) => {
  test("a shifted sum reads the old values", async () => {
    const code = `const a = np.arange(${size}); np.sync(a); a["1:"] += a[":-1"];
      [a[":5"].tolist(), (a["1:"] == 2 * np.arange(1, ${size}) - 1).all()]`;
    expect(await lastValue(code)).toBe("[ [ 0, 1, 3, 5, 7 ], true ]");
  });

  test("adding the transpose", async () => {
    const side = Math.floor(Math.sqrt(size));
    const code = `const a = np.arange(${side * side}).reshape(${side}, -1), i = np.arange(${side}); a += a.T;
      (a == (i + i[":, None"]) * ${side + 1}).all()`;
    expect(await lastValue(code)).toBe("true");
  });

  test("a write does not change an earlier result", async () => {
    expect(
      await lastValue(`const a = np.arange(3, ${size + 3}); const b = a * 2; a[0] = 99; b[0]`),
    ).toBe("6");
  });
});

// biome-ignore format: one case a line
test.each([
  ["if (np.arange(3) > 0) {}", /^ValueError.*\.any\(\)/],
  ["(np.arange(3) > 0) && true", /^ValueError/],
  ["const holder = { mask: np.arange(3) > 0 }; holder.mask &&= true", /^ValueError.*\.any\(\)/],
  ["np.eye(2)[(0, 1), (1, 0)]", /^SyntaxError.*\[0, 1\]/],
  ["np.ones(2)?.[[1]]", /^SyntaxError.*get\(\[1\]\)/],
  ["const x = np.ones(2); -x ** 2", /^SyntaxError.*-\(x \*\* 2\)/],
  ["np.zeros((3, 4))", /^SyntaxError.*\[3, 4\]/],
  ["np.eye(2).sum({ axis: (0, 1) })", /^SyntaxError.*\[0, 1\]/],
  ["const wide = np.broadcast_to(np.ones(2), [2, 2]); wide += 1", /^ValueError.*read-only/],
  ["np.ones(3) + np.ones(4)", /^ValueError.*\(3,\) \(4,\)/],
  ["np.ones(3)[3]", /^IndexError: index 3 is out of bounds for axis 0 with size 3/],
  ["np.ones(3).sum(1)", /^ValueError: axis 1 is out of bounds/],
  ["const n = np.arange(3); n += 0.5", /^TypeError.*float64 to int64/],
  ["np.zeros(2, 'uint8') + 300", /^OverflowError.*300.*uint8/],
  ["np.zeros([1e6, 1e6])", /^MemoryError.*7.28 TiB.*\(1000000, 1000000\)/],
  ["((x: number) => x * 2)(np.ones(2) as any)", /^TypeError.*used as a single number/],
])("%s is refused, and the variables survive", async (code, error) => {
  await lastValue("const survivor = np.ones(5000) * 3");
  expect((await run(code)).error).toMatch(error);
  expect(await lastValue("survivor[0]")).toBe("3");
});

describe("types", () => {
  const typeOf = async (expression) => {
    const code = `const probe = ${expression}; probe`;
    return (await session.language.call("inspect", code, code.length)).text.replace(
      "const probe: ",
      "",
    );
  };

  test("follow operators and brackets, from one cell to the next", async () => {
    await lastValue(
      "const singles = np.ones(3, 'float32'), counts = np.arange(3, { dtype: 'int32' }) ⟶ const ratio = counts / 2",
    );
    expect(await typeOf("singles * 2")).toBe('NDArray<"float32">');
    expect(await typeOf("singles * counts")).toBe('NDArray<"float64">');
    expect(await typeOf("counts + 1")).toBe('NDArray<"int32">');
    expect(await typeOf("counts * 2.0")).toBe('NDArray<"float64">');
    expect(await typeOf("ratio['1:'] > 0")).toBe('NDArray<"bool">');
    expect(await typeOf("np.abs(np.fft.fft(singles))")).toBe('NDArray<"float32">');
    expect((await session.language.call("complete", "(ratio * 2).resh", 16)).matches).toEqual([
      "reshape",
    ]);
  });

  // biome-ignore format: one case a line
  test.each([
    "const v = np.ones(3); Math.sqrt(v.sum()) + v[0].toFixed(2) + np.sqrt(v[1]).toFixed(1) + v.max().toFixed()",
    "let grown = np.arange(3); grown = grown * 0.5; grown = np.fft.fft(grown); grown.real",
    "let best = Infinity; best = Math.min(best, v.min()); let first = v[0]; first = 2; [1, 2][v.argmax()]",
    "const totals = [v.sum()]; totals.push(0); np.zeros([v.size, v.shape[0]]).sum(0) * v",
    "function norm(x: NDArray): number { return Math.sqrt((x * x).sum()) } norm(np.arange(3))",
    "function scale(x: NDArray<'float64'>) { return x * 2 } scale(np.random.rand(3)); scale(np.arange(0.5, 3))",
    "np.eye(2).tolist()[0].map((x) => x + 1).length + np.dot(v, v) * np.pi",
    "const [gx, gy] = np.meshgrid(v, v); np.where(gx > gy, np.clip(gx, 0, 1), 0).mean({ axis: 0 })[0] + np.stack([v, v]).ndim",
    "const any = (x) => np.exp(x).sum() + x.T; if (v.any() && v[0] > 0) any(v)",
  ])("draw no false warning: %s", async (code) => {
    expect(await run(code)).toMatchObject({ stderr: "", error: undefined });
  });

  test("what may be a row is indexed without native brackets, which are slow on an array", async () => {
    const code = "const rows = np.eye(2); for (let n = 0; n < 2; n++) rows[n][n] += rows[0][n]";
    const compiled = await session.language.call("compileCell", code, "cell", "off");
    expect(compiled.script.code.match(/\$warpbook\.[gs]et\(/g)).toHaveLength(5);
    expect(compiled.script.code).not.toMatch(/\w\[\w+\]/);
  });

  test("a true error warns, stops or passes as %typecheck says", async () => {
    const code = "const label: string = np.ones(2) * 2; 1";
    expect(await run(code)).toMatchObject({
      result: "1",
      stderr: expect.stringMatching(/line 1.*NDArray.*string/),
    });
    expect((await run(`%typecheck strict\n${code}`)).error).toMatch(/^TypeCheckError/);
    expect(await run(`%typecheck off\n${code}`)).toMatchObject({ result: "1", stderr: "" });
    expect((await run("%typecheck warn\n%nonsense")).error).toMatch(/^UsageError.*%typecheck/);
  });
});

test("1,000 steps on an 80 MB array in one cell stay under 1 GB", async () => {
  const code = `let a = np.zeros(1e7), check = 0;
    for (let step = 0; step < 1000; step++) { a = a + 1; check += a[step] }
    [check, process.resourceUsage().maxRSS * 1024 < 1e9]`;
  expect(await lastValue(code)).toBe("[ 500500, true ]");
});

test.each([5, 2000, 5000])(
  "only unseen results of %i elements give up their memory",
  async (size) => {
    const code = `const x = np.arange(${size}.0), kept = [], tall = np.zeros([1000, 1]); let y, z;
    for (let k = 0; k < 3; k++) {
      const target = np.zeros(${size});
      kept.push((y = x + k) * 2 + 1, y, target[":"] = x * k, -(z = x * 3) + +(x + 1), z, (x + k)["::-1"] * 1);
      kept.push(((x + k) + tall)[999], (k ? y : x * 1) - 1, (z += x * 2) * 1, z);
      target[":"] = x * 7 - 1;
      kept.push(target);
    }
    const lines = (k) => [[2, 2 * k + 1], [1, k], [k, 0], [-2, 1], [5, 0], [-1, ${size} - 1 + k], [1, k], [1, k - 1], [5, 0], [5, 0], [7, -1]];
    [0, 1, 2].flatMap(lines).findIndex(([slope, start], at) => kept[at].tolist().some((v, i) => v !== slope * i + start))`;
    expect(await lastValue(code)).toBe("-1");
  },
);

test("a loop of small expressions allocates only at its start", async () => {
  const code = `const u = np.ones(2500), Original = ArrayBuffer; let made = 0;
    const smooth = (turns) => { for (let k = 0; k < turns; k++) u["1:"] = 0.5 * (u["1:"] + u[":-1"]); };
    smooth(1);
    globalThis.ArrayBuffer = new Proxy(Original, { construct: (_, values) => (made++, Reflect.construct(Original, values)) });
    smooth(100);
    const inLoop = made, kept = [u.copy(), u.copy(), u.copy()];
    globalThis.ArrayBuffer = Original;
    [inLoop, made > 0]`;
  expect(await lastValue(code)).toBe("[ 0, true ]");
});
