/** One seeded round of each fuzzer. `npm run fuzz` goes on for minutes. */
import { expect, test } from "vitest";
import { CASES, fuzz } from "./targets.js";

test.each(Object.keys(CASES))("%s: cases are accepted or cleanly refused", (name) => {
  const { tried, accepted } = fuzz(name, 1);
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThanOrEqual(name === "addon" ? tried : tried - 1);
});
