/**
 * Distributions that only shift and scale a standard one. A loop that changes their parameters at each turn
 * can still be served from one batch; see lookahead.ts.
 */

import { float64 } from "../../base/dtype.js";
import { NDArray } from "../../engine/ndarray.js";
import { op } from "../elementwise/op.js";
import { reshapeTo } from "../manipulation/reshape.js";
import type { ShortCut } from "./recipes.js";
import type { Source } from "./source.js";

const MOST_SAMPLES = 4096;

/** Gives the shift and the scale for the arguments before the size. Either is checked afterwards. */
type Scaling = (first: unknown, second: unknown) => [shift: unknown, scale: unknown];

function isReal(value: unknown): value is number {
  return Number.isFinite(value);
}

/** A shift of null adds nothing, not even to -0. */
export function scaling(
  standard: (source: Source) => NDArray,
  parameters: number,
  read: Scaling,
): ShortCut {
  return (stream, rest) => {
    const [shift, scale] = read(rest[0], rest[1]);
    const size = rest[parameters];
    if (rest.length < parameters || rest.length > parameters + 1 || !isReal(scale) || scale < 0) {
      return undefined;
    }
    const isShiftPlain = shift === null || isReal(shift);
    if (isShiftPlain && size === undefined) {
      const value = stream.ahead.next(standard) as number | undefined;
      return value === undefined
        ? undefined
        : shift === null
          ? scale * value
          : shift + scale * value;
    }
    const isArray =
      shift instanceof NDArray && shift.dtype === float64 && shift.ndim > 0 && !shift.isFreed;
    const count = isArray && size === undefined ? shift.size : isShiftPlain ? size : undefined;
    if (!isReal(count) || !Number.isInteger(count) || count < 1 || count > MOST_SAMPLES) {
      return undefined;
    }
    const scaled = op.multiply(scale, stream.ahead.vector(standard, count));
    return isArray
      ? op.add(shift, reshapeTo(scaled, shift.layout.shape))
      : shift === null
        ? scaled
        : op.add(shift as number, scaled);
  };
}
