/** Differences between neighbours. */

import { bool, inexactOf, int64, isInteger } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import { Literal, takingLiterals } from "../../base/scalar.js";
import { replaced } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, toAxis, toCount } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, Common, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { op, toSingleValue, weakly } from "../elementwise/op.js";
import { classify } from "../elementwise/operands.js";
import { either } from "../elementwise/selection.js";
import { assignValue } from "../indexing/access.js";
import { flattened, sliceOf, toPositions } from "../indexing/along.js";
import { concatenate } from "../manipulation/join.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { scanned } from "../reduction/cumulative.js";

export function differenced(array: NDArray, axis: number): NDArray {
  return op[array.dtype === bool ? "not_equal" : "subtract"](
    sliceOf(array, axis, 1),
    sliceOf(array, axis, 0, -1),
  );
}

/** Whether `value` is a single number that counts as a Python int beside `array`. */
function isInt(value: unknown, array: NDArray): boolean {
  return (
    classify([value], array.dtype.kind === "i" && !(value instanceof Literal)).types[0] === "int"
  );
}

/**
 * Each element minus the one before it along an axis, the last by default, `n` times over.
 * @example np.diff([1, 4, 9, 16])
 */
export function diff<T extends ArrayLike>(
  a: T,
  ...rest: Rest<
    [n: NumberLike, axis: NumberLike, prepend: ArrayLike, append: ArrayLike],
    { n?: NumberLike; axis?: NumberLike; prepend?: ArrayLike; append?: ArrayLike }
  >
): Same<T>;
export function diff(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("diff", rest, ["n", "axis", "prepend", "append"]);
  const times = toCount(given.n ?? 1, "n");
  let array = toArray(a);
  if (times === 0) {
    return array;
  }
  const axis = toAxis(given.axis ?? -1, array.ndim);
  const [before, after] = [given.prepend, given.append].map((end) => {
    const values = isNone(end) ? null : toArray(end, isInt(end, array) ? int64 : null);
    return values === null
      ? []
      : [values.ndim === 0 ? broadcastTo(values, replaced(array.layout.shape, axis, 1)) : values];
  });
  if (before.length + after.length > 0) {
    array = concatenate([...before, array, ...after], axis);
  }
  for (let left = Math.min(times, array.layout.shape[axis]); left > 0; left--) {
    array = differenced(array, axis);
  }
  return array;
}
takingLiterals(diff);

/**
 * The differences of the flattened array, with optional values put before and after.
 * @example np.ediff1d([1, 4, 9], { to_begin: 0 })
 */
export function ediff1d<T extends ArrayLike>(
  ary: T,
  ...rest: Rest<
    [to_end: ArrayLike | null, to_begin: ArrayLike | null],
    { to_end?: ArrayLike | null; to_begin?: ArrayLike | null }
  >
): Same<T>;
export function ediff1d(ary: unknown, ...rest: unknown[]): NDArray {
  const given = bind("ediff1d", rest, ["to_end", "to_begin"]);
  const vector = flattened(toArray(ary));
  const [first, last] = [given.to_begin, given.to_end].map((end) =>
    isInteger(vector.dtype) && !(end instanceof NDArray)
      ? toArray(toPositions(end ?? [], "each end"), vector.dtype)
      : toArray(end ?? [], end instanceof NDArray ? null : vector.dtype),
  );
  return concatenate(
    [first, op.subtract(sliceOf(vector, 0, 1), sliceOf(vector, 0, 0, -1)), last],
    null,
    { dtype: vector.dtype },
  );
}

interface UnwrapOptions {
  /** Smaller jumps are left alone. At least half a period. */
  discont?: NumberLike | null;
  axis?: NumberLike;
  /** 2π by default. */
  period?: NumberLike;
}

/**
 * Adds whole periods to a phase so that it has no jumps of over half a period.
 * @example np.unwrap([0, 3, -3, 0])
 */
function unwrapPhase<T extends ArrayLike>(
  p: T,
  ...rest: Rest<[discont: NumberLike | null, axis: NumberLike], UnwrapOptions>
): NDArray<Common<T, number>>;
function unwrapPhase(p: unknown, ...rest: unknown[]): NDArray {
  const given = bind("unwrap", rest, ["discont", "axis"], ["period"]);
  const source = toArray(p);
  const axis = toAxis(given.axis ?? -1, source.ndim);
  const period = toSingleValue(given.period ?? 2 * Math.PI, "period");
  const isWhole = source.dtype.kind === "i" && isInt(given.period ?? 0.5, source);
  const dtype = promote([
    source.dtype,
    period instanceof NDArray ? period.dtype : isWhole ? "int" : "float",
  ]);
  const result = copyOf(source, dtype);
  const jumps = differenced(toArray(source, inexactOf(source.dtype)), axis);
  const half = weakly(op.divide, period, 2);
  const wrapped = op.subtract(op.remainder(op.add(jumps, half), period), half);
  const nearest = either(
    op.bitwise_and(op.equal(op.negative(wrapped), half), op.greater(jumps, 0)),
    half,
    wrapped,
  );
  const corrections = either(
    op.less(op.absolute(jumps), toSingleValue(given.discont ?? half, "discont")),
    0,
    op.subtract(nearest, jumps),
  );
  assignValue(
    sliceOf(result, axis, 1),
    op.add(sliceOf(source, axis, 1), scanned(corrections, "add", axis, corrections.dtype)),
  );
  return result;
}
takingLiterals(unwrapPhase);

export { unwrapPhase as unwrap };
