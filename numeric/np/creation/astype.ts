import { type DTypeLike, type DTypeSpelling, type Spelt, toDType } from "../../base/dtype.js";
import { CASTINGS, type Casting, checkCast } from "../../base/promotion.js";
import { bind, type Flag, type Rest, toChoice, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "./convert.js";
import { inOrder, type Order } from "./order.js";

export interface CastOptions {
  /** Which conversions to allow. By default, any. */
  casting?: Casting;
  /** False returns the array itself when it already has the dtype. */
  copy?: Flag;
  order?: Order;
}

export type CastRest = Rest<[order: Order, casting: Casting], CastOptions>;

/**
 * A copy converted to another dtype. Floats become integers by dropping the fraction.
 * @example np.astype([1.5, 2.5], "int32")
 */
export function astype<D extends DTypeSpelling>(
  x: ArrayLike,
  dtype: DTypeLike<D>,
  ...rest: CastRest
): NDArray<Spelt<D>>;
export function astype(a: unknown, ...rest: unknown[]): NDArray {
  const { dtype, casting, copy, order } = bind(
    "astype",
    rest,
    ["dtype", "order", "casting"],
    ["copy"],
  );
  const source = toArray(a);
  const target = toDType(dtype);
  checkCast("array data", source.dtype, target, toChoice(casting, "casting", CASTINGS, "unsafe"));
  const result = toArray(source, target);
  return inOrder(
    result === a && toFlag(copy, "copy", true) ? copyOf(result) : result,
    order,
    source,
  );
}
