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

test.each([
  { precision: 3 },
  { precision: 2, suppress: true },
  { threshold: 5, edgeitems: 1, linewidth: 30 },
  { sign: "+", nanstr: "gap", infstr: "big" },
  { sign: " " },
  { floatmode: "fixed", precision: 2 },
  { floatmode: "unique" },
  { floatmode: "maxprec_equal", precision: 3 },
])("set_printoptions(%j)", async (options) => {
  const arrays = [
    sample("float64", [3, 7]),
    np.array([1e-7, 0.5, 12.25]),
    np.array([0.5, 2, NaN, -Infinity], "float32"),
    sample("complex128", [3]),
    np.arange(9),
    sample("int8", [4]),
  ];
  const ours = (_, np) => {
    np.set_printoptions(options);
    return arrays.map((a) => inspect(a));
  };
  try {
    await agree("with np.printoptions(**options): texts = [repr(a) for a in arrays]\ntexts", ours, {
      arrays,
      options,
    });
  } finally {
    np.set_printoptions(8, 1000, 3, 75, false, "nan", "inf", "-", "maxprec");
  }
});
