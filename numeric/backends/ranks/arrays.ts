/** Puts arrays on the ranks, and brings them back. */

import { PIECE_BYTES } from "../../base/bytes.js";
import type { DType } from "../../base/dtype.js";
import { isPacked } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { sameShape } from "../../base/shape.js";
import { isNone } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { moveTo } from "../../engine/placement.js";
import { materialize } from "../../engine/scheduler.js";
import { copyOf, writeBytes } from "../../engine/transfer.js";
import { allocateArray, isWhole, nodeOf } from "../../engine/values.js";
import { assign } from "../../engine/write.js";
import { cpuBackend } from "../cpu/backend.js";
import { type ClusterBackend, clusterOf, runningCluster } from "./backend.js";
import type { Call } from "./commands.js";
import type { Distribution } from "./distributions.js";
import { distributionFor, toPartition } from "./distributions.js";
import { Footprint } from "./footprint.js";
import type { Job } from "./job.js";
import type { Partition, Region } from "./regions.js";
import { evenSlabsOf, sameRegion, slabsOf, volumeOf } from "./regions.js";
import type { Store } from "./store.js";

/** A new array and its store, which has no pieces yet. */
export function arrayOn(cluster: ClusterBackend, shape: Shape, dtype: DType): [NDArray, Store] {
  const array = allocateArray(shape, dtype, [], cluster);
  return [array, materialize(array.storage).memory as Store];
}

/** The array's place on the ranks for one job. Call it after allocating, which may move or free memory. */
export function footprintIn(job: Job, array: NDArray, layout = array.layout): Footprint {
  const { memory } = moveTo(materialize(array.storage), array.storage.cluster ?? cpuBackend(), []);
  return job.operand(memory, layout, array.dtype);
}

/** The store that says how a distributed array is divided, even while it is gathered. */
function modelOf(array: NDArray): Store {
  return materialize(array.storage).spread?.model as Store;
}

/** Null for a view that regroups a cut axis. */
export function partitionOf(array: NDArray): Partition | null {
  const { layout, dtype, size } = array;
  const store = modelOf(array);
  if (isWhole(array) && sameShape(store.shape ?? [], layout.shape)) {
    return store.partition;
  }
  return size === 0
    ? slabsOf(layout.shape, 0, store.owner.count)
    : (Footprint.of(store, layout, dtype)?.partition ?? null);
}

/**
 * How an array is divided, or for a view that is not divided into boxes, how a copy would be. Null if it is local or
 * 0-d.
 */
export function distributionOf(array: NDArray): Distribution | null {
  const cluster = clusterOf(array);
  const { shape } = array.layout;
  return cluster === null || shape.length === 0
    ? null
    : distributionFor(partitionOf(array) ?? evenSlabsOf(shape, cluster.allocator.count), shape);
}

export function isDividedAs(array: NDArray, { regions }: Partition): boolean {
  return (
    (array.storage.cluster !== null &&
      partitionOf(array)?.regions.every((region, rank) => sameRegion(region, regions[rank]))) ===
    true
  );
}

/** A copy. If `source` is deferred, each rank computes its own piece. */
export function dividedCopy(
  cluster: ClusterBackend,
  source: NDArray,
  partition: Partition,
): NDArray {
  const { shape } = source.layout;
  const [array, store] = arrayOn(cluster, shape, source.dtype);
  const batch = cluster.allocator.batch();
  batch.allocate(store.divide(shape, source.itemsize, partition));
  cluster.allocator.run(batch);
  assign(array, nodeOf(source));
  return array;
}

/**
 * A new array as it is, or on the ranks if there is a distribution. It should still be deferred, so that it is never
 * whole in one place.
 */
export function distributed(array: NDArray, distribution: unknown): NDArray {
  if (isNone(distribution)) {
    return array;
  }
  const cluster = runningCluster();
  return dividedCopy(
    cluster,
    array,
    toPartition(distribution, array.layout.shape, cluster.allocator.count),
  );
}

/** A result that only its maker holds, divided as `partition` says. */
export function settled(cluster: ClusterBackend, array: NDArray, partition: Partition): NDArray {
  if (!isDividedAs(array, partition) || array.base !== null) {
    return dividedCopy(cluster, array, partition);
  }
  modelOf(array).divide(array.layout.shape, array.itemsize, partition);
  return array;
}

/** A new array whose pieces the ranks make, each by the call that `callFor` gives. */
export function madeByRanks(
  name: string,
  job: Job,
  [array, store]: [NDArray, Store],
  partition: Partition,
  callFor: (region: Region, rank: number) => Call,
): NDArray {
  store.divide(array.layout.shape, array.itemsize, partition);
  partition.regions.forEach((region, rank) => {
    if (volumeOf(region) === 0) {
      job.batch.commands[rank].allocations.push([store.id, 0]);
    } else {
      job.batch.call(rank, ...callFor(region, rank));
    }
  });
  job.finish({ kind: "library", name, elements: array.size, bytes: array.nbytes });
  return array;
}

/** A local copy. */
export function gathered(array: NDArray): NDArray {
  const packed = isPacked(array.layout, array.itemsize) ? array : copyOf(array);
  const result = allocateArray(array.layout.shape, array.dtype);
  const buffer = new ArrayBuffer(Math.min(array.nbytes, PIECE_BYTES));
  for (let done = 0; done < array.nbytes; done += PIECE_BYTES) {
    const bytes = Math.min(array.nbytes - done, PIECE_BYTES);
    const { backend, memory } = materialize(packed.storage);
    backend.read(memory, packed.layout.offset + done, buffer, bytes);
    writeBytes(result, done, new Uint8Array(buffer, 0, bytes));
  }
  return result;
}
