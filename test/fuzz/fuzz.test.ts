/** One seeded round of each fuzzer. `npm run fuzz` goes on for minutes. */
import { expect, test } from "vitest";
import { CASES, fuzz } from "./targets.js";

test.each(Object.entries(CASES))(
  "%s: some cases are accepted, and the rest refused",
  (name, cases) => {
    const accepted = fuzz(name, 1);
    expect(accepted).toBeGreaterThan(0);
    expect(accepted).toBeLessThan(cases);
  },
);
