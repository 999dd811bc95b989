/** Asynchronous copies, of a stretch of bytes or of a box of rows. */

import type { Triple } from "../../backends/cuda/driver/native.js";
import type { CudaBackend } from "../../backends/cuda/primitives/backend.js";
import { toQueue } from "../../backends/cuda/streams/queue.js";
import { bool, uint8 } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { byteRange, isPacked, rangesMeet } from "../../base/layout.js";
import { allAxes, formatShape, sameShape } from "../../base/shape.js";
import { bind } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { materialize } from "../../engine/scheduler.js";
import { traced } from "../../engine/trace.js";

interface Box {
  readonly extents: Triple;
  /** The pitch and the height of the target, and of the source. */
  readonly sides: readonly [number, number][];
}

function boxOf(target: NDArray, source: NDArray): Box {
  const { shape } = target.layout;
  const both = [target.layout.strides, source.layout.strides];
  const axes = allAxes(shape.length).filter((axis) => shape[axis] > 1);
  let width = target.itemsize;
  while (axes.length > 0 && both.every((strides) => strides[axes[axes.length - 1]] === width)) {
    width *= shape[axes.pop() as number];
  }
  const [row, plane] = axes.toReversed();
  const sides = both.map((strides): [number, number] => [
    strides[row],
    plane === undefined ? shape[row] : strides[plane] / strides[row],
  ]);
  if (
    axes.length > 2 ||
    sides.some(
      ([pitch, height]) => pitch < width || !Number.isInteger(height) || height < shape[row],
    )
  ) {
    throw new ValueError(
      "a copy takes rows in order, in planes that are whole rows apart; assign the array, or pass a .copy() of it",
    );
  }
  return { extents: [width, shape[row], plane === undefined ? 1 : shape[plane]], sides };
}

/** Null if the bytes go as they lie. */
function checkedBox(target: NDArray, source: NDArray): Box | null {
  const isAlike =
    target.dtype === source.dtype && sameShape(target.layout.shape, source.layout.shape);
  const arePacked = [target, source].every(({ layout, itemsize }) => isPacked(layout, itemsize));
  const isRaw =
    target.dtype === source.dtype ||
    (target.dtype !== bool &&
      [target, source].some(({ dtype, storage }) => dtype === uint8 && storage.allocation?.home));
  if (!isAlike && !(arePacked && isRaw && target.nbytes === source.nbytes)) {
    const [from, to] = [source, target].map(
      ({ dtype, layout }) => `${dtype} of shape ${formatShape(layout.shape)}`,
    );
    throw new ValueError(`cannot copy ${from} into ${to}; a copy converts nothing`);
  }
  const [written, read] = [target, source].map(({ layout, itemsize }) =>
    byteRange(layout, itemsize),
  );
  if (target.size > 0 && target.storage === source.storage && rangesMeet(written, read)) {
    throw new ValueError("the source and the target of a copy overlap; assign the array instead");
  }
  return arePacked ? null : boxOf(target, source);
}

export function copyBetween(target: unknown, source: unknown, options: unknown): void {
  if (!(target instanceof NDArray && source instanceof NDArray)) {
    throw new TypeError(
      `a copy is between arrays or buffers, not ${describe(target instanceof NDArray ? source : target)}`,
    );
  }
  const box = checkedBox(target, source);
  const queue = toQueue(bind("copy", [options], [], ["stream"]).stream);
  const [to, from] = queue.place(
    [
      { array: target, isWritten: true },
      { array: source, isWritten: false },
    ],
    true,
  );
  if (target.size === 0) {
    return;
  }
  const { backend, handle } = queue;
  const { context } = backend;
  // Another device's `np` work keeps its order with the copy.
  const peers = [target, source]
    .map(({ storage }) => (materialize(storage).backend as CudaBackend).context)
    .filter((other) => other !== context);
  for (const peer of peers) {
    context.order(handle, peer.stream, peer);
  }
  traced(
    backend,
    () => ({
      kind: "copy",
      name: peers.length > 0 ? "copy between devices" : "copy",
      bytes: target.nbytes,
      stream: handle,
    }),
    () =>
      box === null
        ? context.driver.cuMemcpyAsync(to, from, target.nbytes, handle)
        : context.driver.cuMemcpy3DAsync_v2(
            to,
            ...box.sides[0],
            from,
            ...box.sides[1],
            box.extents,
            handle,
          ),
  );
  for (const peer of peers) {
    peer.order(peer.stream, handle, context);
    peer.noteWork();
  }
}
