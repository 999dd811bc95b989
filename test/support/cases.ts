/**
 * A case is one line that both we and NumPy run; translation.py turns it into Python.
 *
 * Its inputs are made from their names: a letter from `INPUTS`, then a digit for each axis or `_`
 * and a vector's length, then perhaps `b` for other values. The letter `x` tries several dtypes.
 * A line that starts with `!` must fail, with the same kind of error on both sides.
 */

import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { DEVICE, withEngine } from "./engine.ts";
import { ask, mismatch } from "./oracle.ts";
import { ALL, sample } from "./samples.ts";

const of = (dtype) => (shape, seed) => sample(dtype, shape, seed);
const INPUTS = {
  f: of("float64"),
  s: of("float32"),
  h: of("float16"),
  c: of("complex128"),
  z: of("complex64"),
  i: of("int64"),
  u: of("uint8"),
  b: of("bool"),
  /** From 0 to 1. */
  p: (shape, seed) => np.abs(sample("float64", shape, seed, 1)),
  /** 0, 1 and 2. */
  k: (shape, seed) => sample("uint8", shape, seed, 3).astype("int64"),
  /** A quarter are NaN. */
  n: (shape, seed) =>
    np.where(sample("float64", shape, seed + 5).gt(5), NaN, sample("float64", shape, seed)),
};
/** Each dtype costs the simulator its own compilations. */
const SWEPT = DEVICE === "cpu" ? ALL : ["int32", "float16", "complex64"];

function inputsOf(code, dtype) {
  const found = code.matchAll(/(?<![.\w"])([fshcziubpknx])(?:(\d+)|_(\d+))(b?)\b/g);
  return Object.fromEntries(
    [...found].map(([name, letter, digits, length, other]) => [
      name,
      (INPUTS[letter] ?? of(dtype))(
        length ? [Number(length)] : [...digits].map(Number),
        1 + name.length + 7 * other.length,
      ),
    ]),
  );
}

const arraysIn = (result) =>
  Array.isArray(result) ? result.flatMap(arraysIn) : result instanceof np.ndarray ? [result] : [];

function run(code, inputs) {
  const body = code.replace(/\b(\w+) = /g, "const $1 = ").replace(/(^|; )([^;]*)$/, "$1return $2");
  const result = new Function("np", ...Object.keys(inputs), body)(np, ...Object.values(inputs));
  const views = arraysIn(result).map((array) =>
    Object.values(inputs).some((input) => np.shares_memory(array, input)) ? "v" : "c",
  );
  return [result, views.join("")];
}

async function check(line, tolerance, place) {
  const code = line.replace(/^! /, "");
  const failures = [];
  const dtypes = /\bx_?\d/.test(code) ? (place ? ["int32", "float64"] : SWEPT) : ["float64"];
  for (const dtype of dtypes) {
    const answer = await ask("run_case(line, inputs)", {
      line: code,
      inputs: inputsOf(code, dtype),
    });
    failures.push(answer.message);
    for (const engine of place
      ? [{ deferSize: 8 }]
      : DEVICE === "cpu"
        ? [{}, { deferSize: 1 }]
        : [{}]) {
      const inputs = (place ?? Object)(inputsOf(code, dtype));
      const problem = withEngine(engine, () =>
        mismatch(() => run(code, inputs), {}, answer, tolerance),
      );
      expect(problem, `${dtype} ${JSON.stringify(engine)}: ${problem}`).toBeUndefined();
      expect(JSON.stringify(inputs), "the inputs must not change").toBe(
        JSON.stringify(inputsOf(code, dtype)),
      );
    }
  }
  expect(failures.every(Boolean), `NumPy: ${failures[0]}`).toBe(code !== line);
}

export const linesOf = (table) => table.trim().split(/\s*\n\s*/);

/** Each group is a tolerance, as oracle.ts takes it, and its lines. `place` moves the inputs. */
export function testCases(groups, place) {
  for (const [tolerance, table] of groups) {
    for (const line of linesOf(table)) {
      test(line, () => check(line, tolerance, place));
    }
  }
}
