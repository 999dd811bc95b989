/** Views and broadcasting. They compute nothing, and only change where a loop reads. */

import type { DType } from "../../base/dtype.js";
import { allAxes } from "../../base/shape.js";
import { inMemory, settled } from "./loops.js";
import { decline, type Planner, stored } from "./planner.js";
import { type Code, knownInteger } from "./source.js";
import type { Reindexing, Tensor } from "./values.js";

/** Work of this many additions is cheaper to repeat than to store. */
const CHEAP = 2;

function reindexed(tensor: Tensor, shape: readonly Code[], own: Reindexing): Tensor {
  const { access, dtype, cost, canFail } = tensor;
  if (access !== undefined) {
    return stored(own(access), shape, dtype);
  }
  const node: Tensor["node"] = (leaves, outer) => tensor.node(leaves, (each) => outer(own(each)));
  return { kind: "tensor", dtype, shape, node, cost, canFail };
}

/** One axis of a view: `extent` positions that are `step` apart along the old `axis`. A new axis has none. */
export interface Axis {
  readonly axis: number | null;
  readonly extent: Code;
  readonly step: Code;
}

/** `starts` are the view's first position along each old axis. */
export function viewOf(
  planner: Planner,
  tensor: Tensor,
  starts: readonly Code[],
  axes: readonly Axis[],
): Tensor {
  const shape = axes.map(({ extent }) => extent);
  const source = tensor.canFail ? settled(planner, tensor) : tensor;
  const view = reindexed(source, shape, ({ block, offset, strides }) => ({
    block,
    offset: planner.sum(offset, ...starts.map((at, axis) => planner.product(at, strides[axis]))),
    strides: axes.map(({ axis, step }) =>
      axis === null ? "0" : planner.product(strides[axis], step),
    ),
  }));
  return { ...view, isView: true };
}

/** The old axes in a new order, with null for a new one. Those left out are read at position 0. */
export function arranged(
  planner: Planner,
  tensor: Tensor,
  order: readonly (number | null)[],
): Tensor {
  const axes = order.map((axis) => ({
    axis,
    extent: axis === null ? "1" : tensor.shape[axis],
    step: "1",
  }));
  return viewOf(planner, tensor, [], axes);
}

/** The order of a sum follows the strides, so what is transposed must have real ones. */
export function transposed(planner: Planner, tensor: Tensor): Tensor {
  const source = tensor.shape.length < 2 ? tensor : inMemory(planner, tensor);
  return arranged(planner, source, allAxes(tensor.shape.length).reverse());
}

/** The same memory, read from `shift` bytes further on as another dtype. */
export function reinterpreted(
  planner: Planner,
  tensor: Tensor,
  dtype: DType,
  shift: number,
): Tensor {
  const { access, shape } = inMemory(planner, tensor);
  const offset = planner.sum(access.offset, `${shift}`);
  return { ...stored({ ...access, offset }, shape, dtype), isView: true };
}

/** Which of two extents is repeated to meet the other: neither, the first or the second. */
function repeatedOf(planner: Planner, first: Code, second: Code): number {
  if (first === second || first === "1" || second === "1") {
    return first === second ? 0 : first === "1" ? 1 : 2;
  }
  const choice = planner.choose(
    `${first} === ${second} ? 0 : ${first} === 1 ? 1 : ${second} === 1 ? 2 : 3`,
  );
  return choice === 3 ? decline() : choice;
}

/** `isRepeated` has an entry for each of the tensor's own axes. */
function stretched(
  planner: Planner,
  tensor: Tensor,
  shape: readonly Code[],
  isRepeated: readonly boolean[],
): Tensor {
  const extra = shape.length - tensor.shape.length;
  if (extra === 0 && !isRepeated.includes(true)) {
    return tensor;
  }
  const isWasteful = tensor.canFail || (tensor.cost > CHEAP && planner.executor.host !== undefined);
  return reindexed(isWasteful ? settled(planner, tensor) : tensor, shape, (access) => ({
    ...access,
    strides: shape.map((_, axis) =>
      axis < extra || isRepeated[axis - extra] ? "0" : access.strides[axis - extra],
    ),
  }));
}

/** The common shape, and each tensor under it. */
export function broadcast(planner: Planner, tensors: readonly Tensor[]): [Code[], Tensor[]] {
  const rank = Math.max(0, ...tensors.map(({ shape }) => shape.length));
  const shape: Code[] = [];
  const repeats = tensors.map((tensor) => tensor.shape.map(() => false));
  for (let back = rank; back > 0; back--) {
    const present = allAxes(tensors.length).filter((at) => tensors[at].shape.length >= back);
    let extent = tensors[present[0]].shape.at(-back) as Code;
    present.forEach((at, count) => {
      const own = tensors[at].shape.at(-back) as Code;
      const repeated = repeatedOf(planner, extent, own);
      for (const other of repeated === 1 ? present.slice(0, count) : repeated === 2 ? [at] : []) {
        repeats[other][repeats[other].length - back] = true;
      }
      extent = repeated === 1 || (repeated === 0 && knownInteger(own) !== undefined) ? own : extent;
    });
    shape.push(extent);
  }
  return [shape, tensors.map((tensor, at) => stretched(planner, tensor, shape, repeats[at]))];
}

export function broadcastTo(planner: Planner, tensor: Tensor, shape: readonly Code[]): Tensor {
  const extra = shape.length - tensor.shape.length;
  if (extra < 0) {
    decline();
  }
  const isRepeated = tensor.shape.map((own, axis) => {
    const extent = shape[axis + extra];
    if (extent === "1" && own !== "1") {
      planner.require(`${own} === 1`);
      return false;
    }
    const repeated = repeatedOf(planner, extent, own);
    return repeated === 1 ? decline() : repeated === 2;
  });
  return { ...stretched(planner, tensor, shape, isRepeated), shape };
}
