/** Linear systems, inverses and determinants. */

import type { Axes, Rest } from "../core/arguments.js";
import { bind, named, toChoice, toFlag, toInteger, toIntegers } from "../core/arguments.js";
import { int64 } from "../core/dtype.js";
import { ValueError } from "../core/errors.js";
import type { NDArray } from "../core/ndarray.js";
import { promote } from "../core/promotion.js";
import type { Scalar } from "../core/scalar.js";
import { commonShape, formatShape, sizeOf } from "../core/shape.js";
import { copyOf, unwrap } from "../core/transfer.js";
import type { ArrayLike, DTypeOf, Inexact, Item, Named, Promote, RealOf } from "../core/types.js";
import { allocateArray } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { eye } from "../creation/filled.js";
import { diagonalOf, tril, triu } from "../creation/matrices.js";
import { finfo } from "../dtypes/limits.js";
import { counting, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { flattened } from "../indexing/along.js";
import { broadcastTo, expand_dims, reshapeTo, squeeze } from "../manipulation/reshape.js";
import { matrix_transpose, moveaxis } from "../manipulation/transpose.js";
import { any, prod, sum } from "../reduction/totals.js";
import {
  adjoint,
  callLapack,
  checkFinite,
  checkInfo,
  columnMajor,
  dimensionsOf,
  toMatrices,
  toSolvable,
} from "./lapack.js";

export type Solved<A, B = A> = NDArray<Promote<Inexact<DTypeOf<A>>, Inexact<DTypeOf<B>>>>;

function luOf(matrices: NDArray, dtype = matrices.dtype) {
  const factors = columnMajor(matrices, dtype);
  const pivots = allocateArray(factors.layout.shape.slice(0, -1), int64);
  return { factors, pivots, info: callLapack("getrf", factors, { vector: pivots }) };
}

/**
 * Lines up matrices and right-hand sides, which `work` overwrites, column-major, with the
 * solutions.
 */
function forColumns(
  name: string,
  matrices: NDArray,
  given: unknown,
  work: (matrices: NDArray, columns: NDArray, k: number) => void,
): NDArray {
  const b = toSolvable(name, toArray(given));
  const sides = b.ndim === 1 ? expand_dims(b, 1) : b;
  const [[batch, n], [otherBatch, rows, k]] = [dimensionsOf(matrices), dimensionsOf(sides)];
  const common = commonShape([batch, otherBatch]);
  if (rows !== n || common === null) {
    throw new ValueError(
      `${name}(): shapes ${formatShape(matrices.layout.shape)} and ${formatShape(b.layout.shape)} do not fit together`,
    );
  }
  const dtype = promote([matrices.dtype, b.dtype]);
  const columns = columnMajor(broadcastTo(sides, [...common, n, k]), dtype);
  work(broadcastTo(toArray(matrices, dtype), [...common, n, n]), columns, k);
  return b.ndim === 1 ? squeeze(columns, -2) : columnMajor(columns);
}

/** Without `mustSucceed`, a singular matrix gives infinities or NaN. */
export function solved(name: string, matrices: NDArray, b: unknown, mustSucceed = true): NDArray {
  return forColumns(name, matrices, b, (stack, columns, k) => {
    const { factors, pivots, info } = luOf(stack);
    if (mustSucceed) {
      checkInfo(info, "Singular matrix");
    }
    callLapack("getrs", factors, { k, b: columns, vector: pivots });
  });
}

export function identityLike(matrices: NDArray): NDArray {
  return eye(dimensionsOf(matrices)[1], { dtype: matrices.dtype });
}

/**
 * The `x` for which `a @ x = b`. `b` is a vector, or matrices whose columns are each solved for.
 * Stacks broadcast.
 * @example np.linalg.solve([[3, 1], [1, 2]], [9, 8])
 */
export function solve<A extends ArrayLike, B extends ArrayLike>(a: A, b: B): Solved<A, B>;
export function solve(a: unknown, b: unknown): NDArray {
  return solved("solve", toMatrices("solve", a, true), b);
}

/**
 * The inverse of each matrix. To apply one, `solve` is faster and more accurate.
 * @example np.linalg.inv([[1, 2], [3, 4]])
 */
export function inv<A extends ArrayLike>(a: A): Solved<A>;
export function inv(a: unknown): NDArray {
  const matrices = toMatrices("inv", a, true);
  return solved("inv", matrices, identityLike(matrices));
}

function determinantParts(name: string, a: unknown) {
  const { factors, pivots } = luOf(toMatrices(name, a, true));
  const diagonal = diagonalOf(factors);
  const isSwapped = op.not_equal(pivots, counting(dimensionsOf(factors)[1], 1));
  const signed = either(isSwapped, op.negative(diagonal), diagonal);
  const options = { axis: -1, keepdims: true };
  const logarithms = op.log(op.absolute(diagonal));
  return {
    product: prod(signed, options),
    // Adding 0 turns the -0 of a singular matrix into 0.
    sign: op.add(prod(op.sign(signed), options), 0),
    logarithm: sum(logarithms, options),
    reach: sum(op.absolute(logarithms), options),
  };
}

function lastDropped(array: NDArray): NDArray | Scalar {
  return unwrap(squeeze(array, -1));
}

/**
 * The determinant of each matrix.
 * @example np.linalg.det([[1, 2], [3, 4]])
 */
export function det<A extends ArrayLike>(a: A): Item<Inexact<DTypeOf<A>>>;
export function det(a: unknown): NDArray | Scalar {
  const { product, sign, logarithm, reach } = determinantParts("det", a);
  // The plain product is more accurate, where no part of it can leave the range of the dtype.
  return lastDropped(
    either(
      op.less(reach, -Math.log(finfo(product.dtype).tiny)),
      product,
      op.multiply(sign, op.exp(logarithm)),
    ),
  );
}

/**
 * The sign of each determinant and the logarithm of its size, which cannot overflow.
 * @example const { sign, logabsdet } = np.linalg.slogdet([[1, 2], [3, 4]])
 */
export function slogdet<A extends ArrayLike>(
  a: A,
): Named<[Item<Inexact<DTypeOf<A>>>, Item<RealOf<Inexact<DTypeOf<A>>>>], ["sign", "logabsdet"]>;
export function slogdet(a: unknown): unknown[] {
  const { sign, logarithm } = determinantParts("slogdet", a);
  return named({ sign: lastDropped(sign), logabsdet: lastDropped(logarithm) });
}

function substituted(
  name: string,
  matrices: NDArray,
  b: unknown,
  isUpper: boolean,
  isUnit = false,
): NDArray {
  return forColumns(name, matrices, b, (stack, columns, k) => {
    callLapack("trsm", columnMajor(stack), { k, b: columns, isUpper, isUnit });
  });
}

interface Checked {
  /** False skips the check that every value is finite. */
  check_finite?: boolean;
}

function checkIfAsked(name: string, given: { check_finite?: unknown }, ...values: unknown[]): void {
  for (const value of toFlag(given.check_finite, "check_finite", true) ? values : []) {
    checkFinite(name, toArray(value), ValueError);
  }
}

type Transposition = 0 | 1 | 2 | "N" | "T" | "C";

interface TriangularOptions extends Checked {
  /** Solves with the transpose (1 or "T") or the conjugate transpose (2 or "C"). */
  trans?: Transposition;
  /** True uses the lower triangle. */
  lower?: boolean;
  /** True takes the diagonal to be ones. */
  unit_diagonal?: boolean;
  overwrite_b?: boolean;
}

/**
 * Solves `a @ x = b` using only one triangle of `a`, the upper by default, as SciPy does.
 * @example np.linalg.solve_triangular([[2, 0], [1, 1]], [4, 3], { lower: true })
 */
export function solve_triangular<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<[trans: Transposition, lower: boolean, unit_diagonal: boolean], TriangularOptions>
): Solved<A, B>;
export function solve_triangular(a: unknown, b: unknown, ...rest: unknown[]): NDArray {
  const given = bind("solve_triangular", rest, [
    "trans",
    "lower",
    "unit_diagonal",
    "overwrite_b",
    "check_finite",
  ]);
  const matrices = toMatrices("solve_triangular", a, true);
  checkIfAsked("solve_triangular", given, matrices, b);
  const form = toChoice(
    typeof given.trans === "number" ? ("NTC"[given.trans] ?? given.trans) : given.trans,
    "trans",
    ["N", "T", "C"],
    "N",
  );
  const isUnit = toFlag(given.unit_diagonal, "unit_diagonal", false);
  if (!isUnit) {
    checkInfo(
      toArray(any(op.logical_not(diagonalOf(matrices)), -1)),
      "Singular matrix: its diagonal has a zero",
    );
  }
  const isUpper = toFlag(given.lower, "lower", false) !== (form === "N");
  return substituted(
    "solve_triangular",
    form === "N" ? matrices : form === "T" ? matrix_transpose(matrices) : adjoint(matrices),
    b,
    isUpper,
    isUnit,
  );
}

/** The other triangle is left as it was. */
function choleskyOf(matrices: NDArray, isUpper: boolean): NDArray {
  // LAPACK sees the transpose, whose factor in the other triangle is the transpose of ours.
  const factors = copyOf(matrices);
  checkInfo(callLapack("potrf", factors, { isUpper: !isUpper }), "Matrix is not positive definite");
  return factors;
}

/**
 * The lower triangular `L` with `L @ Lᴴ = a`, for positive definite matrices. With `upper`, its
 * conjugate transpose.
 * @example np.linalg.cholesky([[4, 2], [2, 3]])
 */
export function cholesky<A extends ArrayLike>(a: A, options?: { upper?: boolean }): Solved<A>;
export function cholesky(a: unknown, ...rest: unknown[]): NDArray {
  const isUpper = toFlag(bind("cholesky", rest, [], ["upper"]).upper, "upper", false);
  return (isUpper ? triu : tril)(choleskyOf(toMatrices("cholesky", a, true), isUpper));
}

/**
 * A Cholesky factor for `cho_solve`, in the upper triangle unless `lower`. The other triangle
 * means nothing.
 * @example const factor = np.linalg.cho_factor([[4, 2], [2, 3]])
 */
export function cho_factor<A extends ArrayLike>(
  a: A,
  ...rest: Rest<[lower: boolean], Checked & { lower?: boolean; overwrite_a?: boolean }>
): [factor: Solved<A>, lower: boolean];
export function cho_factor(a: unknown, ...rest: unknown[]): [NDArray, boolean] {
  const given = bind("cho_factor", rest, ["lower", "overwrite_a", "check_finite"]);
  const matrices = toMatrices("cho_factor", a, true);
  checkIfAsked("cho_factor", given, matrices);
  const isLower = toFlag(given.lower, "lower", false);
  return [choleskyOf(matrices, !isLower), isLower];
}

/**
 * Solves `a @ x = b` from what `cho_factor` gave for `a`.
 * @example np.linalg.cho_solve(np.linalg.cho_factor([[4, 2], [2, 3]]), [6, 5])
 */
export function cho_solve<A extends ArrayLike, B extends ArrayLike>(
  c_and_lower: readonly [A, boolean],
  b: B,
  options?: Checked & { overwrite_b?: boolean },
): Solved<A, B>;
export function cho_solve(c_and_lower: unknown, b: unknown, ...rest: unknown[]): NDArray {
  if (!Array.isArray(c_and_lower) || typeof c_and_lower[1] !== "boolean") {
    throw new TypeError("cho_solve() takes the pair that cho_factor() gives");
  }
  const factor = toMatrices("cho_solve", c_and_lower[0], true);
  checkIfAsked("cho_solve", bind("cho_solve", rest, ["overwrite_b", "check_finite"]), factor, b);
  const lower = c_and_lower[1] ? factor : adjoint(factor);
  const sides = toArray(b);
  const columns = substituted(
    "cho_solve",
    adjoint(lower),
    substituted("cho_solve", lower, sides.ndim === 1 ? expand_dims(sides, 1) : sides, false),
    true,
  );
  return sides.ndim === 1 ? squeeze(columns, -1) : columns;
}

/**
 * The inverse under `tensordot`, with the first `ind` axes, 2 by default, as the rows.
 * @example np.linalg.tensorinv(np.eye(4).reshape(2, 2, 4))
 */
export function tensorinv<A extends ArrayLike>(a: A, ind?: number | { ind?: number }): Solved<A>;
export function tensorinv(a: unknown, ...rest: unknown[]): NDArray {
  const count = toInteger(bind("tensorinv", rest, ["ind"]).ind ?? 2, "ind");
  if (count < 1) {
    throw new ValueError(`ind must be positive, not ${count}`);
  }
  const array = toArray(a);
  const [rows, columns] = [array.shape.slice(0, count), array.shape.slice(count)];
  return reshapeTo(inv(reshapeTo(array, [sizeOf(rows), sizeOf(columns)])), [...columns, ...rows]);
}

/**
 * The `x` for which `tensordot(a, x, x.ndim) = b`. `axes` are moved to the end of `a` first.
 * @example np.linalg.tensorsolve(np.eye(4).reshape(4, 2, 2), [1, 2, 3, 4])
 */
export function tensorsolve<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  axes?: Axes | { axes?: Axes },
): Solved<A, B>;
export function tensorsolve(a: unknown, b: unknown, ...rest: unknown[]): NDArray {
  const axes = toIntegers(bind("tensorsolve", rest, ["axes"]).axes ?? [], "an axis");
  const [array, sides] = [
    moveaxis(
      toArray(a),
      axes,
      axes.map((_, at) => at - axes.length),
    ),
    toArray(b),
  ];
  const shape = array.shape.slice(sides.ndim);
  return reshapeTo(
    solve(
      reshapeTo(array, [sizeOf(array.shape.slice(0, sides.ndim)), sizeOf(shape)]),
      flattened(sides),
    ),
    shape,
  );
}
