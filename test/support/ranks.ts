/** Helpers for tests of distributed arrays. */
import { afterAll, beforeAll, expect } from "vitest";
import { dist, np } from "../../dist/numeric/index.js";
import { profile } from "../../dist/numeric/profiling/profile.js";

/** Starts ranks for a group of tests. With no room to gather, whatever works there has a distributed form. */
export function useRanks(options) {
  beforeAll(() => dist.init({ threads: 1, gatherLimit: 0, ...options }));
  afterAll(dist.shutdown);
}

/** Small whole numbers, whose sums and products are exact in any order. */
export function wholeNumbers(shape, seed = 1, dtype = "float64") {
  return np.random.default_rng(seed).integers(-9, 10, shape).astype(dtype);
}

export function contents(value) {
  return value instanceof np.ndarray
    ? { dtype: value.dtype.name, shape: value.shape, values: dist.gather(value).tolist() }
    : value;
}

export function expectSame(actual, expected, label = "") {
  // JSON has no bigints, and would write NaN and both infinities as null.
  const plain = (value) =>
    JSON.stringify(contents(value), (_, item) =>
      ["bigint", "number"].includes(typeof item) ? String(item) : item,
    );
  expect(plain(actual), label).toBe(plain(expected));
}

export function bytesSent(work) {
  return profile(work)
    .events.filter(({ kind }) => kind === "message")
    .reduce((total, { bytes }) => total + bytes, 0);
}
