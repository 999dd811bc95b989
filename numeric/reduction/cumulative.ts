import { bind, isNone, type Rest, toAxis } from "../core/arguments.js";
import { currentBackend } from "../core/device.js";
import { type DTypeLike, type DTypeName, optionalDType } from "../core/dtype.js";
import type { NDArray } from "../core/ndarray.js";
import type { Scalar } from "../core/scalar.js";
import { sizeOf } from "../core/shape.js";
import { traced, type Work } from "../core/trace.js";
import { packedAs } from "../core/transfer.js";
import type { Accumulated, ArrayLike, DTypeOf, Or } from "../core/types.js";
import { allocateArray, operandsOf } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { deliver } from "../elementwise/output.js";
import { accumulatorOf, type Typed } from "./axes.js";

export type CumulativeRest<D extends DTypeName> = Rest<
  [axis: number | null, dtype: DTypeLike<D> | null, out: NDArray | null],
  Typed<D> & { axis?: number | null; out?: NDArray | null }
>;

/**
 * Running sums along an axis, or over the flattened array.
 * @example np.cumsum([1, 2, 3]) // 1, 3, 6
 */
export function cumsum<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: CumulativeRest<D>
): NDArray<Or<D, Accumulated<DTypeOf<T>>>>;
export function cumsum(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("cumsum", rest, ["axis", "dtype", "out"]);
  const array = toArray(a);
  const shape = isNone(given.axis) || array.ndim === 0 ? [array.size] : array.layout.shape;
  const axis = toAxis(given.axis ?? 0, shape.length);
  const dtype = optionalDType(given.dtype, accumulatorOf(array.dtype));
  const result = allocateArray(shape, dtype);
  const [input, output] = operandsOf(packedAs(array, dtype), result);
  const extents = [sizeOf(shape.slice(0, axis)), shape[axis], sizeOf(shape.slice(axis + 1))];
  const describe = (): Work => ({
    kind: "kernel",
    name: "cumsum",
    elements: result.size,
    bytes: 2 * result.nbytes,
    operations: result.size,
  });
  traced(currentBackend(), describe, () =>
    currentBackend().scan(dtype, extents, input.memory, output.memory),
  );
  return deliver("cumsum", result, given.out, "unsafe");
}
