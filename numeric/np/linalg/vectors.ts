/** Products of vectors, and of arrays along chosen axes. */

import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { IndexError, ValueError } from "../../base/errors.js";
import { permuted } from "../../base/layout.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes, checkRank, formatShape, sameShape, sizeOf } from "../../base/shape.js";
import type { NumberLike, Rest, ShapeLike } from "../../engine/arguments.js";
import {
  bind,
  isNone,
  toAxes,
  toAxisList,
  toCount,
  toInteger,
  toPlain,
} from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type {
  Accumulated,
  ArrayLike,
  DTypeOf,
  Item,
  Joint,
  Or,
  ScalarOf,
} from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { diagonal } from "../creation/matrices.js";
import type { Value } from "../elementwise/op.js";
import { conjugated, op } from "../elementwise/op.js";
import { deliver } from "../elementwise/output.js";
import { flattened, laidAlong, withoutAxis } from "../indexing/along.js";
import { stack, toParts } from "../manipulation/join.js";
import { withRank } from "../manipulation/ranks.js";
import { expand_dims, reshapeTo, reversedAxes, squeeze } from "../manipulation/reshape.js";
import { moveaxis, transpose } from "../manipulation/transpose.js";
import type { ReduceOptions } from "../reduction/options.js";
import { sum } from "../reduction/totals.js";
import { generalized, type ProductOptions, type VecdotOptions } from "./generalized.js";
import type { ProductOut } from "./products.js";
import { dot, matrixProduct, sumOfProducts } from "./products.js";

type Product = <A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  out?: NDArray | ProductOptions,
) => NDArray<Joint<A, B>>;

/**
 * The sum of products over the flattened arrays, with the first conjugated.
 * @example np.vdot([np.complex(0, 1)], [np.complex(0, 1)]) // 1
 */
export function vdot<A extends ArrayLike, B extends ArrayLike>(a: A, b: B): ScalarOf<Joint<A, B>>;
export function vdot(a: unknown, b: unknown): unknown {
  return dot(flattened(conjugated(toArray(a))), flattened(toArray(b)));
}

/**
 * The dot products of vectors along an axis, the last by default, with the first operand
 * conjugated. The other axes broadcast.
 * @example np.vecdot([[1, 2], [3, 4]], [1, 1])
 */
export function vecdot<A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  out?: NDArray | VecdotOptions,
): Item<Joint<A, B>>;
export function vecdot(x1: unknown, x2: unknown, ...rest: unknown[]): NDArray | Scalar {
  return generalized("vecdot", [toArray(x1), toArray(x2)], rest, [1, 1, 0], (a, b) => {
    const lengths = [a, b].map(({ layout }) => layout.shape.at(-1));
    if (lengths[0] !== lengths[1]) {
      throw new ValueError(`vecdot() got vectors of lengths ${lengths.join(" and ")}`);
    }
    const last = Math.max(a.ndim, b.ndim) - 1;
    return withoutAxis(sumOfProducts(conjugated(a), b, [last], promote([a.dtype, b.dtype])), last);
  });
}

function withVector(
  name: string,
  multiply: (a: NDArray, b: NDArray) => NDArray,
  [left, right]: readonly number[],
): Product {
  return ((x1: unknown, x2: unknown, ...rest: unknown[]) =>
    generalized(name, [toArray(x1), toArray(x2)], rest, [left, right, 1], multiply)) as Product;
}

/**
 * Each matrix of a stack times a vector. The stacks broadcast.
 * @example np.matvec([[1, 2], [3, 4]], [1, 1])
 */
export const matvec: Product = withVector(
  "matvec",
  (a, b) => squeeze(matrixProduct(a, expand_dims(b, -1)), -1),
  [2, 1],
);

/**
 * Each conjugated vector of a stack times a matrix. The stacks broadcast.
 * @example np.vecmat([1, 1], [[1, 2], [3, 4]])
 */
export const vecmat: Product = withVector(
  "vecmat",
  (a, b) => squeeze(matrixProduct(expand_dims(conjugated(a), -2), b), -2),
  [1, 2],
);

/**
 * Every element of one flattened array times every element of another.
 * @example np.outer([1, 2], [1, 10, 100])
 */
export function outer<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  out?: ProductOut,
): NDArray<Joint<A, B>>;
export function outer(a: unknown, b: unknown, ...rest: unknown[]): NDArray | Scalar {
  const products = op.multiply(laidAlong(toArray(a), 0, 2), flattened(toArray(b)));
  return deliver("outer", products, bind("outer", rest, ["out"]).out);
}

export type Contraction = NumberLike | readonly [ShapeLike, ShapeLike];

/**
 * The sum of products over pairs of axes: a list of each array's, or a count of the last of `a`
 * and the first of `b`, 2 by default.
 * @example np.tensordot(np.ones([2, 3, 4]), np.ones([4, 3]), [[1, 2], [1, 0]])
 */
export function tensordot<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<
    [axes: Contraction, out: NDArray | null],
    { axes?: Contraction; out?: NDArray | null }
  >
): NDArray<Joint<A, B>>;
export function tensordot(a: unknown, b: unknown, ...rest: unknown[]): NDArray | Scalar {
  const { axes: given = 2, out } = bind("tensordot", rest, ["axes", "out"]);
  const axes = toPlain(given instanceof NDArray && given.ndim === 2 ? [...given] : given);
  const arrays = [toArray(a), toArray(b)];
  const count = Array.isArray(axes) ? 0 : toCount(axes, "axes");
  checkRank(count);
  const pairs: unknown[] = Array.isArray(axes)
    ? axes
    : [allAxes(count).map((axis) => axis - count), allAxes(count)];
  if (pairs.length !== 2) {
    throw new ValueError("axes must be a count, or a list of each array's axes");
  }
  const [left, right] = arrays.map((array, side) => {
    const summed = toAxes(toAxisList(pairs[side], array.ndim, IndexError), array.ndim);
    const kept = allAxes(array.ndim).filter((axis) => !summed.includes(axis));
    const [inner, outer] = [summed, kept].map((group) => permuted(array.layout, group).shape);
    return {
      inner,
      outer,
      matrix: reshapeTo(transpose(array, [...kept, ...summed]), [sizeOf(outer), sizeOf(inner)]),
    };
  });
  if (!sameShape(left.inner, right.inner)) {
    throw new ValueError(
      `tensordot() cannot pair axes of lengths ${formatShape(left.inner)} with ${formatShape(right.inner)}`,
    );
  }
  const result = reshapeTo(matrixProduct(left.matrix, reversedAxes(right.matrix)), [
    ...left.outer,
    ...right.outer,
  ]);
  return isNone(out) ? result : deliver("tensordot", result, out, "unsafe");
}

/**
 * The sum of products over the last axis of each array. Nothing is conjugated.
 * @example np.inner([1, 2, 3], [0, 1, 0])
 */
export function inner<A extends ArrayLike, B extends ArrayLike>(a: A, b: B): Item<Joint<A, B>>;
export function inner(a: unknown, b: unknown): NDArray | Scalar {
  const [left, right] = [toArray(a), toArray(b)];
  return unwrap(
    left.ndim === 0 || right.ndim === 0
      ? op.multiply(left, right)
      : tensordot(left, right, [-1, -1]),
  );
}

/**
 * The Kronecker product: a copy of `b` for each element of `a`, scaled by it.
 * @example np.kron(np.eye(2), [[1, 2]])
 */
export function kron<A extends ArrayLike, B extends ArrayLike>(a: A, b: B): NDArray<Joint<A, B>>;
export function kron(a: unknown, b: unknown): NDArray | Scalar {
  const arrays = [toArray(a), toArray(b)];
  const [left, right] = arrays.map(
    (array) => withRank(array, Math.max(arrays[0].ndim, arrays[1].ndim)).layout.shape,
  );
  const products = op.multiply(
    reshapeTo(
      arrays[0],
      left.flatMap((extent) => [extent, 1]),
    ),
    reshapeTo(
      arrays[1],
      right.flatMap((extent) => [1, extent]),
    ),
  );
  return unwrap(
    reshapeTo(
      products,
      left.map((extent, axis) => extent * right[axis]),
    ),
  );
}

interface CrossOptions {
  /** The axis of the vectors in both operands and the result. It overrides the other three. */
  axis?: NumberLike | null;
  axisa?: NumberLike;
  axisb?: NumberLike;
  axisc?: NumberLike;
}

/**
 * The cross products of vectors of length 3, along the last axis by default. Length 2 means a
 * third component of zero.
 * @example np.cross([1, 0, 0], [0, 1, 0])
 */
export function cross<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<
    [axisa: NumberLike, axisb: NumberLike, axisc: NumberLike, axis: NumberLike | null],
    CrossOptions
  >
): NDArray<Joint<A, B>>;
export function cross(a: unknown, b: unknown, ...rest: unknown[]): NDArray {
  const given = bind("cross", rest, ["axisa", "axisb", "axisc", "axis"]);
  const [axisA, axisB, axisC] = [given.axisa, given.axisb, given.axisc].map((axis) =>
    toInteger(given.axis ?? axis ?? -1, "an axis"),
  );
  const vectors = [moveaxis(toArray(a), axisA, 0), moveaxis(toArray(b), axisB, 0)];
  if (vectors.some(({ length }) => length !== 2 && length !== 3)) {
    throw new ValueError(
      `cross() needs vectors of length 2 or 3, not ${vectors.map(({ length }) => length).join(" and ")}`,
    );
  }
  const [u, v] = vectors.map((vector) => toParts("cross", vector));
  const term = (i: number, j: number): Value => (u[i] && v[j] ? op.multiply(u[i], v[j]) : false);
  const component = (i: number, j: number): NDArray => op.subtract(term(i, j), term(j, i));
  return u.length + v.length === 4
    ? component(0, 1)
    : stack([component(1, 2), component(2, 0), component(0, 1)], axisC);
}

export type TraceRest<D extends DTypeSpelling> = Rest<
  [
    offset: NumberLike,
    axis1: NumberLike,
    axis2: NumberLike,
    dtype: DTypeLike<D> | null,
    out: NDArray | null,
  ],
  {
    offset?: NumberLike;
    axis1?: NumberLike;
    axis2?: NumberLike;
    dtype?: DTypeLike<D> | null;
    out?: NDArray | null;
  }
>;

/**
 * The sum along the diagonal of two axes, the first two by default.
 * @example np.trace([[1, 2], [3, 4]])
 */
export function trace<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: TraceRest<D>
): Item<Or<D, Accumulated<DTypeOf<T>>>>;
export function trace(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const { dtype, out, ...where } = bind("trace", rest, [
    "offset",
    "axis1",
    "axis2",
    "dtype",
    "out",
  ]);
  return sum(diagonal(toArray(a), where as { offset?: number }), {
    axis: -1,
    dtype,
    out,
  } as ReduceOptions);
}
