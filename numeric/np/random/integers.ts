/** Uniform whole numbers and bytes. */

import type { Distributed } from "../../backends/ranks/distributions.js";
import type { DType, DTypeLike } from "../../base/dtype.js";
import {
  bool,
  type DTypeSpelling,
  float64,
  int64,
  isInexact,
  optionalDType,
  uint64,
} from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import { sizeOf } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, type Flag, isNone, toCount, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { noteElement } from "../../engine/origin.js";
import { readBytes } from "../../engine/transfer.js";
import type { ArrayLike, Item, Or } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { iinfo } from "../dtypes/limits.js";
import { isAny, op } from "../elementwise/op.js";
import { shapeOf } from "../elementwise/operands.js";
import { either } from "../elementwise/selection.js";
import { toPositions } from "../indexing/along.js";
import { withRank } from "../manipulation/ranks.js";
import type { Size } from "./parameters.js";
import { sampleShape, shaped } from "./parameters.js";
import { fromRecipe } from "./recipes.js";
import { byRejection } from "./rejection.js";
import type { Source } from "./source.js";
import { drawing, type Stream } from "./stream.js";

export type Integers<Options, More extends unknown[] = []> = <D extends DTypeSpelling = never>(
  low: ArrayLike,
  ...rest: Rest<
    [high: ArrayLike | null, size: Size, dtype: DTypeLike<D>, ...More],
    Options & Distributed & { high?: ArrayLike | null; size?: Size; dtype?: DTypeLike<D> }
  >
) => Item<Or<D, "int64">>;

/** Exactly uniform uint64 numbers below `count`. A count of 0 stands for 2⁶⁴. */
export function below(source: Source, count: NDArray): NDArray {
  return byRejection(source, [withRank(count, 1)], (round, range) => {
    const bits = round.bits();
    return [either(range.eq(0n), bits, bits.mod(range)), bits.lt(range.neg().mod(range))];
  });
}

/** A bound plus a shift of 0 or -1, as int64 or uint64. */
function toBound(name: string, value: unknown, shift: bigint, dtype: DType): NDArray {
  const { min, max } = dtype === bool ? { min: 0, max: 1 } : iinfo(dtype);
  const outside = (): Error =>
    new ValueError(`${name}() has a bound that is out of range for ${dtype}`);
  if (typeof value === "bigint" || Number.isInteger(value)) {
    const bound = BigInt(value as number) + shift;
    if (bound < min || bound > max) {
      throw outside();
    }
    return toArray(bound, bound < 0 ? int64 : uint64);
  }
  const given = toArray(value);
  const bounds = given.dtype === uint64 ? given : toPositions(given, `each bound of ${name}()`);
  if (given.dtype.kind === "f" && dtype.itemsize === 8) {
    // Floats hold `max + 1` but not `max`, and `bounds` cannot hold the largest of them.
    const floats = toArray(given, promote([given.dtype, float64]));
    const [bottom, top] = [Number(min), Number(BigInt(max) + 1n)];
    const [under, over] = shift === 0n ? [op.less, op.greater_equal] : [op.less_equal, op.greater];
    if (isAny(op.bitwise_or(under(floats, bottom), over(floats, top)))) {
      throw outside();
    }
    const wrapped = toArray(either(op.equal(floats, top), bottom, floats), dtype);
    return op.subtract(wrapped, -shift);
  }
  if (
    isAny(
      op.bitwise_or(op.less(bounds, BigInt(min) - shift), op.greater(bounds, BigInt(max) - shift)),
    )
  ) {
    throw outside();
  }
  // A uint64 bound of 0 wraps round, and is -1 again as an int64.
  return toArray(op.subtract(bounds, -shift), dtype === uint64 ? uint64 : int64);
}

/** The bits that `below` tries first. */
const firstBits = (source: Source): NDArray => source.fork().fork().bits();

/** What `below` gives for one sample, unless that needs a second round. */
export function oneBelow(stream: Stream, count: number): number | undefined {
  const bits = stream.ahead.next(firstBits) as bigint | number | undefined;
  if (bits === undefined) {
    return undefined;
  }
  // Only bits below the count can be rejected.
  if (bits < count) {
    stream.skip(-1);
    return undefined;
  }
  noteElement("i");
  return Number(BigInt(bits) % BigInt(count));
}

function oneInteger(stream: Stream, rest: readonly unknown[]): number | undefined {
  const [low, high] = (rest.length === 1 ? [0, rest[0]] : rest) as number[];
  const isFit =
    rest.length <= 2 &&
    Number.isSafeInteger(low) &&
    Number.isSafeInteger(high) &&
    low < high &&
    Number.isSafeInteger(high - low);
  const step = isFit ? oneBelow(stream, high - low) : undefined;
  return step === undefined ? undefined : low + step;
}

function wholeNumbers<Signature>(name: string, extra: string[]): Signature {
  return fromRecipe(
    name,
    (rest) => {
      const given = bind(name, rest, ["low", "high", "size", "dtype", ...extra]);
      const dtype = optionalDType(given.dtype, int64);
      if (isInexact(dtype)) {
        throw new TypeError(`${name}() gives integers or bools, not ${dtype}`);
      }
      const [from, to] = isNone(given.high) ? [0, given.low] : [given.low ?? 0, given.high];
      const first = toBound(name, from, 0n, dtype);
      const last = toBound(name, to, toFlag(given.endpoint, "endpoint", false) ? 0n : -1n, dtype);
      const varying = shapeOf([first, last]);
      const shape = sampleShape(given.size, varying);
      if (sizeOf(shape) > 0 && isAny(op.greater(first, last))) {
        throw new ValueError(`${name}() has no number between low and high`);
      }
      const start = toArray(first, uint64);
      const count = op.add(op.subtract(toArray(last, uint64), start), 1n);
      return {
        shape,
        varying,
        sample: (source) => toArray(op.add(below(source, count), start), dtype),
        finish: (samples) => shaped(samples, shape, given.size),
      };
    },
    oneInteger,
  );
}

/**
 * Whole numbers from `low` up to but not including `high`, or from 0 below a single bound.
 * `endpoint` includes `high`.
 *
 * @example
 * np.random.default_rng(1).integers(1, 6, { size: 5, endpoint: true })
 */
export const integers: Integers<{ endpoint?: Flag }, [endpoint: Flag]> = wholeNumbers("integers", [
  "endpoint",
]);

/**
 * Whole numbers from `low` up to but not including `high`, or from 0 below a single bound.
 *
 * @example
 * np.random.randint(1, 7, 5)
 */
export const randint: Integers<object> = wholeNumbers("randint", []);

/**
 * Random bytes. They are not fit for secrets.
 *
 * @example
 * np.random.bytes(4)
 */
export const bytes: (length: NumberLike) => Uint8Array<ArrayBuffer> = drawing((stream, rest) => {
  const length = toCount(bind("bytes", rest, ["length"]).length, "length");
  return new Uint8Array(readBytes(stream.take([Math.ceil(length / 8)]).bits()), 0, length);
});
