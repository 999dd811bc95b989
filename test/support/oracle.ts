/** The one harness that compares the library with real NumPy, which runs in oracle.py. */

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { afterAll } from "vitest";
import { PYTHON } from "../../dist/kernelspec/setup/dependencies.js";
import { toolEnvironment } from "../../dist/kernelspec/setup/environment.js";
import { Complex } from "../../dist/numeric/base/complex.js";
import { toDType } from "../../dist/numeric/base/dtype.js";
import { Literal, readScalar } from "../../dist/numeric/base/scalar.js";
import { readBytes } from "../../dist/numeric/engine/transfer.js";
import { np } from "../../dist/numeric/index.js";
import { underEachEngine } from "./engine.ts";
import { callSite, credit, noteOutcome } from "./ledger.ts";
import { traced } from "./tracing.ts";

const python = spawn(PYTHON, [fileURLToPath(new URL("oracle.py", import.meta.url))], {
  stdio: ["pipe", "pipe", "inherit"],
  env: toolEnvironment(),
});
const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
afterAll(() => {
  python.kill();
});

/** Marks a number as a Python float. Other whole numbers go to Python as ints. */
export const float = (value) => new Literal(value, "float");

const spell = (value) => (Object.is(value, -0) ? "-0.0" : String(value));

function encode(value) {
  if (value instanceof np.ndarray) {
    const array = Buffer.from(readBytes(value)).toString("base64");
    return { array, dtype: value.dtype.name, shape: value.shape };
  }
  if (value instanceof Literal) {
    return { [value.kind]: spell(value.value) };
  }
  if (value instanceof Complex) {
    return { complex: [spell(value.re), spell(value.im)] };
  }
  if (typeof value === "number" || typeof value === "bigint") {
    const isInt =
      typeof value === "bigint" || (Number.isSafeInteger(value) && !Object.is(value, -0));
    return isInt ? { int: String(value) } : { float: spell(value) };
  }
  if (Array.isArray(value)) {
    return value.map(encode);
  }
  return value !== null && typeof value === "object" ? { options: encodeAll(value) } : value;
}

function encodeAll(names) {
  return Object.fromEntries(Object.entries(names).map(([name, value]) => [name, encode(value)]));
}

export async function ask(code, names) {
  python.stdin.write(`${JSON.stringify({ code, names: encodeAll(names) })}\n`);
  return JSON.parse((await answers.next()).value);
}

/** Decodes without the library's own arrays, so that a fault in those cannot hide itself. */
function elementsOf(bytes, dtype) {
  const view = new DataView(bytes.buffer ?? bytes, bytes.byteOffset ?? 0, bytes.byteLength);
  return Array.from({ length: view.byteLength / dtype.itemsize }, (_, at) =>
    readScalar(view, at * dtype.itemsize, dtype),
  );
}

function expectedElements(expected) {
  expected.elements ??= elementsOf(Buffer.from(expected.array, "base64"), toDType(expected.dtype));
  return expected.elements;
}

/** The value of Python code, as a string, a number or a flat list. Its last line is the result. */
export async function numpy(code, names = {}) {
  const { value, message } = await ask(code, names);
  if (message !== undefined) {
    throw new Error(`the oracle failed: ${message}`);
  }
  return typeof value === "string"
    ? value
    : value.scalar
      ? expectedElements(value)[0]
      : expectedElements(value);
}

/** The gap above 1, and the smallest positive number. */
const PRECISIONS = {
  float16: [2 ** -10, 2 ** -24],
  bfloat16: [2 ** -7, 2 ** -133],
  float32: [2 ** -23, 2 ** -149],
  complex64: [2 ** -23, 2 ** -149],
  float64: [2 ** -52, 2 ** -1074],
};

const size = (value) =>
  value instanceof Complex ? Math.hypot(value.re, value.im) : Math.abs(value);

/**
 * `ulp` allows an error relative to each element, and `scaled` one relative to the largest, both in
 * units of the dtype's precision. With neither, every bit must match but a NaN's.
 */
function matcher(expected, { ulp = 0, scaled = 0, anyZero = false }) {
  const [epsilon, tiny] = PRECISIONS[expected.dtype] ?? PRECISIONS.float64;
  if (!/float|complex/.test(expected.dtype)) {
    return (got, want) => got === want;
  }
  const largest = expectedElements(expected)
    .map(size)
    .filter(Number.isFinite)
    .reduce((a, b) => Math.max(a, b), 0);
  const close = (got, want, magnitude) => {
    if (Object.is(got, want) || (got === 0 && want === 0)) {
      return Object.is(got, want) || anyZero || scaled > 0;
    }
    const reference = Number.isFinite(magnitude) ? magnitude : Math.abs(want);
    return (
      Number.isFinite(want) &&
      Math.abs(got - want) <= ulp * Math.max(epsilon * reference, tiny) + scaled * epsilon * largest
    );
  };
  return (got, want) =>
    want instanceof Complex
      ? got instanceof Complex &&
        close(got.re, want.re, size(want)) &&
        close(got.im, want.im, size(want))
      : typeof got === "number" && close(got, want, size(want));
}

function difference(actual, expected, tolerance) {
  if (Array.isArray(expected)) {
    return Array.isArray(actual) && actual.length === expected.length
      ? expected.map((part, at) => difference(actual[at], part, tolerance)).find(Boolean)
      : `got ${inspect(actual)}, expected ${expected.length} results`;
  }
  if (expected === null) {
    return actual === undefined || actual === null
      ? undefined
      : `got ${inspect(actual)}, expected nothing`;
  }
  if (typeof expected === "string") {
    return (actual?.itemsize && !actual.shape ? actual.name : actual) === expected
      ? undefined
      : `got\n${actual}\nexpected\n${expected}`;
  }
  const isArray = actual instanceof np.ndarray;
  const got = isArray ? `${actual.dtype} [${actual.shape}]` : "a scalar";
  const want = expected.scalar ? "a scalar" : `${expected.dtype} [${expected.shape}]`;
  if (got !== want) {
    return `got ${got}, expected ${want}`;
  }
  const bytes = isArray ? readBytes(actual) : null;
  if (isArray && Buffer.from(bytes).toString("base64") === expected.array) {
    return undefined;
  }
  const values = isArray ? elementsOf(bytes, actual.dtype) : [actual];
  const wanted = expectedElements(expected);
  const matches = matcher(expected, tolerance);
  const at = wanted.findIndex((value, position) => !matches(values[position], value));
  return at < 0
    ? undefined
    : `element ${at} is ${inspect(values[at])}, expected ${inspect(wanted[at])}`;
}

/** JavaScript's own errors are accidents, even where NumPy also gives a TypeError. */
const ACCIDENT =
  /is not (?:a function|a constructor|iterable)|^Cannot (?:read|set|destructure|mix BigInt|convert)/;

export function mismatch(ours, names, answer, tolerance) {
  let actual: unknown;
  try {
    actual = ours(names);
  } catch (error) {
    return answer.error?.includes(error.name) && !ACCIDENT.test(error.message)
      ? undefined
      : `threw ${error.stack}\nexpected ${answer.message ?? "a value"}`;
  }
  return answer.error ? `expected ${answer.message}` : difference(actual, answer.value, tolerance);
}

const brief = (value) =>
  value instanceof np.ndarray
    ? `${value.dtype}[${value.shape}]`
    : Array.isArray(value)
      ? `(${value.map(brief)})`
      : inspect(value);

/**
 * Runs `ours` under every engine setting and `code` in NumPy, on the same `names`, and throws
 * unless values, dtype and shape agree. `ours` must not write to the names.
 *
 * Both sides may instead throw the same kind of error, which compares nothing. So that must be
 * asked for, with `fails: true` beside the tolerance, or be one step of a sweep that has values too.
 *
 * If `ours` has a second parameter, that is `np`, and the public names it uses count as compared.
 */
export function agree(code, ours, names = {}, tolerance = {}) {
  return compare(code, ours, names, tolerance, []);
}

/** `used` lists the public names that `ours` is known to call. */
async function compare(code, ours, names, tolerance, used) {
  const site = callSite();
  const answer = await ask(code, names);
  const hasValues = answer.error === undefined;
  const described = () =>
    `${code}\nwith ${Object.entries(names)
      .map(([name, value]) => `${name} = ${brief(value)}`)
      .join("; ")}`;
  if (tolerance.fails && hasValues) {
    throw new Error(`${described()} was to fail, but NumPy gives a value`);
  }
  const tracing = () => {
    const [result, found] = traced((np) => ours(names, np));
    used.push(...found);
    return result;
  };
  underEachEngine((engine) => {
    const problem = mismatch(ours.length > 1 ? tracing : ours, names, answer, tolerance);
    if (problem !== undefined) {
      throw new Error(`${described()} on ${engine}:\n${problem}`);
    }
  });
  credit(hasValues ? used : []);
  if (!tolerance.fails) {
    noteOutcome(site, hasValues ? undefined : `${described()}\n${answer.message}`);
  }
}

/** Compares one call of an `np` function. A last plain object holds the keyword arguments. */
export function agreeOnCall(name, values, tolerance = {}) {
  const hasOptions = values.at(-1)?.constructor === Object;
  const names = {
    args: hasOptions ? values.slice(0, -1) : values,
    options: hasOptions ? values.at(-1) : {},
  };
  const target = name.split(".").reduce((owner, key) => owner[key], np);
  const theirs = name.startsWith("special.") ? `scipy.${name}` : `np.${name}`;
  const code = `${theirs}(*args, **options)`;
  return compare(code, () => target(...values), names, tolerance, [`np.${name}`]);
}
