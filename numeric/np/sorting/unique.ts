/** The distinct elements of an array, in sorted order. */

import { bool, int64, isInexact } from "../../base/dtype.js";
import { sizeOf } from "../../base/shape.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, type No, named, toAxis, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Named, Positions, Same } from "../../engine/types.js";
import { allocateArray } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { equalOrBothNan } from "../elementwise/closeness.js";
import { counting, op } from "../elementwise/op.js";
import { assignValue, setItem } from "../indexing/access.js";
import { flattened, sliceOf, takenAlong } from "../indexing/along.js";
import { flatnonzero } from "../indexing/nonzero.js";
import { concatenate, toParts } from "../manipulation/join.js";
import { reshapeTo, reversedAxes } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";
import { scanned } from "../reduction/cumulative.js";
import { any } from "../reduction/totals.js";
import { orderByKeys, sortedPositions, sortedValues } from "./lines.js";

interface Wanted {
  readonly index?: boolean;
  readonly inverse?: boolean;
  readonly counts?: boolean;
  readonly mergesNan: boolean;
}

/** Where each run of equal items starts in a sorted vector, or among sorted rows. */
export function runStarts(sorted: NDArray, mergesNan = false): NDArray {
  const [before, after] = [sliceOf(sorted, 0, 0, -1), sliceOf(sorted, 0, 1)];
  const differs =
    mergesNan && isInexact(sorted.dtype)
      ? op.invert(equalOrBothNan(before, after))
      : op.not_equal(before, after);
  const starts = allocateArray([sorted.length], bool);
  assignValue(sliceOf(starts, 0, 0, 1), true);
  assignValue(sliceOf(starts, 0, 1), sorted.ndim === 1 ? differs : any(differs, 1));
  return starts;
}

/** The distinct items of a vector or rows of a matrix, followed by whatever else is wanted. */
export function distinct(items: NDArray, wanted: Wanted): NDArray[] {
  let order: NDArray | null = null;
  if (items.ndim === 2) {
    order =
      items.size === 0
        ? counting(items.length)
        : orderByKeys(toParts("unique", reversedAxes(items)).reverse(), 0);
  } else if (wanted.index || wanted.inverse) {
    order = sortedPositions(items, 0);
  }
  const sorted = order === null ? sortedValues(items, 0) : takenAlong(items, order, 0);
  const isFirst = runStarts(sorted, wanted.mergesNan);
  const starts = flatnonzero(isFirst);
  const results = [starts.size === sorted.length ? sorted : takenAlong(sorted, starts, 0)];
  if (order !== null && wanted.index) {
    results.push(takenAlong(order, starts, 0));
  }
  if (order !== null && wanted.inverse) {
    const inverse = allocateArray([order.size], int64);
    setItem(inverse, [order], op.subtract(scanned(isFirst, "add", 0, int64), 1));
    results.push(inverse);
  }
  if (wanted.counts) {
    results.push(
      op.subtract(sliceOf(concatenate([starts, [BigInt(sorted.length)]]), 0, 1), starts),
    );
  }
  return results;
}

export interface UniqueOptions {
  /** Compares whole slices along this axis instead of single elements. */
  axis?: NumberLike | null;
  /** False keeps every NaN. */
  equal_nan?: Flag;
  /** The result is sorted either way. */
  sorted?: Flag;
}

interface Extras {
  /** Where each value first occurs. */
  return_index?: Flag;
  /** For each element, its place among the values. */
  return_inverse?: Flag;
  /** How often each value occurs. */
  return_counts?: Flag;
}

/**
 * The distinct values in sorted order. Each `return_` option adds an array to a list of results.
 * @example const [values, counts] = np.unique([3, 1, 3], { return_counts: true })
 */
export function unique<T extends ArrayLike>(
  ar: T,
  options?: UniqueOptions & { [Key in keyof Extras]?: No },
): Same<T>;
export function unique<T extends ArrayLike>(
  ar: T,
  ...rest: Rest<
    [return_index: Flag, return_inverse: Flag, return_counts: Flag, axis: NumberLike | null],
    UniqueOptions & Extras
  >
): [Same<T>, ...Positions[]];
export function unique(ar: unknown, ...rest: unknown[]): NDArray | NDArray[] {
  const given = bind(
    "unique",
    rest,
    ["return_index", "return_inverse", "return_counts", "axis"],
    ["equal_nan", "sorted"],
  );
  const [index, inverse, counts] = (
    ["return_index", "return_inverse", "return_counts"] as const
  ).map((key) => toFlag(given[key], key, false));
  const mergesNan = toFlag(given.equal_nan, "equal_nan", true);
  const array = toArray(ar);
  const axis = isNone(given.axis) ? null : toAxis(given.axis, array.ndim);
  let results: NDArray[];
  if (axis === null || array.ndim === 1) {
    results = distinct(flattened(array), { index, inverse, counts, mergesNan });
    if (inverse) {
      results[1 + Number(index)] = reshapeTo(results[1 + Number(index)], array.layout.shape);
    }
  } else {
    const slices = moveaxis(array, axis, 0);
    const inner = slices.layout.shape.slice(1);
    results = distinct(reshapeTo(slices, [slices.length, sizeOf(inner)]), {
      index,
      inverse,
      counts,
      mergesNan: false,
    });
    results[0] = moveaxis(reshapeTo(results[0], [results[0].length, ...inner]), 0, axis);
  }
  return results.length === 1 ? results[0] : results;
}

/**
 * The distinct values, with every NaN counted as distinct.
 * @example np.unique_values([3, 1, 3])
 */
export function unique_values<T extends ArrayLike>(x: T): Same<T> {
  return unique(x, { equal_nan: false });
}

/**
 * The distinct values and how often each occurs.
 * @example const { values, counts } = np.unique_counts([3, 1, 3])
 */
export function unique_counts<T extends ArrayLike>(
  x: T,
): Named<[Same<T>, Positions], ["values", "counts"]>;
export function unique_counts(x: unknown): NDArray[] {
  const [values, counts] = unique(toArray(x), { return_counts: true, equal_nan: false });
  return named({ values, counts });
}

/**
 * The distinct values, and each element's place among them.
 * @example const { values, inverse_indices } = np.unique_inverse([3, 1, 3])
 */
export function unique_inverse<T extends ArrayLike>(
  x: T,
): Named<[Same<T>, Positions], ["values", "inverse_indices"]>;
export function unique_inverse(x: unknown): NDArray[] {
  const [values, inverse_indices] = unique(toArray(x), { return_inverse: true, equal_nan: false });
  return named({ values, inverse_indices });
}

/**
 * The distinct values, where each first occurs, each element's place among them, and their
 * counts.
 * @example const { values, indices, counts } = np.unique_all([3, 1, 3])
 */
export function unique_all<T extends ArrayLike>(
  x: T,
): Named<
  [Same<T>, Positions, Positions, Positions],
  ["values", "indices", "inverse_indices", "counts"]
>;
export function unique_all(x: unknown): NDArray[] {
  const [values, indices, inverse_indices, counts] = unique(toArray(x), true, true, true, {
    equal_nan: false,
  });
  return named({ values, indices, inverse_indices, counts });
}
