/** Arrays as sets. */

import { bool, int64, isInteger, uint64 } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import type { Flag, Rest } from "../../engine/arguments.js";
import { bind, toChoice, toFlag, type Yes } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Joint, Positions, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { boundsOf, op } from "../elementwise/op.js";
import { setItem, takeUnchecked } from "../indexing/access.js";
import { flattened, takenAlong } from "../indexing/along.js";
import { concatenate, toParts } from "../manipulation/join.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { searched, sortedValues } from "./lines.js";
import { distinct, unique } from "./unique.js";

type Assumption = Flag | { assume_unique?: Flag };

function asSets(first: unknown, given: { ar2?: unknown; assume_unique?: unknown }): NDArray[] {
  const isUnique = toFlag(given.assume_unique, "assume_unique", false);
  return [first, given.ar2].map((value) =>
    isUnique ? flattened(toArray(value)) : unique(toArray(value)),
  );
}

/** From this many values on, the ways that need no search repay their setting up. */
const MANY_VALUES = 2 ** 14;
const FEW_MEMBERS = 8;

function membership(values: NDArray, members: NDArray): NDArray {
  if (values.dtype.kind === "u" && members.dtype.kind === "i") {
    // Their common dtype may be float64, which cannot tell large integers apart.
    return membership(
      values,
      toArray(takenAlong(members, op.greater_equal(members, 0n), 0), uint64),
    );
  }
  if (values.dtype.kind === "i" && members.dtype.kind === "u") {
    return op.bitwise_and(
      op.greater_equal(values, 0n),
      membership(toArray(values, uint64), members),
    );
  }
  if (members.size === 0) {
    return filled(values.layout.shape, false, bool);
  }
  if (values.size >= MANY_VALUES && members.size <= FEW_MEMBERS) {
    return toParts("isin", reshapeTo(members, [members.size, 1]))
      .map((member) => op.equal(values, member))
      .reduce((some, next) => op.bitwise_or(some, next));
  }
  return lookedUp(values, members) ?? searchedFor(values, members);
}

/** Marks integers of a short enough range in a table. Null for other members. */
function lookedUp(values: NDArray, members: NDArray): NDArray | null {
  if (values.size < MANY_VALUES || !isInteger(values.dtype) || !isInteger(members.dtype)) {
    return null;
  }
  const [low, high] = boundsOf(members);
  if (![low, high].every(Number.isSafeInteger) || high - low > 6 * (values.size + members.size)) {
    return null;
  }
  // The entries at both ends are for all that is outside. A uint64 that wraps lies below them.
  const [below, above] = [BigInt(low) - 1n, BigInt(high) + 1n];
  const placesOf = (array: NDArray): NDArray =>
    op.subtract(op.minimum(op.maximum(toArray(array, int64), below), above), below);
  const table = filled([high - low + 3], false, bool);
  setItem(table, [placesOf(members)], true);
  return takeUnchecked(table, placesOf(values));
}

function searchedFor(values: NDArray, members: NDArray): NDArray {
  const sorted = sortedValues(members, 0);
  return op.equal(
    takeUnchecked(sorted, op.minimum(searched(sorted, values, false), sorted.size - 1)),
    values,
  );
}

/**
 * Where an element is among `test_elements`, or with `invert` where it is not.
 * @example np.isin([1, 2, 3], [2, 4])
 */
export function isin(
  element: ArrayLike,
  test_elements: ArrayLike,
  ...rest: Rest<
    [assume_unique: Flag, invert: Flag],
    { assume_unique?: Flag; invert?: Flag; kind?: "sort" | "table" | null }
  >
): NDArray<"bool">;
export function isin(element: unknown, ...rest: unknown[]): NDArray {
  const given = bind("isin", rest, ["test_elements", "assume_unique", "invert"], ["kind"]);
  toChoice(given.kind, "kind", ["sort", "table"], "sort");
  const isMember = membership(toArray(element), flattened(toArray(given.test_elements)));
  return toFlag(given.invert, "invert", false) ? op.invert(isMember) : isMember;
}

/**
 * The sorted values that are in either array.
 * @example np.union1d([1, 2], [2, 5])
 */
export function union1d<A extends ArrayLike, B extends ArrayLike>(
  ar1: A,
  ar2: B,
): NDArray<Joint<A, B>>;
export function union1d(ar1: unknown, ar2: unknown): NDArray {
  return unique(concatenate([toArray(ar1), toArray(ar2)], null));
}

/**
 * The sorted values that are in both arrays. With `return_indices`, also where each first occurs
 * in them.
 * @example np.intersect1d([1, 2, 3], [2, 3, 4])
 */
export function intersect1d<A extends ArrayLike, B extends ArrayLike>(
  ar1: A,
  ar2: B,
  assume_unique?: Assumption,
): NDArray<Joint<A, B>>;
export function intersect1d<A extends ArrayLike, B extends ArrayLike>(
  ar1: A,
  ar2: B,
  ...rest: Rest<
    [assume_unique: Flag, return_indices: Yes],
    { assume_unique?: Flag; return_indices: Yes }
  >
): [values: NDArray<Joint<A, B>>, inFirst: Positions, inSecond: Positions];
export function intersect1d(ar1: unknown, ...rest: unknown[]): NDArray | NDArray[] {
  const given = bind("intersect1d", rest, ["ar2", "assume_unique", "return_indices"]);
  const index = toFlag(given.return_indices, "return_indices", false);
  const [[first, firstPlaces], [second, secondPlaces]] = [ar1, given.ar2].map((value) =>
    distinct(flattened(toArray(value)), { index, mergesNan: true }),
  );
  const isShared = membership(first, second);
  const values = toArray(takenAlong(first, isShared, 0), promote([first.dtype, second.dtype]));
  return index
    ? [
        values,
        takenAlong(firstPlaces, isShared, 0),
        takenAlong(secondPlaces, membership(second, first), 0),
      ]
    : values;
}

/**
 * The sorted values of the first array that are not in the second.
 * @example np.setdiff1d([1, 2, 3], [2])
 */
export function setdiff1d<A extends ArrayLike>(
  ar1: A,
  ar2: ArrayLike,
  assume_unique?: Assumption,
): Same<A>;
export function setdiff1d(ar1: unknown, ...rest: unknown[]): NDArray {
  const [first, second] = asSets(ar1, bind("setdiff1d", rest, ["ar2", "assume_unique"]));
  return takenAlong(first, op.invert(membership(first, second)), 0);
}

/**
 * The sorted values that are in exactly one of the arrays.
 * @example np.setxor1d([1, 2, 3], [2, 3, 4])
 */
export function setxor1d<A extends ArrayLike, B extends ArrayLike>(
  ar1: A,
  ar2: B,
  assume_unique?: Assumption,
): NDArray<Joint<A, B>>;
export function setxor1d(ar1: unknown, ...rest: unknown[]): NDArray {
  const [first, second] = asSets(ar1, bind("setxor1d", rest, ["ar2", "assume_unique"]));
  return sortedValues(
    concatenate([setdiff1d(first, second, true), setdiff1d(second, first, true)]),
    0,
  );
}
