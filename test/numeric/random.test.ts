import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { withEngine } from "../support/engine.ts";
import { agree, numpy } from "../support/oracle.ts";

/** Philox4x32-10 as its paper defines it, on NumPy's integers. */
const PHILOX = `
def philox(n, seed):
    low, shift = np.uint64(0xffffffff), np.uint64(32)
    x = [np.arange(n, dtype=np.uint64)] + [np.zeros(n, np.uint64)] * 3
    key = [seed & 0xffffffff, seed >> 32]
    for _ in range(10):
        p, q = x[0] * np.uint64(0xD2511F53), x[2] * np.uint64(0xCD9E8D57)
        x = [(q >> shift) ^ x[1] ^ np.uint64(key[0]), q & low, (p >> shift) ^ x[3] ^ np.uint64(key[1]), p & low]
        key = [(key[0] + 0x9E3779B9) & 0xffffffff, (key[1] + 0xBB67AE85) & 0xffffffff]
    return [((x[i] | x[i + 1] << shift) >> np.uint64(11)) * 2.0**-53 for i in (0, 2)]
u, v = philox(5000, seed)`;

test("the first block is Random123's known answer for a zero counter and key", () => {
  expect(np.random.default_rng(0).random()).toBe(Number(0xe169c58d6627e8d5n >> 11n) / 2 ** 53);
});

test("the stream is Philox, and normal numbers are Box-Muller on it", async () => {
  const seed = 0x123456789abcdef0n;
  await agree(`${PHILOX}\nu`, () => np.random.default_rng(seed).random(5000), { seed });
  const normal = "np.sqrt(-2 * np.log(1 - u)) * np.cos(2 * np.pi * v)";
  await agree(
    `${PHILOX}\n${normal}`,
    () => np.random.default_rng(seed).standard_normal(5000),
    { seed },
    { ulp: 8 },
  );
});

test("the stream does not depend on threads or on how draws are grouped", () => {
  np.random.seed(7);
  const whole = np.random.rand(100003).tolist();
  const pieces = withEngine({ threads: 3 }, () => {
    np.random.seed(7);
    return [
      np.random.rand(),
      ...np.random.random(2).tolist(),
      ...np.random.rand(100, 1000).ravel().tolist(),
    ];
  });
  expect(pieces).toEqual(whole);
});

test.each([
  ["uniform", [-2, 5], (rng) => rng.uniform(-2, 3, 200000)],
  ["uniform", [0, 1], (rng) => rng.random(200000, "float32")],
  ["norm", [10, 2], (rng) => rng.normal({ loc: 10, scale: 2, size: 200000 })],
  ["norm", [0, 1], (rng) => rng.standard_normal(200000, "float32")],
])("%s %j passes SciPy's Kolmogorov-Smirnov test", async (name, parameters, draw) => {
  const names = { x: draw(np.random.default_rng(1)), name, parameters };
  expect(
    await numpy("scipy.stats.kstest(x, getattr(scipy.stats, name)(*parameters).cdf).pvalue", names),
  ).toBeGreaterThan(0.01);
});

test("parameters broadcast, and bad ones are refused", () => {
  expect(np.random.normal([1, 2], 0, [2, 2]).tolist()).toEqual([
    [1, 2],
    [1, 2],
  ]);
  expect(() => np.random.normal(0, -1)).toThrow(/scale/);
  expect(() => np.random.uniform([0, 1, 2], 5, 2)).toThrow("(3,)");
  expect(() => np.random.seed(-1)).toThrow(/seed/);
  expect(() => np.random.rand(-1)).toThrow(/negative dimensions/);
});
