/** Random orders and choices. */

import { taped } from "../../backends/cpu/tapes/taped.js";
import { float64, inexactOf, int64, uint64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { isScalar } from "../../base/scalar.js";
import { sizeOf } from "../../base/shape.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, toAxis, toCount, toFlag, toSingle } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { noteElement } from "../../engine/origin.js";
import { copyOf, unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Item } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { finfo } from "../dtypes/limits.js";
import { op } from "../elementwise/op.js";
import { toTarget } from "../elementwise/output.js";
import { assignValue, getItem, takeUnchecked } from "../indexing/access.js";
import { numbersOf, sliceOf, takenAlong, toVector } from "../indexing/along.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { scanned } from "../reduction/cumulative.js";
import { count_nonzero, sum } from "../reduction/totals.js";
import { searched, sortedPositions, sortedValues } from "../sorting/lines.js";
import { distinct } from "../sorting/unique.js";
import { below, oneBelow } from "./integers.js";
import type { Size } from "./parameters.js";
import { PROBABILITY, sampleShape, toParameter } from "./parameters.js";
import type { Source } from "./source.js";
import type { Stream } from "./stream.js";
import { drawing } from "./stream.js";

type AxisArgument = NumberLike | { axis?: NumberLike };
/** A count stands for the whole numbers below it. */
type Population<T> = T extends number | bigint ? "int64" : DTypeOf<T>;

export interface ChoiceOptions {
  size?: Size;
  /** False picks no item twice. */
  replace?: Flag;
  /** The probability of each item; equal by default. */
  p?: ArrayLike | null;
  axis?: NumberLike;
  /** The order is random either way. */
  shuffle?: Flag;
}

const bitsOf = (source: Source): NDArray => source.bits();
const uniformOf = (source: Source): NDArray => source.uniform();
const orderOf = taped((keys: NDArray) => sortedPositions(keys, 0));
const positionsBelow = (source: Source, count: number): NDArray =>
  toArray(below(source, toArray(count, uint64)), int64);

const weightedPositions = taped((chances: NDArray, samples: NDArray) => {
  const running = scanned(chances, "add", 0, float64);
  return searched(running.div(sliceOf(running, 0, -1)), samples, true);
});

function randomOrder(stream: Stream, count: number): NDArray {
  return orderOf(stream.ahead.vector(bitsOf, count));
}

function shuffled(stream: Stream, array: NDArray, along: unknown): NDArray {
  const axis = toAxis(along ?? 0, array.ndim);
  return takenAlong(array, randomOrder(stream, array.layout.shape[axis]), axis);
}

function anyOf(stream: Stream, count: number, population: number): NDArray {
  return stream.ahead.vector(positionsBelow, count, population);
}

/**
 * A few out of many are the first distinct ones of a longer sample, which spares ordering them all.
 */
/** The usual choice in a loop: one element of a vector or a list of numbers. */
function oneOf(stream: Stream, items: unknown): unknown {
  const isList = Array.isArray(items) && items.every((item) => typeof item === "number");
  if (!isList && !(items instanceof NDArray && items.ndim === 1 && !items.isFreed)) {
    return undefined;
  }
  const { length } = items as unknown[];
  const at = length > 0 ? oneBelow(stream, length) : undefined;
  if (at === undefined || !isList) {
    return at === undefined ? undefined : getItem(items as NDArray, [at]);
  }
  noteElement("f");
  return items[at];
}

function distinctOf(stream: Stream, count: number, population: number): NDArray {
  if (8 * count > population) {
    return sliceOf(randomOrder(stream, population), 0, 0, count);
  }
  for (;;) {
    const sample = anyOf(stream, 2 * count, population);
    const firsts = distinct(sample, { index: true, mergesNan: false })[1];
    if (firsts.size >= count) {
      return takeUnchecked(sample, sliceOf(sortedValues(firsts, 0), 0, 0, count));
    }
  }
}

function weightedOf(
  stream: Stream,
  count: number,
  population: number,
  p: unknown,
  replaces: boolean,
): NDArray {
  const given = toVector(p, "p");
  const chances = toParameter("choice", "p", given, PROBABILITY);
  const total = Number(sum(chances));
  if (
    chances.size !== population ||
    Math.abs(total - 1) > Math.sqrt(finfo(inexactOf(given.dtype)).eps)
  ) {
    throw new ValueError(
      `p must be ${population} probabilities that add up to 1, not ${chances.size} that add up to ${total}`,
    );
  }
  if (replaces) {
    return weightedPositions(chances, stream.ahead.vector(uniformOf, count));
  }
  if (Number(count_nonzero(chances)) < count) {
    throw new ValueError(`p has fewer than ${count} entries that are not zero`);
  }
  // The items that come first in a race of exponential times.
  return sliceOf(
    sortedPositions(op.log(stream.take([population]).exponential()).sub(op.log(chances)), 0),
    0,
    0,
    count,
  );
}

/**
 * Picks items along an axis, the first by default, or whole numbers below a count.
 *
 * @example
 * np.random.choice([10, 20, 30], 5, { p: [0.5, 0.25, 0.25] })
 */
export const choice: <T extends ArrayLike>(
  a: T,
  ...rest: Rest<
    [size: Size, replace: Flag, p: ArrayLike | null, axis: NumberLike, shuffle: Flag],
    ChoiceOptions
  >
) => Item<Population<T>> = drawing((stream, rest) => {
  const one = rest.length === 1 ? oneOf(stream, rest[0]) : undefined;
  if (one !== undefined) {
    return one;
  }
  const given = bind("choice", rest, ["a", "size", "replace", "p", "axis", "shuffle"]);
  const items = isScalar(toSingle(given.a)) ? null : toArray(given.a);
  const axis = toAxis(given.axis ?? 0, items?.ndim ?? 1);
  const population = items?.layout.shape[axis] ?? toCount(given.a, "the count to choose from");
  const shape = sampleShape(given.size, []);
  const count = sizeOf(shape);
  const replaces = toFlag(given.replace, "replace", true);
  if (count > population && (!replaces || population === 0)) {
    throw new ValueError(
      `choice() cannot pick ${count} out of ${population}${replaces ? "" : " without replacement"}`,
    );
  }
  const picked = isNone(given.p)
    ? (replaces ? anyOf : distinctOf)(stream, count, population)
    : weightedOf(stream, count, population, given.p, replaces);
  const positions = reshapeTo(picked, shape);
  const result = items === null ? copyOf(positions) : takenAlong(items, positions, axis);
  return isNone(given.size) ? unwrap(result) : result;
});

/**
 * A copy in random order along an axis, the first by default, or the whole numbers below a count.
 *
 * @example
 * np.random.permutation(5)
 */
export const permutation: <T extends ArrayLike>(
  x: T,
  axis?: AxisArgument,
) => NDArray<Population<T>> = drawing((stream, rest) => {
  const { x, axis } = bind("permutation", rest, ["x", "axis"]);
  return isScalar(toSingle(x))
    ? randomOrder(stream, toCount(x, "the count to permute"))
    : shuffled(stream, toArray(x), axis);
});

/**
 * Puts an array, along an axis, or a list in random order in place.
 *
 * @example
 * np.random.shuffle(np.arange(5))
 */
export const shuffle: (x: NDArray | unknown[], axis?: AxisArgument) => void = drawing(
  (stream, rest) => {
    const { x, axis } = bind("shuffle", rest, ["x", "axis"]);
    if (Array.isArray(x)) {
      toAxis(axis ?? 0, 1);
      const items = [...x];
      numbersOf(randomOrder(stream, x.length)).forEach((from, to) => {
        x[to] = items[from];
      });
    } else {
      const target = toTarget("shuffle", x);
      assignValue(target, shuffled(stream, target, axis));
    }
  },
);
