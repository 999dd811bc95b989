/** Convolution and correlation of vectors. */

import { bool, isInexact } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { bind, toNumberedChoice } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Joint } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { conjugated, isAll, op } from "../elementwise/op.js";
import { flipped, toVector } from "../indexing/along.js";
import { pad } from "../manipulation/pad.js";
import { sliding_window_view, withRank } from "../manipulation/ranks.js";
import { sum } from "../reduction/totals.js";
import { slide } from "./sliding.js";

/** Every overlap, as many as the longer vector has, or only the complete overlaps. */
type Overlap = "full" | "same" | "valid";
type Sliding = <A extends ArrayLike, V extends ArrayLike>(
  a: A,
  v: V,
  mode?: Overlap | 0 | 1 | 2 | { mode?: Overlap | 0 | 1 | 2 },
) => NDArray<Joint<A, V>>;

function convolved(first: NDArray, second: NDArray, mode: Overlap, leansRight: boolean): NDArray {
  const [long, short] = second.size > first.size ? [second, first] : [first, second];
  const overhang = short.size - 1;
  const before =
    mode === "full"
      ? overhang
      : mode === "valid"
        ? 0
        : (leansRight ? Math.floor : Math.ceil)(overhang / 2);
  const after = mode === "same" ? overhang - before : before;
  if (before + after === 0) {
    return slide(long, flipped(short, 0));
  }
  if (isInexact(short.dtype) && !isAll(op.isfinite(short))) {
    // The padding's zeros times such a weight would be NaN, so the overhanging products are left out.
    const windows = sliding_window_view(pad(long, [before, after]), short.size);
    const isInside = sliding_window_view(
      pad(filled([long.size], true, bool), [before, after]),
      short.size,
    );
    return sum(op.multiply(windows, flipped(short, 0)), { axis: 1, where: isInside });
  }
  return slide(pad(long, [before, after]), flipped(short, 0));
}

function sliding(name: string, usual: Overlap): Sliding {
  return ((a: unknown, ...rest: unknown[]) => {
    const given = bind(name, rest, ["v", "mode"]);
    const mode = toNumberedChoice(given.mode, "mode", ["valid", "same", "full"], usual);
    const [first, second] = [a, given.v].map((value) =>
      toVector(withRank(toArray(value), 1), `each operand of ${name}()`),
    );
    if (first.size === 0 || second.size === 0) {
      throw new ValueError(`${name}() needs vectors that are not empty`);
    }
    return name === "convolve"
      ? convolved(first, second, mode, false)
      : convolved(first, conjugated(flipped(second, 0)), mode, second.size > first.size);
  }) as Sliding;
}

/**
 * The convolution of two vectors, at every overlap by default. Long ones go through the FFT.
 * @example np.convolve([1, 2, 3], [0.5, 0.5], "same")
 */
export const convolve: Sliding = sliding("convolve", "full");

/**
 * The cross-correlation of two vectors, with the second conjugated, at the complete overlaps by
 * default.
 * @example np.correlate([1, 2, 3], [0, 1, 0.5], "full")
 */
export const correlate: Sliding = sliding("correlate", "valid");
