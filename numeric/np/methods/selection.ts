/** Methods that sort and pick. Each takes the arguments of the `np` function of its name. */

import type { DTypeName, DTypeSpelling } from "../../base/dtype.js";
import type { NDArray } from "../../engine/ndarray.js";
import type {
  Accumulated,
  ArrayLike,
  DTypeOf,
  Elementwise,
  Item,
  Or,
  Positions,
} from "../../engine/types.js";
import type { DiagonalRest } from "../creation/matrices.js";
import { diagonal } from "../creation/matrices.js";
import { assignValue } from "../indexing/access.js";
import type { ChooseRest } from "../indexing/choosing.js";
import { choose } from "../indexing/choosing.js";
import { put } from "../indexing/put.js";
import type { CompressRest, Mode, TakeRest } from "../indexing/take.js";
import { compress, take } from "../indexing/take.js";
import type { TraceRest } from "../linalg/vectors.js";
import { trace } from "../linalg/vectors.js";
import type { Parts } from "../manipulation/join.js";
import type { RepeatRest } from "../manipulation/tiling.js";
import { repeat } from "../manipulation/tiling.js";
import type { PartitionRest, SearchRest, SortRest } from "../sorting/sort.js";
import { argpartition, argsort, partition, searchsorted, sort } from "../sorting/sort.js";
import { addMethods } from "./install.js";

declare module "../../engine/ndarray.js" {
  interface NDArray<D extends DTypeName> {
    /** Sorts an axis in place, the last by default. */
    sort(...rest: SortRest): void;
    /** The positions that would sort an axis. */
    argsort(...rest: SortRest): Positions;
    /** Partitions an axis in place around its `kth` element. */
    partition(...rest: PartitionRest): void;
    /** The positions that would partition an axis. */
    argpartition(...rest: PartitionRest): Positions;
    /** Where values would go in this sorted vector. */
    searchsorted<V extends ArrayLike>(v: V, ...rest: SearchRest): Elementwise<"int64", V>;
    /** The elements at some positions of an axis, or of the flattened array. */
    take(indices: ArrayLike, ...rest: TakeRest): Item<D>;
    /** Assigns values at positions of the flattened array. */
    put(indices: ArrayLike, values: ArrayLike, mode?: Mode | { mode?: Mode }): void;
    /** For each element, the value from the choice whose number it holds. */
    choose<T extends Parts>(choices: T, ...rest: ChooseRest): Item<DTypeOf<T>>;
    /** The positions of an axis where a vector of conditions holds. */
    compress(condition: ArrayLike, ...rest: CompressRest): NDArray<D>;
    /** Repeats each element. */
    repeat(...rest: RepeatRest): NDArray<D>;
    /** A read-only view of the diagonal of two axes. */
    diagonal(...rest: DiagonalRest): NDArray<D>;
    /** The sum along the diagonal of two axes. */
    trace<E extends DTypeSpelling = never>(...rest: TraceRest<E>): Item<Or<E, Accumulated<D>>>;
  }
}

function inPlace(name: string, array: NDArray, result: NDArray): void {
  if (result.ndim !== array.ndim) {
    throw new TypeError(`${name}() in place needs an axis; np.${name}() can flatten`);
  }
  assignValue(array, result);
}

addMethods({
  sort: (array, ...rest: SortRest) => inPlace("sort", array, sort(array, ...rest)),
  partition: (array, ...rest: PartitionRest) =>
    inPlace("partition", array, partition(array, ...rest)),
  compress: (array, condition: ArrayLike, ...rest: CompressRest) =>
    compress(condition, array, ...rest),
  argsort,
  argpartition,
  searchsorted,
  take,
  put,
  choose,
  repeat,
  diagonal,
  trace,
});
