/** One seeded round of each fuzzer. `npm run fuzz` goes on for minutes. */
import { expect, test } from "vitest";
import { cpuBackend } from "../../dist/numeric/backends/cpu/backend.js";
import { np } from "../../dist/numeric/index.js";
import { CASES, fuzz } from "./targets.js";

test.each(Object.keys(CASES))("%s: cases are accepted or cleanly refused", (name) => {
  const { tried, accepted } = fuzz(name, 1);
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThanOrEqual(name === "addon" ? tried : tried - 1);
});

test("a factorisation refuses pivots that are not aligned", () => {
  const [a, info] = [Float64Array.of(2, 0, 0, 2), new Float64Array(1)];
  const buffers = [a, null, null, new Uint8Array(24).subarray(4), info];
  const sizes = { count: 1, m: 2, n: 2, k: 0, isUpper: false, isUnit: false };
  expect(() =>
    cpuBackend().factorize({ routine: "getrf", dtype: np.float64, ...sizes, buffers }),
  ).toThrow("misaligned");
});
