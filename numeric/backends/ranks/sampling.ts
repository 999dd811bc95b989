/** Random numbers. Each rank draws its own piece, from the counters that those elements have in one process. */

import type { DType } from "../../base/dtype.js";
import { packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayOn, madeByRanks } from "./arrays.js";
import { runningCluster } from "./backend.js";
import { toPartition } from "./distributions.js";
import { Job } from "./job.js";
import { toPortable } from "./portable.js";
import { layoutOver } from "./regions.js";

export interface Drawing {
  /** The name of the recipe, and the arguments that it is made from. */
  readonly name: string;
  readonly given: unknown;
  readonly shape: Shape;
  readonly dtype: DType;
  /** Takes the stream's key and the first counter, once nothing can be wrong with the arguments. */
  readonly reserve: () => readonly [key: bigint, first: number];
}

export function drawOnRanks(
  { name, given, shape, dtype, reserve }: Drawing,
  distribution: unknown,
): NDArray {
  const cluster = runningCluster();
  const partition = toPartition(distribution, shape, cluster.allocator.count);
  const portable = toPortable(given, `an argument of ${name}()`);
  const made = arrayOn(cluster, shape, dtype);
  const [key, first] = reserve();
  return madeByRanks("random numbers", new Job(cluster.allocator), made, partition, (region) => [
    "draw",
    {
      name,
      given: portable,
      key,
      counters: layoutOver(packedLayout(shape, 1, first), region),
      into: made[1].id,
    },
  ]);
}
