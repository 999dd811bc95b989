/** Plans the functions that move elements about. */

import { bool, float64 } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import { produced, store } from "../../engine/plans/loops.js";
import { converted, filledWith } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import type { Code } from "../../engine/plans/source.js";
import type { Tensor, Value } from "../../engine/plans/values.js";
import { arranged, broadcastTo, viewOf } from "../../engine/plans/views.js";
import { applied } from "./elementwise.js";
import { bound, integerOf, itemsOf, knownAxes, knownAxis, tensorOf } from "./operands.js";

/** `count` positions from `start` along one axis. */
function partOf(planner: Planner, tensor: Tensor, along: number, start: Code, count: Code): Tensor {
  const starts = tensor.shape.map((_, axis) => (axis === along ? start : "0"));
  const axes = tensor.shape.map((extent, axis) => ({
    axis,
    extent: axis === along ? count : extent,
    step: "1",
  }));
  return viewOf(planner, tensor, starts, axes);
}

function joined(planner: Planner, parts: readonly Tensor[], along: number, length?: Code): Tensor {
  const dtype = promote(parts.map((part) => part.dtype));
  const [{ shape: first }] = parts;
  for (const { shape } of parts) {
    if (shape.length !== first.length) {
      decline();
    }
    shape.forEach((extent, axis) => {
      planner.require(
        axis === along || extent === first[axis] ? "true" : `${extent} === ${first[axis]}`,
      );
    });
  }
  const lengths = parts.map(({ shape }) => shape[along]);
  return produced(planner, first.with(along, length ?? planner.sum(...lengths)), dtype, (into) => {
    parts.forEach((part, at) => {
      const offset = planner.product(planner.sum(...lengths.slice(0, at)), into.strides[along]);
      store(planner, converted(planner, part, dtype), { ...into, offset });
    });
  });
}

function partsOf(planner: Planner, list: Value): Tensor[] {
  return list.kind === "list" && list.items.length > 0
    ? list.items.map((item) => tensorOf(planner, item))
    : decline();
}

/** A null axis would flatten the parts, so here it does not stand for a missing one. */
function axisIn(rest: readonly Value[], rank: number): number {
  const { axis } = bound(rest, ["axis"]);
  return axis !== undefined ? knownAxis(axis, rank) : rest.length === 0 && rank > 0 ? 0 : decline();
}

export function concatenate(planner: Planner, [list, ...rest]: readonly Value[]): Tensor {
  const parts = partsOf(planner, list);
  return joined(planner, parts, axisIn(rest, parts[0].shape.length));
}

/** Of a vector, and another or a number. */
export function append(planner: Planner, given: readonly Value[]): Tensor {
  const parts = given.map((value) =>
    value.kind === "plain" && value.type === "number"
      ? broadcastTo(planner, filledWith(planner, value, float64), ["1"])
      : tensorOf(planner, value),
  );
  const isFit = parts.length === 2 && parts.every(({ shape }) => shape.length === 1);
  return isFit ? joined(planner, parts, 0) : decline();
}

export function hstack(planner: Planner, given: readonly Value[]): Tensor {
  const parts = given.length === 1 ? partsOf(planner, given[0]) : decline();
  return joined(planner, parts, Math.min(parts[0].shape.length || decline(), 2) - 1);
}

export function vstack(planner: Planner, given: readonly Value[]): Tensor {
  const parts = (given.length === 1 ? partsOf(planner, given[0]) : decline()).map((part) =>
    (part.shape.length || decline()) === 1 ? arranged(planner, part, [null, 0]) : part,
  );
  return joined(planner, parts, 0);
}

export function stack(planner: Planner, [list, ...rest]: readonly Value[]): Tensor {
  const parts = partsOf(planner, list);
  const along = axisIn(rest, parts[0].shape.length + 1);
  const widened = parts.map((part) =>
    arranged(
      planner,
      part,
      part.shape.map((_, axis): number | null => axis).toSpliced(along, 0, null),
    ),
  );
  return joined(planner, widened, along);
}

export function roll(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const { shift, axis } = bound(rest, ["shift", "axis"]);
  const rank = tensor.shape.length;
  const axes = axis === undefined ? (rank === 1 ? [0] : decline()) : knownAxes(axis, rank);
  const shifts = itemsOf(shift ?? decline());
  return shifts.length === axes.length
    ? axes.reduce((values, along, at) => rolled(planner, values, along, shifts[at]), tensor)
    : decline();
}

function rolled(planner: Planner, tensor: Tensor, along: number, shift: Value): Tensor {
  const length = tensor.shape[along];
  planner.require(`${length} > 0`);
  const head = planner.name(
    `(((${integerOf(planner, shift)} % ${length}) + ${length}) % ${length}) | 0`,
  );
  const cut = planner.difference(length, head);
  const parts = [
    partOf(planner, tensor, along, cut, head),
    partOf(planner, tensor, along, "0", cut),
  ];
  return joined(planner, parts, along, length);
}

export function diff(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const { axis } = bound(rest, [], ["axis"]);
  const rank = tensor.shape.length;
  const along =
    axis !== undefined
      ? knownAxis(axis, rank)
      : rest.length === 0 && rank > 0
        ? rank - 1
        : decline();
  const count = planner.difference(tensor.shape[along], "1");
  planner.require(`${count} > 0`);
  const ends = ["1", "0"].map((start) => partOf(planner, tensor, along, start, count));
  return applied(planner, tensor.dtype === bool ? "not_equal" : "subtract", ends);
}
