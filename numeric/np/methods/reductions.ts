/** Methods that reduce. Each takes the arguments of the `np` function of its name. */

import type { DTypeName, DTypeSpelling } from "../../base/dtype.js";
import type { Accumulated, Inexact, Item, Or, RealOf } from "../../engine/types.js";
import { type CumulativeRest, cumprod, cumsum } from "../reduction/cumulative.js";
import type { TotalRest } from "../reduction/options.js";
import { argmax, argmin, type PositionRest } from "../reduction/positions.js";
import {
  type MeanRest,
  mean,
  type SpreadRest,
  std,
  var as variance,
} from "../reduction/statistics.js";
import {
  all,
  any,
  type ExtremeRest,
  max,
  min,
  prod,
  sum,
  type TruthRest,
} from "../reduction/totals.js";
import { addMethods } from "./install.js";

declare module "../../engine/ndarray.js" {
  interface NDArray<D extends DTypeName> {
    /** The sum over all axes, or those named. */
    sum<E extends DTypeSpelling = never>(...rest: TotalRest<E>): Item<Or<E, Accumulated<D>>>;
    /** The product over all axes, or those named. */
    prod<E extends DTypeSpelling = never>(...rest: TotalRest<E>): Item<Or<E, Accumulated<D>>>;
    /** The largest element, or NaN if there is one. */
    max(...rest: ExtremeRest): Item<D>;
    /** The smallest element, or NaN if there is one. */
    min(...rest: ExtremeRest): Item<D>;
    /** Whether some element is non-zero. */
    any(...rest: TruthRest): Item<"bool">;
    /** Whether every element is non-zero. */
    all(...rest: TruthRest): Item<"bool">;
    /** The arithmetic mean. */
    mean<E extends DTypeSpelling = never>(...rest: MeanRest<E>): Item<Or<E, Inexact<D>>>;
    /** The variance. */
    var<E extends DTypeSpelling = never>(...rest: SpreadRest<E>): Item<Or<E, RealOf<Inexact<D>>>>;
    /** The standard deviation. */
    std<E extends DTypeSpelling = never>(...rest: SpreadRest<E>): Item<Or<E, RealOf<Inexact<D>>>>;
    /** The position of the first largest element. */
    argmax(...rest: PositionRest): Item<"int64">;
    /** The position of the first smallest element. */
    argmin(...rest: PositionRest): Item<"int64">;
    /** Running products along an axis, or over the flattened array. */
    cumprod<E extends DTypeSpelling = never>(
      ...rest: CumulativeRest<E>
    ): NDArray<Or<E, Accumulated<D>>>;
    /** Running sums along an axis, or over the flattened array. */
    cumsum<E extends DTypeSpelling = never>(
      ...rest: CumulativeRest<E>
    ): NDArray<Or<E, Accumulated<D>>>;
  }
}

addMethods({
  sum,
  prod,
  max,
  min,
  any,
  all,
  mean,
  var: variance,
  std,
  argmax,
  argmin,
  cumsum,
  cumprod,
});
