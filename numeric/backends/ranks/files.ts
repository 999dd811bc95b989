/** Reads and writes the data of a `.npy` file, each rank its own stretch. The ranks must see the same file system. */

import { resolve } from "node:path";
import type { DType } from "../../base/dtype.js";
import { packedLayout, permuted } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayOn, footprintIn, madeByRanks, settled } from "./arrays.js";
import { type ClusterBackend, runningCluster } from "./backend.js";
import { toPartition } from "./distributions.js";
import { Job } from "./job.js";
import { extentsOf, layoutOver, slabsOf, volumeOf } from "./regions.js";

export interface StoredArray {
  /** Where the elements begin in the file. */
  readonly start: number;
  readonly shape: Shape;
  readonly dtype: DType;
  readonly isBigEndian: boolean;
  readonly isFortran: boolean;
}

export function loadOnRanks(
  path: string,
  { start, shape, dtype, isBigEndian, isFortran }: StoredArray,
  distribution: unknown,
): NDArray {
  const cluster = runningCluster();
  const { count } = cluster.allocator;
  const wanted = toPartition(distribution, shape, count);
  const stored = packedLayout(isFortran ? shape.toReversed() : shape, dtype.itemsize, start);
  const made = arrayOn(cluster, stored.shape, dtype);
  const array = madeByRanks(
    "load",
    new Job(cluster.allocator),
    made,
    slabsOf(stored.shape, 0, count),
    (region) => [
      "load",
      {
        path: resolve(path),
        start: layoutOver(stored, region).offset,
        shape: extentsOf(region),
        dtype: dtype.name,
        isBigEndian,
        into: made[1].id,
      },
    ],
  );
  return settled(
    cluster,
    isFortran ? array.viewAs(permuted(array.layout, allAxes(shape.length).reverse())) : array,
    wanted,
  );
}

/** Writes the elements in row-major order into a file that exists. The array has an axis, and is not empty. */
export function saveOnRanks(
  cluster: ClusterBackend,
  array: NDArray,
  path: string,
  start: number,
): void {
  const job = new Job(cluster.allocator);
  const footprint = footprintIn(job, array);
  const stored = packedLayout(array.layout.shape, array.itemsize, start);
  slabsOf(stored.shape, 0, cluster.allocator.count).regions.forEach((region, rank) => {
    if (volumeOf(region) > 0) {
      job.batch.call(rank, "save", {
        path: resolve(path),
        start: layoutOver(stored, region).offset,
        view: job.batch.fetch(footprint, region, rank),
      });
    }
  });
  job.finish({ kind: "copy", name: "save", bytes: array.nbytes });
}
