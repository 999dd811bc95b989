/** Random programs, as cells and in NumPy. test/programs/README.md says how they are made. */
import { beforeAll, expect, test } from "vitest";
import { comparisons, countThrown } from "../programs/compare.js";
import { DEVICE } from "../support/engine.ts";
import { ALL } from "../support/samples.ts";

/** A CUDA device compiles a kernel for nearly every statement. */
const [COUNT, LARGEST] = DEVICE === "cpu" ? [300, undefined] : [24, 8192];

const outcomes = [];
beforeAll(async () => {
  for await (const outcome of comparisons(0, COUNT, LARGEST)) {
    outcomes.push(outcome);
  }
}, 900_000);

test(`${COUNT} programs give NumPy's dtypes, shapes, bits and errors`, () => {
  expect(outcomes).toHaveLength(COUNT);
  expect(outcomes.flatMap(({ report }) => report ?? []).join("\n\n")).toBe("");
});

test("nearly all statements give values, and not an error on both sides", () => {
  const total = (count) => outcomes.reduce((sum, { program }) => sum + count(program), 0);
  expect(total(countThrown)).toBeLessThan(0.03 * total(({ statements }) => statements));
  expect(total(({ expected }) => expected.length)).toBeGreaterThan(5 * COUNT);
});

/** The generator drops what it cannot make exact, so a fault in it could drop a whole feature. */
const FEATURES = {
  "reading a part": /= .*\.(real|imag)\b/,
  "assigning a part": /\.(real|imag) = /,
  "changing a part in place": /\.(real|imag) [-+*]= /,
  "a view of another dtype": /\.view\(/,
  "a transpose": /\.T\b/,
  "a reshape": /\.(reshape|ravel)\(/,
  "a slice with a variable": /\$\{i\d+/,
  "assigning an element": /^ *[ap]\d+\[[-\w +,]+\] = /m,
  "assigning through a mask": /^ *[ap]\d+\[\(.* [<>]=? .*\)\] = /m,
  "changing through positions": /^ *[ap]\d+\[scrambled.*\] [-+*]= /m,
  "a ufunc's out": /\{ out: /,
  "a ufunc's where": /\{ out: .*, where: /,
  "a reduction along an axis": /\bsum\(.*axis: /,
  "a running sum": /cumsum\(/,
  "a roll": /np\.roll\(/,
  "a product": /np\.(matmul|dot)\(/,
  "a named whole float": /\bs\d+ = \d+\.0;/,
  "a named int": /\bs\d+ = \d+;/,
  "a loop": /^for /m,
  "a typed parameter": /\bp\d+: NDArray/,
  "an untyped parameter": /\(p\d+[,)]/,
  "a second call": /= (f\d+)\([\s\S]*= \1\(/,
  "an error": /catch/,
  "several cells": /⟶/,
};

test.runIf(DEVICE === "cpu")(
  "they cover every feature, every dtype and each range of sizes",
  () => {
    const texts = outcomes.map(({ program }) => program.cells.join("\n⟶\n"));
    const rare = Object.entries(FEATURES).filter(
      ([, pattern]) => texts.filter((text) => pattern.test(text)).length < 3,
    );
    expect(rare).toEqual([]);

    const arrays = outcomes
      .flatMap(({ program }) => program.expected)
      .flatMap(({ kind }) => [/^(\w+) (\[.*\])$/.exec(kind)].filter(Boolean))
      .map(([, dtype, shape]) => ({ dtype, size: JSON.parse(shape).reduce((a, b) => a * b) }));
    const dtypesIn = (low, high) =>
      new Set(arrays.filter(({ size }) => size >= low && size < high).map(({ dtype }) => dtype));
    for (const [low, high] of [
      [1, 97],
      [97, 4096],
      [4096, 32768],
    ]) {
      expect(dtypesIn(low, high)).toEqual(new Set(ALL));
    }
    expect(dtypesIn(32768, 2 ** 19).size).toBeGreaterThan(8);
    expect([...dtypesIn(20 * 2 ** 17, 2 ** 23)].join()).toMatch(/64|128/);
  },
);
