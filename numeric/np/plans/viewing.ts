/** Plans the functions that give views. */

import { allAxes } from "../../base/shape.js";
import { fill, inMemory, packed, produced } from "../../engine/plans/loops.js";
import { copied } from "../../engine/plans/maps.js";
import { decline, type Planner, stored } from "../../engine/plans/planner.js";
import { hasGaps } from "../../engine/plans/reductions.js";
import { type Code, knownInteger } from "../../engine/plans/source.js";
import type { Tensor, Value } from "../../engine/plans/values.js";
import { arranged, transposed, viewOf } from "../../engine/plans/views.js";
import { bound, integerOf, itemsOf, knownAxes, tensorOf } from "./operands.js";

export function flip(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const { shape } = tensor;
  const { axis } = bound(rest, ["axis"]);
  const flipped = axis === undefined ? allAxes(shape.length) : knownAxes(axis, shape.length);
  const starts = shape.map((extent, at) =>
    flipped.includes(at) ? planner.name(`${extent} > 0 ? ${extent} - 1 : 0`) : "0",
  );
  const axes = shape.map((extent, at) => ({
    axis: at,
    extent,
    step: flipped.includes(at) ? "(-1)" : "1",
  }));
  return shape.length > 0 ? viewOf(planner, tensor, starts, axes) : decline();
}

export function transpose(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const rank = tensor.shape.length || decline();
  const { axes } = bound(rest, ["axes"]);
  if (axes === undefined) {
    return transposed(planner, tensor);
  }
  const order = knownAxes(axes, rank);
  return order.length === rank ? arranged(planner, inMemory(planner, tensor), order) : decline();
}

/** A tensor with gaps may need a copy, or have strides that decide the order of a later sum. That is left to the library. */
function under(planner: Planner, tensor: Tensor, shape: readonly Code[]): Tensor {
  const { dtype } = tensor;
  const source = tensor.isView && !tensor.access ? decline() : inMemory(planner, tensor);
  const { block, offset } = source.access;
  planner.require(`!(${hasGaps(planner, source.access, source.shape, dtype)})`);
  const access = { ...packed(planner, block, shape, dtype.itemsize), offset };
  return { ...stored(access, shape, dtype), isView: true };
}

export function reshape(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const size = planner.product(...tensor.shape);
  const wanted = itemsOf(bound(rest, ["shape"]).shape ?? decline()).map((item) =>
    integerOf(planner, item),
  );
  const given = wanted.filter((extent) => knownInteger(extent) !== -1);
  if (wanted.length === 0 || given.length < wanted.length - 1) {
    decline();
  }
  const known = planner.product(...given);
  const shape = wanted.map((extent) =>
    given.includes(extent) ? extent : planner.name(`(${size} / ${known}) | 0`),
  );
  planner.require(
    [...shape.map((extent) => `${extent} > 0`), `${planner.product(...shape)} === ${size}`].join(
      " && ",
    ),
  );
  return under(planner, tensor, shape);
}

function flatSize(planner: Planner, given: readonly Value[]): [Tensor, Code] {
  const tensor = given.length === 1 ? tensorOf(planner, given[0]) : decline();
  return [tensor, planner.product(...tensor.shape)];
}

export function ravel(planner: Planner, given: readonly Value[]): Tensor {
  const [tensor, size] = flatSize(planner, given);
  return under(planner, tensor, [size]);
}

export function flatten(planner: Planner, given: readonly Value[]): Tensor {
  const [tensor, size] = flatSize(planner, given);
  const { shape, dtype } = tensor;
  return produced(planner, [size], dtype, ({ block }) =>
    fill(planner, copied(planner, tensor), packed(planner, block, shape, dtype.itemsize)),
  );
}
