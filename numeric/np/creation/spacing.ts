/** Values spaced evenly between two ends, computed with the same roundings as NumPy's. */

import { distributed } from "../../backends/ranks/arrays.js";
import type { Distributed } from "../../backends/ranks/distributions.js";
import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { float64, inexactOf, isInteger, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, type No, toAxis, toCount, toFlag, type Yes } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { copyOf, unwrap } from "../../engine/transfer.js";
import type {
  ArrayLike,
  Common,
  Elementwise,
  Inexact,
  Joint,
  Or,
  Promote,
} from "../../engine/types.js";
import { counting, isAny, op } from "../elementwise/op.js";
import { classify, shapeOf } from "../elementwise/operands.js";
import { either } from "../elementwise/selection.js";
import { laidAlong } from "../indexing/along.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";
import { toArray } from "./convert.js";

export interface SpacingOptions<D extends DTypeSpelling> extends Distributed {
  /** How many values; 50 by default. */
  num?: NumberLike;
  /** False leaves out `stop`. */
  endpoint?: Flag;
  dtype?: DTypeLike<D> | null;
  /** Where the new axis goes, if the ends are arrays. */
  axis?: NumberLike;
}

type Spaced<D extends DTypeSpelling, A, B> = NDArray<Or<D, Inexact<Common<A, B>>>>;

/** The samples along a new first axis, and their step. */
function spaced(
  start: unknown,
  stop: unknown,
  given: { num?: unknown; endpoint?: unknown },
): [NDArray, NDArray] {
  const count = toCount(given.num ?? 50, "num");
  const isClosed = toFlag(given.endpoint, "endpoint", true);
  const intervals = isClosed ? count - 1 : count;
  const { values, types } = classify([start, stop], false);
  const dtype = inexactOf(promote(types));
  const [from, to] = values.map((value) => toArray(value, dtype));
  const span = op.subtract(to, from);
  const step = intervals > 0 ? op.divide(span, intervals) : toArray(Number.NaN);
  const turns = span.ndim === 0 ? counting(count) : laidAlong(counting(count), 0, span.ndim + 1);
  const positions = toArray(turns, dtype);
  const scaled =
    intervals <= 0
      ? op.multiply(positions, span)
      : isAny(op.equal(step, 0))
        ? op.multiply(op.divide(positions, intervals), span)
        : op.multiply(positions, step);
  const samples = op.add(scaled, from);
  return [isClosed && count > 1 ? either(op.equal(turns, count - 1), to, samples) : samples, step];
}

function placed(
  samples: NDArray,
  given: { axis?: unknown; dtype?: unknown; distribution?: unknown },
): NDArray {
  const converted = toArray(samples, optionalDType(given.dtype, null));
  const axis = toAxis(given.axis ?? 0, samples.ndim);
  return distributed(
    axis === 0 ? converted : copyOf(moveaxis(converted, 0, axis)),
    given.distribution,
  );
}

/**
 * `num` evenly spaced values from `start` to `stop`. With `retstep`, their step as well.
 * @example np.linspace(0, 1, 5)
 */
export function linspace<A extends ArrayLike, B extends ArrayLike, D extends DTypeSpelling = never>(
  start: A,
  stop: B,
  ...rest: Rest<
    [num: NumberLike, endpoint: Flag, retstep: No, dtype: DTypeLike<D> | null, axis: NumberLike],
    SpacingOptions<D> & { retstep?: No }
  >
): Spaced<D, A, B>;
export function linspace<A extends ArrayLike, B extends ArrayLike, D extends DTypeSpelling = never>(
  start: A,
  stop: B,
  ...rest: Rest<
    [num: NumberLike, endpoint: Flag, retstep: Yes, dtype: DTypeLike<D> | null, axis: NumberLike],
    SpacingOptions<D> & { retstep: Yes }
  >
): [samples: Spaced<D, A, B>, step: Elementwise<Inexact<Common<A, B>>, A, B>];
export function linspace(start: unknown, ...rest: unknown[]): unknown {
  const given = bind(
    "linspace",
    rest,
    ["stop", "num", "endpoint", "retstep", "dtype", "axis"],
    ["distribution"],
  );
  const [values, step] = spaced(start, given.stop, given);
  const samples = placed(
    isInteger(optionalDType(given.dtype, float64)) ? op.floor(values) : values,
    given,
  );
  return toFlag(given.retstep, "retstep", false) ? [samples, unwrap(step)] : samples;
}

/**
 * `base` raised to evenly spaced exponents from `start` to `stop`.
 * @example np.logspace(0, 3, 4) // 1, 10, 100, 1000
 */
export function logspace<A extends ArrayLike, B extends ArrayLike, D extends DTypeSpelling = never>(
  start: A,
  stop: B,
  ...rest: Rest<
    [
      num: NumberLike,
      endpoint: Flag,
      base: ArrayLike,
      dtype: DTypeLike<D> | null,
      axis: NumberLike,
    ],
    SpacingOptions<D> & { base?: ArrayLike }
  >
): Spaced<D, A, B>;
export function logspace(start: unknown, ...rest: unknown[]): NDArray {
  const given = bind(
    "logspace",
    rest,
    ["stop", "num", "endpoint", "base", "dtype", "axis"],
    ["distribution"],
  );
  const [base] = classify([given.base ?? 10], false).values;
  const from =
    base instanceof NDArray ? broadcastTo(toArray(start), shapeOf([toArray(start), base])) : start;
  return placed(op.power(base, spaced(from, given.stop, given)[0]), given);
}

/**
 * `num` values from `start` to `stop`, each a constant multiple of the one before.
 * @example np.geomspace(1, 1000, 4)
 */
export function geomspace<
  A extends ArrayLike,
  B extends ArrayLike,
  D extends DTypeSpelling = never,
>(
  start: A,
  stop: B,
  ...rest: Rest<
    [num: NumberLike, endpoint: Flag, dtype: DTypeLike<D> | null, axis: NumberLike],
    SpacingOptions<D>
  >
): NDArray<Or<D, Promote<Joint<A, B>, "float64">>>;
export function geomspace(start: unknown, ...rest: unknown[]): NDArray {
  const given = bind(
    "geomspace",
    rest,
    ["stop", "num", "endpoint", "dtype", "axis"],
    ["distribution"],
  );
  const ends = [toArray(start), toArray(given.stop)];
  if (ends.some((end) => isAny(op.logical_not(end)))) {
    throw new ValueError("a geometric sequence cannot include zero");
  }
  const dtype = promote([
    ends[0].dtype,
    ends[1].dtype,
    float64,
    optionalDType(given.dtype, float64),
  ]);
  const direction = op.sign(toArray(ends[0], dtype));
  const [from, to] = ends.map((end) => op.divide(toArray(end, dtype), direction));
  let samples = op.power(10, spaced(op.log10(from), op.log10(to), given)[0]);
  const { length, ndim } = samples;
  const turns = ndim === 1 ? counting(length) : laidAlong(counting(length), 0, ndim);
  samples = either(op.equal(turns, 0), from, samples);
  if (length > 1 && toFlag(given.endpoint, "endpoint", true)) {
    samples = either(op.equal(turns, length - 1), to, samples);
  }
  return placed(op.multiply(samples, direction), given);
}
