import { ValueError } from "../../base/errors.js";
import { bind, type NumberLike, toInteger, toNumber } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arange } from "../creation/ranges.js";
import { multiply, subtract } from "../elementwise/arithmetic.js";
import { less } from "../elementwise/logic.js";
import { where } from "../elementwise/selection.js";

type Spacing = NumberLike | { d?: NumberLike };

function binsOf(name: string, n: unknown, rest: unknown[]): [count: number, width: number] {
  const spacing = toNumber(bind(name, rest, ["d"]).d ?? 1, "d");
  const count = toInteger(n, "n");
  if (count < 1 || spacing === 0) {
    throw new ValueError(`${name}() needs a positive n and a non-zero d, not ${n} and ${spacing}`);
  }
  return [count, 1 / (count * spacing)];
}

/**
 * The frequency of each bin of `fft`, for `n` samples that are `d` apart.
 * @example np.fft.fftfreq(8, 0.1)
 */
export function fftfreq(n: NumberLike, d?: Spacing): NDArray<"float64">;
export function fftfreq(n: unknown, ...rest: unknown[]): NDArray {
  const [count, width] = binsOf("fftfreq", n, rest);
  const bins = arange(count, { dtype: "float64" });
  return multiply(where(less(bins, count / 2), bins, subtract(bins, count)), width);
}

/**
 * The frequency of each bin of `rfft`, for `n` samples that are `d` apart.
 * @example np.fft.rfftfreq(8, 0.1)
 */
export function rfftfreq(n: NumberLike, d?: Spacing): NDArray<"float64">;
export function rfftfreq(n: unknown, ...rest: unknown[]): NDArray {
  const [count, width] = binsOf("rfftfreq", n, rest);
  return multiply(arange(Math.floor(count / 2) + 1, { dtype: "float64" }), width);
}
