/**
 * Fourier transforms of arrays with two axes or more. Ranks transform the axes that they hold
 * whole, and trade slabs, all to all, for the one that is cut.
 */

import { complexOf, realOf } from "../../base/dtype.js";
import { replaced } from "../../base/shape.js";
import { isNone } from "../../engine/arguments.js";
import type { Transform } from "../../engine/backend.js";
import type { FourierPlan } from "../../engine/fourier.js";
import { dispose } from "../../engine/lifetime.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayOn, footprintIn, madeByRanks, partitionOf, settled } from "./arrays.js";
import type { ClusterBackend } from "./backend.js";
import { toPartition } from "./distributions.js";
import { Job } from "./job.js";
import { slabsOf } from "./regions.js";

type Kind = Transform["kind"];

function complementOf(axis: number): number {
  return axis === 0 ? 1 : 0;
}

/** Transforms axes other than `cut`, in slabs along that one. */
function inSlabs(
  cluster: ClusterBackend,
  array: NDArray,
  kind: Kind,
  plan: FourierPlan,
  cut: number,
): NDArray {
  const { count } = cluster.allocator;
  const shape = plan.axes.reduce(
    (extents, axis, at) =>
      replaced(
        extents,
        axis,
        kind === "realToComplex" ? Math.floor(plan.lengths[at] / 2) + 1 : plan.lengths[at],
      ),
    array.layout.shape,
  );
  const dtype = kind === "complexToReal" ? realOf(complexOf(array.dtype)) : complexOf(array.dtype);
  const made = arrayOn(cluster, shape, dtype);
  const job = new Job(cluster.allocator);
  const footprint = footprintIn(job, array);
  const { regions } = slabsOf(array.layout.shape, cut, count);
  return madeByRanks("fft", job, made, slabsOf(shape, cut, count), (_, rank) => [
    "fft",
    { input: job.batch.fetch(footprint, regions[rank], rank), kind, plan, into: made[1].id },
  ]);
}

/**
 * `steps` are transforms of distinct axes, in the order in which they must run. The result is in the complementary
 * slab if the cut axis was among them.
 */
export function transformOnRanks(
  cluster: ClusterBackend,
  source: NDArray,
  steps: readonly (readonly [Kind, FourierPlan])[],
  distribution: unknown,
): NDArray {
  const { count } = cluster.allocator;
  const first = partitionOf(source)?.axis ?? 0;
  let [array, cut] = [source, first];
  const apply = (kind: Kind, plan: FourierPlan, chosen: (axis: number) => boolean): void => {
    const axes = plan.axes.filter(chosen);
    if (axes.length > 0) {
      const before = array;
      const lengths = axes.map((axis) => plan.lengths[plan.axes.indexOf(axis)]);
      array = inSlabs(cluster, before, kind, { ...plan, axes, lengths }, cut);
      if (before !== source) {
        dispose(before);
      }
    }
  };
  for (const [kind, plan] of steps) {
    // A lone rank holds every axis whole.
    const across = count === 1 ? -1 : cut;
    apply(kind, plan, (axis) => axis !== across);
    if (plan.axes.includes(across)) {
      cut = complementOf(across);
      apply(kind, plan, (axis) => axis === across);
    }
  }
  const { shape } = array.layout;
  const isCrossed = steps.some(([, { axes }]) => axes.includes(first));
  return settled(
    cluster,
    array,
    isNone(distribution)
      ? slabsOf(shape, isCrossed ? complementOf(first) : first, count)
      : toPartition(distribution, shape, count),
  );
}
