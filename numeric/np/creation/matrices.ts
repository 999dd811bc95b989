/** Diagonal, triangular and Vandermonde matrices. */

import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { bool, float64, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { permuted } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes } from "../../base/shape.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toAxes, toCount, toFlag, toInteger, toShape } from "../../engine/arguments.js";
import { index } from "../../engine/graph.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { OperationName } from "../../engine/operations.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Or, Promote, Same } from "../../engine/types.js";
import { arrayOf, checkFits } from "../../engine/values.js";
import { counting, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { assignValue } from "../indexing/access.js";
import { flattened, flipped, laidAlong, toVector } from "../indexing/along.js";
import { scanned } from "../reduction/cumulative.js";
import { toArray } from "./convert.js";
import { filled } from "./filled.js";

/** Column minus row: which diagonal each place is on. */
export function diagonalNumbers(shape: Shape): NDArray {
  checkFits(shape, bool);
  return arrayOf(index({ shape, strides: [-1, 1], offset: 0 }));
}

/** A view with the diagonal of two axes last, which can be written. */
export function diagonalOf(
  array: NDArray,
  offset = 0,
  first = array.ndim - 2,
  second = array.ndim - 1,
): NDArray {
  const { shape, strides } = array.layout;
  const [row, column] = [Math.max(-offset, 0), Math.max(offset, 0)];
  const length = Math.max(Math.min(shape[first] - row, shape[second] - column), 0);
  const others = permuted(
    array.layout,
    allAxes(array.ndim).filter((axis) => axis !== first && axis !== second),
  );
  return array.viewAs({
    shape: [...others.shape, length],
    strides: [...others.strides, strides[first] + strides[second]],
    offset: others.offset + (length === 0 ? 0 : row * strides[first] + column * strides[second]),
  });
}

function readOnly(array: NDArray): NDArray {
  return array.viewAs(array.layout, array.dtype, false);
}

export type Offset = NumberLike | { k?: NumberLike };

export function toOffset(name: string, rest: readonly unknown[]): number {
  return toInteger(bind(name, rest, ["k"]).k ?? 0, "k");
}

export type DiagonalRest = Rest<
  [offset: NumberLike, axis1: NumberLike, axis2: NumberLike],
  { offset?: NumberLike; axis1?: NumberLike; axis2?: NumberLike }
>;

/**
 * A read-only view of the diagonal of two axes, the first two by default. It becomes the last
 * axis.
 * @example np.diagonal([[1, 2], [3, 4]])
 */
export function diagonal<T extends ArrayLike>(a: T, ...rest: DiagonalRest): Same<T>;
export function diagonal(a: unknown, ...rest: unknown[]): NDArray {
  const { offset = 0, axis1 = 0, axis2 = 1 } = bind("diagonal", rest, ["offset", "axis1", "axis2"]);
  const array = toArray(a);
  if (array.ndim < 2) {
    throw new ValueError(`a diagonal needs at least 2 dimensions, not ${array.ndim}`);
  }
  const [first, second] = toAxes([axis1, axis2], array.ndim);
  return readOnly(diagonalOf(array, toInteger(offset, "offset"), first, second));
}

/**
 * A matrix with a vector on its `k`-th diagonal, or that diagonal of a matrix.
 * @example np.diag([1, 2, 3])
 */
export function diag<T extends ArrayLike>(v: T, k?: Offset): Same<T>;
export function diag(v: unknown, ...rest: unknown[]): NDArray {
  const k = toOffset("diag", rest);
  const array = toArray(v);
  if (array.ndim === 2) {
    return readOnly(diagonalOf(array, k));
  }
  if (array.ndim !== 1) {
    throw new ValueError(`diag() takes a vector or a matrix, not ${array.ndim} dimensions`);
  }
  const side = array.size + Math.abs(k);
  const matrix = filled([side, side], 0, array.dtype);
  assignValue(diagonalOf(matrix, k), array);
  return matrix;
}

/**
 * A matrix with the flattened array on its `k`-th diagonal.
 * @example np.diagflat([[1, 2], [3, 4]])
 */
export function diagflat<T extends ArrayLike>(v: T, k?: Offset): Same<T>;
export function diagflat(v: unknown, ...rest: unknown[]): NDArray {
  return diag(flattened(toArray(v)), toOffset("diagflat", rest));
}

/**
 * An `N` × `M` matrix with ones on and below the `k`-th diagonal.
 * @example np.tri(3)
 */
export function tri<D extends DTypeSpelling = never>(
  N: NumberLike,
  ...rest: Rest<
    [M: NumberLike | null, k: NumberLike, dtype: DTypeLike<D> | null],
    { M?: NumberLike | null; k?: NumberLike; dtype?: DTypeLike<D> | null }
  >
): NDArray<Or<D, "float64">>;
export function tri(N: unknown, ...rest: unknown[]): NDArray {
  const { M, k = 0, dtype } = bind("tri", rest, ["M", "k", "dtype"]);
  return toArray(
    op.less_equal(diagonalNumbers(toShape([N, M ?? N])), toInteger(k, "k")),
    optionalDType(dtype, float64),
  );
}

function triangle(name: string, test: OperationName, m: unknown, rest: unknown[]): NDArray {
  const array = toArray(m);
  if (array.ndim === 0) {
    throw new TypeError(`${name}() needs at least one axis`);
  }
  const shape = array.ndim === 1 ? [array.size, array.size] : array.layout.shape.slice(-2);
  return either(op[test](diagonalNumbers(shape), toOffset(name, rest)), array, false);
}

/**
 * A copy with zeros above the `k`-th diagonal of each matrix.
 * @example np.tril(np.ones([3, 3]))
 */
export function tril<T extends ArrayLike>(m: T, k?: Offset): Same<T>;
export function tril(m: unknown, ...rest: unknown[]): NDArray {
  return triangle("tril", "less_equal", m, rest);
}

/**
 * A copy with zeros below the `k`-th diagonal of each matrix.
 * @example np.triu(np.ones([3, 3]), 1)
 */
export function triu<T extends ArrayLike>(m: T, k?: Offset): Same<T>;
export function triu(m: unknown, ...rest: unknown[]): NDArray {
  return triangle("triu", "greater_equal", m, rest);
}

/**
 * A matrix whose columns are `N` powers of a vector, the highest first unless `increasing`.
 * @example np.vander([1, 2, 3])
 */
export function vander<T extends ArrayLike>(
  x: T,
  ...rest: Rest<
    [N: NumberLike | null, increasing: Flag],
    { N?: NumberLike | null; increasing?: Flag }
  >
): NDArray<Promote<DTypeOf<T>, "int64">>;
export function vander(x: unknown, ...rest: unknown[]): NDArray {
  const given = bind("vander", rest, ["N", "increasing"]);
  const vector = toVector(x, "the argument of vander()");
  const factors = either(
    op.equal(counting(toCount(given.N ?? vector.size, "N")), 0),
    toArray(1n),
    laidAlong(vector, 0, 2),
  );
  const powers = scanned(factors, "multiply", 1, factors.dtype);
  return toFlag(given.increasing, "increasing", false) ? powers : copyOf(flipped(powers, 1));
}
