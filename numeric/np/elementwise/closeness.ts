/** Tests of values, and of whether two arrays agree. */

import { Complex } from "../../base/complex.js";
import { bool, inexactOf } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import { commonShape, sameShape } from "../../base/shape.js";
import type { Flag, Rest } from "../../engine/arguments.js";
import { bind, toFlag } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, Elementwise } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import type { Value } from "./op.js";
import { isAll, op, weakly } from "./op.js";
import { classify } from "./operands.js";
import { deliver } from "./output.js";
import { imaginaryPart } from "./parts.js";

export interface Tolerances {
  /** Relative to the second operand; 1e-5 by default. */
  rtol?: ArrayLike;
  /** 1e-8 by default. */
  atol?: ArrayLike;
  /** True counts NaN as equal to NaN. */
  equal_nan?: Flag;
}

type ToleranceRest = Rest<[rtol: ArrayLike, atol: ArrayLike, equal_nan: Flag], Tolerances>;

export function closeness(name: string, a: unknown, b: unknown, rest: unknown[]): NDArray {
  const given = bind(name, rest, ["rtol", "atol", "equal_nan"]);
  const [x, second, rtol, atol] = classify(
    [a, b, given.rtol ?? 1e-5, given.atol ?? 1e-8],
    false,
  ).values;
  const y =
    second instanceof NDArray
      ? toArray(second, inexactOf(second.dtype))
      : second instanceof Complex
        ? second
        : Number(second);
  const first =
    x instanceof NDArray && !(y instanceof NDArray) ? toArray(x, inexactOf(x.dtype)) : x;
  const isNear = op.less_equal(
    weakly(op.absolute, weakly(op.subtract, first, y)),
    weakly(op.add, atol, weakly(op.multiply, rtol, weakly(op.absolute, y))),
  );
  const isClose = op.bitwise_or(op.bitwise_and(isNear, op.isfinite(y)), op.equal(first, y));
  return toFlag(given.equal_nan, "equal_nan", false)
    ? op.bitwise_or(isClose, op.bitwise_and(op.isnan(x), op.isnan(y)))
    : isClose;
}

/**
 * Where `|a - b| <= atol + rtol * |b|`.
 * @example np.isclose([1, 2], [1 + 1e-9, 3])
 */
export function isclose<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: ToleranceRest
): Elementwise<"bool", A, B>;
export function isclose(a: unknown, b: unknown, ...rest: unknown[]): NDArray | Scalar {
  return unwrap(closeness("isclose", a, b, rest));
}

/**
 * Whether `isclose` holds everywhere.
 * @example np.allclose([1, 2], [1 + 1e-9, 2])
 */
export function allclose(a: ArrayLike, b: ArrayLike, ...rest: ToleranceRest): boolean {
  return isAll(closeness("allclose", a, b, rest));
}

export function equalOrBothNan(a: Value, b: Value): NDArray {
  return op.bitwise_or(op.equal(a, b), op.bitwise_and(op.isnan(a), op.isnan(b)));
}

/**
 * Whether two arrays have the same shape and equal elements.
 * @example np.array_equal([1, 2], [1, 2])
 */
export function array_equal(
  a1: ArrayLike,
  a2: ArrayLike,
  equal_nan?: Flag | { equal_nan?: Flag },
): boolean {
  const matchesNan = toFlag(
    bind("array_equal", [equal_nan], ["equal_nan"]).equal_nan,
    "equal_nan",
    false,
  );
  const [a, b] = [toArray(a1), toArray(a2)];
  return (
    sameShape(a.layout.shape, b.layout.shape) &&
    isAll(matchesNan ? equalOrBothNan(a, b) : op.equal(a, b))
  );
}

/**
 * Whether two arrays broadcast together and then have equal elements.
 * @example np.array_equiv([1, 2], [[1, 2], [1, 2]])
 */
export function array_equiv(a1: ArrayLike, a2: ArrayLike): boolean {
  const [a, b] = [toArray(a1), toArray(a2)];
  return commonShape([a.layout.shape, b.layout.shape]) !== null && isAll(op.equal(a, b));
}

type Test = <T extends ArrayLike>(
  x: T,
  out?: NDArray | { out?: NDArray | null },
) => Elementwise<"bool", T>;

function infinityTest(name: string, infinity: number): Test {
  return ((x: unknown, ...rest: unknown[]) => {
    const array = toArray(x);
    if (array.dtype.kind === "c") {
      throw new TypeError(`${name}() is ambiguous for ${array.dtype}`);
    }
    return deliver(name, op.equal(array, infinity), bind(name, rest, ["out"]).out);
  }) as Test;
}

/**
 * Where a value is positive infinity.
 * @example np.isposinf([1, Infinity])
 */
export const isposinf: Test = infinityTest("isposinf", Number.POSITIVE_INFINITY);

/**
 * Where a value is negative infinity.
 * @example np.isneginf([1, -Infinity])
 */
export const isneginf: Test = infinityTest("isneginf", Number.NEGATIVE_INFINITY);

/**
 * Where the imaginary part is not zero.
 * @example np.iscomplex([np.complex(1, 0), np.complex(0, 1)])
 */
export function iscomplex<T extends ArrayLike>(x: T): Elementwise<"bool", T>;
export function iscomplex(x: unknown): NDArray | Scalar {
  return unwrap(toArray(imaginaryPart(toArray(x)).copy(), bool));
}

/**
 * Where the imaginary part is zero.
 * @example np.isreal([np.complex(1, 0), np.complex(0, 1)])
 */
export function isreal<T extends ArrayLike>(x: T): Elementwise<"bool", T>;
export function isreal(x: unknown): NDArray | Scalar {
  return unwrap(op.logical_not(imaginaryPart(toArray(x))));
}
