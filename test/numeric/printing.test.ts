import { inspect } from "node:util";
import fc from "fast-check";
import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";
import { ALL, sample, specials } from "../support/samples.ts";

const printsAlike = (a) => agree("repr(a), str(a)", () => [inspect(a), String(a)], { a });

test.each(ALL)("%s in many shapes", async (dtype) => {
  for (const shape of [
    [],
    [0],
    [2, 0],
    [3],
    [40],
    [2, 3],
    [3, 25],
    [2, 2, 3],
    [1000],
    [1001],
    [40, 50],
    [8, 2, 70],
  ]) {
    await printsAlike(sample(dtype, shape));
  }
  await printsAlike(specials(dtype));
});

test("floats of all sizes", async () => {
  const round = fc
    .tuple(fc.integer({ min: -2000, max: 2000 }), fc.integer({ min: -9, max: 9 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));
  const binary = fc.integer({ min: -4096, max: 4096 }).map((count) => count / 512);
  const lists = fc.oneof(
    ...[round, binary, fc.double(), fc.float()].map((value) =>
      fc.array(value, { minLength: 1, maxLength: 4 }),
    ),
  );
  const property = fc.asyncProperty(
    lists,
    fc.constantFrom("float64", "float32", "complex128"),
    async (values, dtype) => {
      await printsAlike(np.array(values, dtype));
      await printsAlike(np.array(values[0], dtype));
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 500 });
});
