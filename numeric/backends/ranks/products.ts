/** Matrix products. They are cut along whichever axis of the loop moves the fewest bytes. */

import { broadcastStrides, permuted } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayOn, footprintIn, madeByRanks } from "./arrays.js";
import type { ClusterBackend } from "./backend.js";
import { distinctPart } from "./batch.js";
import type { Call, View } from "./commands.js";
import type { Footprint } from "./footprint.js";
import { Job } from "./job.js";
import { combinePartials, partialsFor } from "./launches.js";
import type { Partition } from "./regions.js";
import { slabsOf, volumeOf } from "./regions.js";

/** The bytes that reach ranks from others if they compute these regions. */
function trafficOf(operands: readonly Footprint[], { regions }: Partition): number {
  let bytes = 0;
  for (const operand of operands) {
    regions.forEach((region, rank) => {
      const needed = distinctPart(operand.layout, region);
      bytes +=
        operand.dtype.itemsize *
        operand
          .heldBy(rank, needed)
          .reduce((missing, held) => missing - volumeOf(held), volumeOf(needed));
    });
  }
  return bytes;
}

function without({ layout, ...view }: View, axis: number): View {
  return { ...view, layout: permuted(layout, allAxes(layout.shape.length).toSpliced(axis, 1)) };
}

/** `left` and `right` have one dtype, and no extent is 0. */
export function multiplyOnRanks(
  cluster: ClusterBackend,
  left: NDArray,
  right: NDArray,
  batch: Shape,
): NDArray {
  const { dtype } = left;
  const { count } = cluster.allocator;
  const loop = [...batch, ...left.layout.shape.slice(-2), right.layout.shape[right.ndim - 1]];
  const [rows, depth, columns] = [0, 1, 2].map((at) => batch.length + at);
  const shape = loop.toSpliced(depth, 1);
  const [result, store] = arrayOn(cluster, shape, dtype);
  const job = new Job(cluster.allocator);
  const inLoop = (array: NDArray, unused: number): Footprint => {
    const strides = broadcastStrides(array.layout, loop.toSpliced(unused, 1)).toSpliced(
      unused,
      0,
      0,
    );
    return footprintIn(job, array, { shape: loop, strides, offset: array.layout.offset });
  };
  const [a, b] = [inLoop(left, columns), inLoop(right, rows)];
  const cost = (partition: Partition): number => {
    const idle = partition.regions.filter((region) => volumeOf(region) === 0).length;
    return (
      trafficOf([a, b], partition) +
      (partition.axis === depth ? (count - 1) * result.nbytes : 0) +
      idle * sizeOf(loop) * dtype.itemsize
    );
  };
  const partition = allAxes(loop.length)
    .map((axis) => slabsOf(loop, axis, count))
    .reduce((best, next) => (cost(next) < cost(best) ? next : best));
  const { regions, axis } = partition;
  const callFor = (rank: number, into: number): Call => [
    "matmul",
    {
      a: without(job.batch.fetch(a, regions[rank], rank), columns),
      b: without(job.batch.fetch(b, regions[rank], rank), rows),
      into,
    },
  ];
  if (axis !== depth) {
    return madeByRanks(
      "matmul",
      job,
      [result, store],
      slabsOf(shape, axis === columns ? depth : axis, count),
      (_, rank) => callFor(rank, store.id),
    );
  }
  const contributes = regions.map((region) => volumeOf(region) > 0);
  const partials = partialsFor(job, contributes, result.size, dtype);
  for (const rank of allAxes(count).filter((at) => contributes[at])) {
    job.batch.call(rank, ...callFor(rank, partials.id));
  }
  combinePartials(job, partials, "add", shape, dtype, store);
  job.finish({ kind: "library", name: "matmul", elements: result.size, bytes: result.nbytes });
  return result;
}
