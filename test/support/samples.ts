/** Seeded inputs for the comparisons. */
import { DTYPES } from "../../dist/numeric/base/dtype.js";
import { np } from "../../dist/numeric/index.js";

/** The dtypes that NumPy has. */
export const ALL = DTYPES.map(String).filter((name) => !["bfloat16", "float128"].includes(name));
export const REAL = ALL.filter((name) => !name.startsWith("complex"));

/** Sizes on both sides of a block, a tile, deferral, native memory, and threading. */
export const THRESHOLD_SIZES = [
  1, 31, 32, 33, 511, 512, 513, 4095, 4096, 4097, 16384, 16385, 32767, 32768, 70001,
];

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Ordinary values from -`scale` to `scale`, or from 0 for unsigned dtypes. */
export function sample(dtype, shape, seed = 1, scale = 10) {
  const next = seeded(seed * 7919 + 13);
  const number = () => (2 * (next() + next() / 2 ** 32) - 1) * scale;
  const element = () => {
    if (dtype.startsWith("complex")) {
      return np.complex(number(), number());
    }
    return dtype === "bool" ? next() < 0.5 : dtype.startsWith("u") ? Math.abs(number()) : number();
  };
  const size = shape.reduce((a, b) => a * b, 1);
  return np.array(Array.from({ length: size }, element), dtype).reshape(shape);
}

function specialValues(dtype) {
  const { kind, itemsize } = DTYPES.find(({ name }) => name === dtype);
  if (kind === "b") {
    return [false, true];
  }
  if (kind === "c") {
    const parts = [0, 1, -2.5, Infinity, NaN];
    return parts.flatMap((re) => parts.map((im) => np.complex(re, im)));
  }
  if (kind === "f") {
    const [tiny, huge] = { 2: [2 ** -24, 65504], 4: [2 ** -149, 3e38], 8: [2 ** -1074, 1.7e308] }[
      itemsize
    ];
    const sizes = [
      0,
      tiny,
      1e-30,
      0.1,
      0.5,
      1,
      1.5,
      2,
      2.5,
      3,
      88.5,
      100,
      709.5,
      740,
      1e22,
      huge,
      Infinity,
    ];
    return [...sizes, ...sizes.map((size) => -size), NaN];
  }
  const bits = BigInt(8 * itemsize);
  const top = 2n ** (kind === "i" ? bits - 1n : bits) - 1n;
  const positive = [0n, 1n, 2n, 3n, 7n, bits - 1n, bits, top - 1n, top];
  return kind === "i" ? [...positive, -1n, -2n, -7n, -top, -top - 1n] : positive;
}

/** The ends of the dtype's range, zeros of both signs, infinities and NaN. */
export function specials(dtype) {
  return np.array(specialValues(dtype), dtype);
}

/** Indices that turn a matrix into a reversed, stepped, offset, thin or empty view. */
export const VIEWS = ["...", "::-1, ::-1", "::2, 1::3", "1:-1, 1:-1", ":, 2:3", ":, :5", "3:3"];
