/** Norms of vectors and matrices, and condition numbers. */

import { computedAs, float128, inexactOf, realOf } from "../../base/dtype.js";
import { describe, LinAlgError, ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import { replaced } from "../../base/shape.js";
import type { Axes, Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, toSingle } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Inexact, Item, RealOf } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { planeOf } from "../indexing/along.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";
import { plannedTotal } from "../plans/reductions.js";
import { Reduction } from "../reduction/axes.js";
import { all, any, max, min, sum } from "../reduction/totals.js";
import { dimensionsOf, toMatrices } from "./lapack.js";
import { singularValues } from "./singular.js";
import { identityLike, solved } from "./solving.js";

type MatrixOrder = NumberLike | "fro" | "f" | "nuc";
type Size<A> = Item<RealOf<Inexact<DTypeOf<A>>>>;

function toOrder(given: unknown): unknown {
  const order = toSingle(given);
  return typeof order === "bigint" ? Number(order) : order;
}

/** This and `matrixNorm` keep their axes. */
function vectorNorm(array: NDArray, axis: readonly number[], order: unknown): NDArray {
  if (typeof order !== "number") {
    throw new ValueError(`${describe(order)} is not the order of a vector norm`);
  }
  const values = toArray(array, computedAs(inexactOf(array.dtype)));
  const sizes = order === 2 && values.dtype.kind !== "c" ? values : op.absolute(values);
  const options = { axis, keepdims: true };
  switch (order) {
    case Number.POSITIVE_INFINITY:
      return max(sizes, { ...options, initial: 0 });
    case Number.NEGATIVE_INFINITY:
      return min(sizes, options);
    case 0:
      return sum(op.not_equal(sizes, 0), { ...options, dtype: sizes.dtype });
    case 1:
      return sum(sizes, options);
    case 2:
      return op.sqrt(sum(op.square(sizes), options));
    default: {
      const root = sizes.dtype === float128 ? op.reciprocal(toArray(order, float128)) : 1 / order;
      return op.power(sum(op.power(sizes, order), options), root);
    }
  }
}

function matrixNorm(array: NDArray, [rows, columns]: readonly number[], order: unknown): NDArray {
  const extreme = Number(order) * Number.POSITIVE_INFINITY;
  if (order === "fro" || order === "f") {
    return vectorNorm(array, [rows, columns], 2);
  }
  if (order === 1 || order === -1) {
    return vectorNorm(vectorNorm(array, [rows], 1), [columns], extreme);
  }
  if (order === extreme) {
    return vectorNorm(vectorNorm(array, [columns], 1), [rows], extreme);
  }
  if (order !== 2 && order !== -2 && order !== "nuc") {
    throw new ValueError(`${describe(order)} is not the order of a matrix norm`);
  }
  const values = singularValues("norm", moveaxis(array, [rows, columns], [-2, -1]));
  return reshapeTo(
    vectorNorm(values, [-1], order === "nuc" ? 1 : extreme),
    replaced(replaced(array.layout.shape, rows, 1), columns, 1),
  );
}

function finishNorm(reduction: Reduction, sizes: NDArray): NDArray | Scalar {
  const { array } = reduction;
  return reduction.finish(toArray(sizes, realOf(inexactOf(array.dtype))));
}

/**
 * A vector norm along one axis, or a matrix norm over two. By default, the root of the sum of
 * all squares.
 * @example np.linalg.norm([3, 4])
 */
export function norm<A extends ArrayLike>(
  x: A,
  ...rest: Rest<
    [ord: MatrixOrder | null, axis: Axes, keepdims: Flag],
    { ord?: MatrixOrder | null; axis?: Axes; keepdims?: Flag }
  >
): Size<A>;
export function norm(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const planned = plannedTotal("norm", x, rest);
  if (planned !== undefined) {
    return planned;
  }
  const given = bind("norm", rest, ["ord", "axis", "keepdims"]);
  const reduction = new Reduction("norm", x, given);
  const { array, axes } = reduction;
  if (axes.length !== 1 && axes.length !== 2 && !(isNone(given.ord) && isNone(given.axis))) {
    throw new ValueError(`this norm is over one axis or two, not ${axes.length}`);
  }
  return finishNorm(
    reduction,
    axes.length === 2
      ? matrixNorm(array, axes, toOrder(given.ord) ?? "fro")
      : vectorNorm(array, axes, toOrder(given.ord) ?? 2),
  );
}

/**
 * The `ord`-norm, 2 by default, of all elements or along some axes.
 * @example np.linalg.vector_norm([[3, 4], [6, 8]], { axis: 1 })
 */
export function vector_norm<A extends ArrayLike>(
  x: A,
  options?: { axis?: Axes; keepdims?: Flag; ord?: NumberLike },
): Size<A>;
export function vector_norm(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("vector_norm", rest, [], ["axis", "keepdims", "ord"]);
  const reduction = new Reduction("vector_norm", x, given);
  return finishNorm(
    reduction,
    vectorNorm(reduction.array, reduction.axes, toOrder(given.ord) ?? 2),
  );
}

/**
 * The norm, Frobenius's by default, of each matrix in the last two axes.
 * @example np.linalg.matrix_norm([[1, 2], [3, 4]], { ord: 2 })
 */
export function matrix_norm<A extends ArrayLike>(
  x: A,
  options?: { keepdims?: Flag; ord?: MatrixOrder },
): Size<A>;
export function matrix_norm(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  return norm(toArray(x), {
    ...(bind("matrix_norm", rest, [], ["keepdims", "ord"]) as object),
    axis: [-2, -1],
  });
}

/**
 * The condition number of each matrix in the norm `p`, 2 by default. A singular matrix may give
 * infinity.
 * @example np.linalg.cond([[1, 2], [3, 4]])
 */
export function cond<A extends ArrayLike>(
  x: A,
  p?: MatrixOrder | null | { p?: MatrixOrder | null },
): Size<A>;
export function cond(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const order = toOrder(bind("cond", rest, ["p"]).p) ?? 2;
  const matrices = toMatrices("cond", x, order !== 2 && order !== -2);
  const [batch, m, n] = dimensionsOf(matrices);
  if (m * n === 0) {
    throw new LinAlgError("cond() is not defined for an empty matrix");
  }
  const axes = [batch.length, batch.length + 1];
  let ratio: NDArray;
  if (order === 2 || order === -2) {
    const values = singularValues("cond", matrices);
    const ends = [0, Math.min(m, n) - 1].map((at) => planeOf(values, batch.length, at));
    ratio = op.divide(...(order === 2 ? ends : ends.reverse()));
  } else {
    const inverse = solved("cond", matrices, identityLike(matrices), false);
    const isSingular = op.invert(all(op.isfinite(inverse), axes, { keepdims: true }));
    ratio = reshapeTo(
      either(
        isSingular,
        Number.NaN,
        op.multiply(
          matrixNorm(matrices, axes, order),
          matrixNorm(either(isSingular, 0, inverse), axes, order),
        ),
      ),
      batch,
    );
  }
  return unwrap(
    either(
      op.greater(op.isnan(ratio), any(op.isnan(matrices), axes)),
      Number.POSITIVE_INFINITY,
      ratio,
    ),
  );
}
