/** Evenly spaced values, computed with the same roundings as NumPy's. */

import { distributed } from "../../backends/ranks/arrays.js";
import type { Distributed } from "../../backends/ranks/distributions.js";
import {
  bool,
  computedAs,
  type DType,
  type DTypeLike,
  type DTypeSpelling,
  float64,
  float128,
  int64,
  isInteger,
  optionalDType,
  realOf,
} from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import {
  convertScalar,
  Literal,
  roundedTo,
  type Scalar,
  takingLiterals,
} from "../../base/scalar.js";
import {
  bind,
  isNone,
  type NumberLike,
  type Rest,
  toNumber,
  toSingle,
} from "../../engine/arguments.js";
import { cast, constant, index, Node } from "../../engine/graph.js";
import { NDArray } from "../../engine/ndarray.js";
import type { Or } from "../../engine/types.js";
import { arrayOf, checkFits } from "../../engine/values.js";

/** Expressions of one dtype over the positions 0 … count - 1. */
class Line {
  readonly #shape: number[];
  readonly #dtype: DType;

  constructor(count: number, dtype: DType) {
    this.#shape = [count];
    this.#dtype = dtype;
    checkFits(this.#shape, bool);
  }

  #positions(): Node {
    return index({ shape: this.#shape, strides: [1], offset: 0 });
  }

  positions(): Node {
    return cast(this.#positions(), this.#dtype);
  }

  apply(operation: string, node: Node, value: Scalar): Node {
    return new Node(operation, this.#dtype, this.#shape, [node, constant(value, this.#dtype)]);
  }

  withValueAt(node: Node, position: number, value: Scalar): Node {
    const isThere = new Node("equal", bool, this.#shape, [
      this.#positions(),
      constant(position, int64),
    ]);
    return new Node("where", this.#dtype, this.#shape, [
      isThere,
      constant(value, this.#dtype),
      node,
    ]);
  }
}

/** The bound as an integer, unless it is known to be a float or is not whole. */
function asWhole(bound: unknown): bigint | null {
  const isFloat =
    bound instanceof Literal
      ? bound.kind !== "int"
      : bound instanceof NDArray && !isInteger(bound.dtype);
  const value = isFloat ? null : toSingle(bound);
  return typeof value === "bigint" || Number.isSafeInteger(value) ? BigInt(value as number) : null;
}

/** A float from further back may be a size, as `n = N / 2` is in `arange(n)`. */
function asSize(count: unknown): unknown {
  return count instanceof Literal && count.kind === "named float" ? count.value : count;
}

function countWhole(start: bigint, stop: bigint, step: bigint): number {
  return Math.max(0, Number((stop - start + step - (step > 0 ? 1n : -1n)) / step));
}

function countSteps(start: number, stop: number, step: number): number {
  const steps = (stop - start) / step;
  if (!Number.isFinite(steps)) {
    throw new ValueError(`arange() cannot count from ${start} to ${stop} in steps of ${step}`);
  }
  const underflowed = Object.is(steps, 0) && stop !== start;
  return underflowed ? 1 : Math.max(0, Math.ceil(steps));
}

/** NumPy converts the first two values to the dtype, and continues with their difference. */
function progression(count: number, first: Scalar, second: Scalar, dtype: DType): NDArray {
  if (dtype === bool && count > 2) {
    throw new TypeError(`arange() gives at most 2 bools, not ${count}`);
  }
  const working = isInteger(dtype) || dtype === bool ? int64 : computedAs(realOf(dtype));
  const line = new Line(count, working);
  const head = [first, second].map((value, at) =>
    at < count ? convertScalar(value, working === int64 ? dtype : working) : 0,
  );
  if (working === int64) {
    const [start, next] = head.map((value) => BigInt(value as bigint | number | boolean));
    const scaled = line.apply("multiply", line.positions(), BigInt.asIntN(64, next - start));
    return arrayOf(cast(line.apply("add", scaled, BigInt.asIntN(64, start)), dtype));
  }
  if (dtype === float128 && typeof first === "bigint" && typeof second === "bigint") {
    const scaled = line.apply("multiply", line.positions(), second - first);
    return arrayOf(line.apply("add", scaled, first));
  }
  const [start, next] = head.map((value) => roundedTo(Number(value), realOf(dtype)));
  const values = line.apply("add", line.apply("multiply", line.positions(), next - start), start);
  const isExact = start + (next - start) === next && working === float64;
  return arrayOf(cast(isExact ? values : line.withValueAt(values, 1, next), dtype));
}

interface RangeOptions<D extends DTypeSpelling> extends Distributed {
  start?: NumberLike;
  stop?: NumberLike | null;
  step?: NumberLike | null;
  dtype?: DTypeLike<D> | null;
}

/**
 * Values from `start` (0 if left out) up to but not including `stop`. Whole arguments give int64.
 * @example np.arange(2, 10, 3)
 */
export function arange<D extends DTypeSpelling = never>(
  start: NumberLike | (RangeOptions<D> & { stop: NumberLike }),
  ...rest: Rest<
    [stop: NumberLike | null, step: NumberLike | null, dtype: DTypeLike<D> | null],
    RangeOptions<D>
  >
): NDArray<Or<D, "int64" | "float64">>;
export function arange(...rest: unknown[]): NDArray {
  const given = bind("arange", rest, ["start", "stop", "step", "dtype"], ["distribution"]);
  const [from, to] = isNone(given.stop) ? [null, given.start] : [given.start, given.stop];
  if (isNone(to)) {
    throw new TypeError("arange() missing 1 required argument: 'stop'");
  }
  const ends = [from ?? 0, isNone(from) && isNone(given.step) ? asSize(to) : to];
  const bounds = [...ends, given.step ?? 1];
  const [start, stop, step] = bounds.map((bound) => toNumber(bound, "each bound of arange()"));
  if (step === 0) {
    throw new ValueError("arange() needs a step that is not zero");
  }
  const [first, last, stride] = bounds.map(asWhole);
  if (first !== null && last !== null && stride !== null) {
    const dtype = optionalDType(given.dtype, int64);
    return distributed(
      progression(countWhole(first, last, stride), first, first + stride, dtype),
      given.distribution,
    );
  }
  const dtype = optionalDType(given.dtype, float64);
  return distributed(
    progression(countSteps(start, stop, step), start, start + step, dtype),
    given.distribution,
  );
}
takingLiterals(arange);
