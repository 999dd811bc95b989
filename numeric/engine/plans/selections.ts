/** Reads and writes through masks and arrays of positions. */

import { float64, int64, uint64 } from "../../base/dtype.js";
import type { Fold } from "../backend.js";
import { cast, Node } from "../graph.js";
import type { Window } from "./executor.js";
import { inMemory, inScratch, LoopWriter, produced, windowOf } from "./loops.js";
import { elementOf, filledWith, mapped } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import { everyAxisOf, packedAccess, reduced } from "./reductions.js";
import { writable } from "./results.js";
import type { Code } from "./source.js";
import { type Access, type Masked, plain, type Tensor } from "./values.js";
import { arranged, broadcastTo } from "./views.js";

const vectors = new WeakMap<Masked | Tensor, Tensor>();

/** The selected elements as a vector, or the selected rows. */
export function compacted(planner: Planner, masked: Masked): Tensor {
  const { mask, values } = masked;
  if (!vectors.has(masked)) {
    const isOfRows = mask.shape.length < values.shape.length;
    vectors.set(
      masked,
      isOfRows
        ? gathered(planner, values, [{ positions: positionsOf(planner, mask), axis: 0 }])
        : compact(planner, mask, values),
    );
  }
  return vectors.get(masked) as Tensor;
}

/** The flat positions of the true elements. */
export function positionsOf(planner: Planner, mask: Tensor): Tensor {
  return vectors.get(mask) ?? (vectors.set(mask, compact(planner, mask, null)).get(mask) as Tensor);
}

/** A mask in packed memory, and the number of its true elements. */
export function counted(
  planner: Planner,
  mask: Tensor,
): { flags: Window; length: Code; count: Code } {
  const length = planner.product(...mask.shape);
  planner.require(`${length} < ${planner.loopLimit}`);
  const flags = windowOf(packedAccess(planner, mask));
  const describe = (): Code =>
    `{ kind: "kernel", name: "count", elements: ${length}, bytes: ${length} }`;
  return {
    flags,
    length,
    count: planner.name(planner.recorded(describe, planner.host.count(planner, flags, length))),
  };
}

function compact(planner: Planner, mask: Tensor, values: Tensor | null): Tensor {
  const { host } = planner;
  const dtype = values?.dtype ?? int64;
  const { flags, length, count: found } = counted(planner, mask);
  return produced(planner, [found], dtype, (into) => {
    const windows = [
      flags,
      values && windowOf(packedAccess(planner, values)),
      windowOf(into),
    ] as const;
    const work = host.compact(planner, dtype, windows, [length, found]);
    const sizes = `count: ${length}, found: ${found}, values: ${values && 0}`;
    planner.perform("compact", [`{ dtype: ${planner.capture(dtype)}, ${sizes} }`], work);
  });
}

/** Positions along one axis of a view. The pickers of an index stand on neighbouring axes. */
export interface Picker {
  readonly positions: Tensor;
  readonly axis: number;
}

/** A `place` instruction gives a byte offset, or a hugely negative one for a position that is out of range. */
function offsetsOf(positions: Tensor, length: Code, stride: Code): Tensor {
  const { dtype } = positions;
  if (dtype === uint64 || (dtype.kind !== "i" && dtype.kind !== "u" && dtype !== float64)) {
    decline();
  }
  return {
    kind: "tensor",
    dtype: int64,
    shape: positions.shape,
    cost: positions.cost + 2,
    canFail: positions.canFail,
    node(leaves, reindex) {
      const position = cast(positions.node(leaves, reindex), dtype === float64 ? dtype : int64);
      const bounds = [length, stride].map((code) => leaves.constant([code], int64));
      return new Node("place", int64, [], [position, ...bounds]);
    },
  };
}

function sumOf(planner: Planner, first: Tensor, second: Tensor): Tensor {
  return mapped(planner, [first, second], int64, 1, (nodes) => new Node("add", int64, [], nodes));
}

/** The memory of the picked elements, and their offsets in it. */
function placesOf(planner: Planner, view: Tensor, pickers: readonly Picker[]): [Access, Tensor] {
  const { access, shape } = inMemory(planner, view);
  // An empty result would leave positions unchecked, unless it is they that are missing.
  planner.require(`${planner.product(...shape)} > 0`);
  const terms = pickers.map(({ positions, axis }) =>
    offsetsOf(positions, shape[axis], access.strides[axis]),
  );
  let offsets = terms.reduce((sum, term) => sumOf(planner, sum, term));
  if (pickers.length > 1) {
    planner.require(`${planner.product(...offsets.shape)} > 0`);
  }
  if (pickers.length < shape.length) {
    const first = pickers[0].axis;
    const own = offsets.shape.map((_, axis) => axis);
    const around = <T>(values: readonly T[], middle: readonly T[]): T[] =>
      values.toSpliced(first, pickers.length, ...middle);
    const rest = {
      block: null,
      offset: "0",
      strides: around(
        access.strides,
        own.map(() => "0"),
      ),
    };
    const others: Tensor = {
      kind: "tensor",
      dtype: int64,
      shape: around(shape, offsets.shape),
      cost: 1,
      node: (leaves, reindex) => leaves.load(reindex(rest), int64),
    };
    const spread = arranged(
      planner,
      offsets,
      around<number | null>(
        shape.map(() => null),
        own,
      ),
    );
    offsets = sumOf(planner, others, spread);
  }
  return [access, offsets];
}

export function gathered(planner: Planner, view: Tensor, pickers: readonly Picker[]): Tensor {
  const { dtype } = view;
  // Only the host's loops report an offset that is out of range.
  void planner.host;
  const [from, offsets] = placesOf(planner, view, pickers);
  return {
    kind: "tensor",
    dtype,
    shape: offsets.shape,
    cost: offsets.cost + 4,
    canFail: true,
    node: (leaves, reindex) => leaves.gather(from, offsets.node(leaves, reindex), dtype),
  };
}

/** Writes a tensor of the view's dtype. Where a place is picked twice, the last write wins, unless a combiner takes in each. */
export function scatter(
  planner: Planner,
  view: Tensor,
  pickers: readonly Picker[],
  value: Tensor,
  combiner?: Fold,
): void {
  const into = writable(planner, view);
  const offsets = inScratch(planner, placesOf(planner, view, pickers)[1]);
  const { shape } = offsets;
  const values = broadcastTo(planner, value.isConstant ? value : inScratch(planner, value), shape);
  if (planner.holds(`${planner.product(...shape)} === 0`)) {
    return;
  }
  const lowest = elementOf(
    planner,
    reduced(planner, offsets, "minimum", int64, everyAxisOf(offsets)),
  );
  planner.require(`${into.offset} + ${lowest.parts[0]} >= 0`);
  if (combiner === undefined) {
    const writer = new LoopWriter(planner, shape);
    writer.run(writer.scattering(writer.valueOf(offsets), writer.valueOf(values), into));
    return;
  }
  const start = filledWith(planner, { ...plain("number", into.offset), isWhole: true }, int64);
  const buffers = [sumOf(planner, offsets, start), values]
    .map((tensor) => inScratch(planner, tensor).access)
    .concat(into)
    .map((access) => windowOf(access).memory);
  planner.perform("combineAt", [
    `{ combiner: "${combiner}", dtype: ${planner.capture(view.dtype)}, count: ${planner.product(...shape)}, buffers: [${buffers}] }`,
  ]);
}
