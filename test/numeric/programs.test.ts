/** Random programs of views, writes and expressions: deferral must never show in a result. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { heap } from "../../dist/numeric/core/heap.js";
import { readBytes } from "../../dist/numeric/core/transfer.js";
import { np } from "../../dist/numeric/index.js";
import { withEngine } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

/** Every variable is a square of one size. Windows in one group have the same shape. */
const WINDOWS = [
  ["...", "::-1", ":, ::-1"],
  ["1:, 1:", ":-1, :-1", "1:, :-1", "-2::-1, 1:"],
  ["1:-1, 1:-1", ":-2, 1:-1", "1:-1, 2:", "2:, :-2"],
  ["0", "-1", ":, 0", ":, -1"],
  ["::2, ::2", "1::2, 1::2", "::-2, ::2"],
];

/** Each makes the Python line and the same step on the list `v`, from variables i, j and k. */
const STEPS = [
  (i, j, k) => [
    `v[${i}] = v[${j}] * 0.5 + v[${k}]`,
    (v) => v.splice(i, 1, v[j].mul(0.5).add(v[k])),
  ],
  (i, j, k) => [
    `v[${i}] = np.where(v[${j}] > v[${k}], v[${j}], -v[${k}])`,
    (v) => v.splice(i, 1, np.where(v[j].gt(v[k]), v[j], v[k].neg())),
  ],
  (i, j) => [
    `v[${i}] = np.sqrt(np.abs(v[${j}])) / 3`,
    (v) => v.splice(i, 1, np.sqrt(np.abs(v[j])).div(3)),
  ],
  (i, j) => [`v[${i}] = v[${j}].copy()`, (v) => v.splice(i, 1, v[j].copy())],
  (i, j) => [`v[${i}] = v[${j}].T`, (v) => v.splice(i, 1, v[j].T)],
  (i, j) => [`v[${i}] = v[${j}][::-1]`, (v) => v.splice(i, 1, v[j].get("::-1"))],
  (i, j) => [`v[${i}] = v[${j}]`, (v) => v.splice(i, 1, v[j])],
  (i, j) => [`v[${i}] = np.full_like(v[${j}], 2)`, (v) => v.splice(i, 1, np.full_like(v[j], 2))],
  (i, j, k) => [`v[${i}] = v[${j}] - v[${k}].max(0)`, (v) => v.splice(i, 1, v[j].sub(v[k].max(0)))],
  (i, j, k) => [
    `v[${i}] = v[${j}][1] - v[${k}][:, :1]`,
    (v) => v.splice(i, 1, v[j].get(1).sub(v[k].get(":, :1"))),
  ],
  (i, j) => [`v[${i}] += v[${j}]`, (v) => v[i].add(v[j], v[i])],
  (i, j) => [`v[${i}][1, 2] = v[${j}].min()`, (v) => v[i].set(1, 2, v[j].min())],
  (i, j) => [`v[${i}][(v[${j}] > 1)] = 0.25`, (v) => v[i].set(v[j].gt(1), 0.25)],
  (i, j) => [`v[${i}][[2, 0]] = v[${j}][:2].copy()`, (v) => v[i].set([2, 0], v[j].get(":2"))],
  (i, j, _, a, b) => [`v[${i}][${a}] = v[${j}][${b}].copy()`, (v) => v[i].set(a, v[j].get(b))],
  (i, j, k, a, b) => [
    `v[${i}][${a}] = v[${j}][${b}] - v[${k}][${a}]`,
    (v) => v[i].set(a, v[j].get(b).sub(v[k].get(a))),
  ],
  (i, j, _, a, b) => [
    `v[${i}][${a}] -= v[${j}][${b}]`,
    (v) => v[i].get(a).sub(v[j].get(b), v[i].get(a)),
  ],
  (i, j) => ["pass", (v) => np.sync(v[i], v[j])],
  () => ["pass", () => heap.collect("minor", [])],
];

const variable = fc.nat(3);
const windows = fc
  .constantFrom(...WINDOWS)
  .chain((group) => fc.tuple(fc.constantFrom(...group), fc.constantFrom(...group)));
const step = fc.tuple(fc.nat(STEPS.length - 1), variable, variable, variable, windows);
const program = fc.array(step, { minLength: 8, maxLength: 40 });

function runner(steps, inputs) {
  const made = steps.map(([kind, i, j, k, [a, b]]) => STEPS[kind](i, j, k, a, b));
  const run = () => {
    const v = inputs.map((input) => input.add(0.5));
    for (const [, apply] of made) {
      apply(v);
    }
    return v;
  };
  return {
    run,
    code: ["v = [x + 0.5 for x in inputs]", ...made.map(([line]) => line), "v"].join("\n"),
  };
}

test.each([
  [6, 300],
  [66, 150],
  [400, 12],
])("on %i² elements, NumPy, fusion and no fusion all agree", async (side, numRuns) => {
  const inputs = [1, 2, 3, 4].map((seed) => sample("float64", [side, side], seed));
  const property = fc.asyncProperty(program, async (steps) => {
    const { run, code } = runner(steps, inputs);
    await agree(code, run, { inputs }, { anyZero: true });
    const bits = (deferSize) =>
      withEngine({ deferSize }, () =>
        Buffer.concat(run().map((array) => Buffer.from(readBytes(array)))),
      );
    expect(bits(1).equals(bits(Infinity))).toBe(true);
  });
  await fc.assert(property, { seed: side, numRuns });
});
