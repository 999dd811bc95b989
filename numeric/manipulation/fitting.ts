/** Brings an array to another size. */

import type { DType } from "../core/dtype.js";
import { cast } from "../core/graph.js";
import type { NDArray } from "../core/ndarray.js";
import { type Shape, sameShape } from "../core/shape.js";
import { copyOf } from "../core/transfer.js";
import { nodeOf } from "../core/values.js";
import { assign } from "../core/write.js";
import { filled } from "../creation/filled.js";

/** `array` in `dtype`, cut or padded with zeros to `shape`. It may be `array` or a view of it. */
export function fitted(array: NDArray, shape: Shape, dtype: DType): NDArray {
  const { strides, offset } = array.layout;
  const common = shape.map((extent, axis) => Math.min(extent, array.layout.shape[axis]));
  const cut = sameShape(common, array.layout.shape)
    ? array
    : array.viewAs({ shape: common, strides, offset });
  if (sameShape(common, shape)) {
    return cut.dtype === dtype ? cut : copyOf(cut, dtype);
  }
  const padded = filled(shape, 0, dtype);
  assign(padded.viewAs({ ...padded.layout, shape: common }), cast(nodeOf(cut), dtype));
  return padded;
}
