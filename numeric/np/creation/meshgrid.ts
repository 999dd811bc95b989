import { distributed } from "../../backends/ranks/arrays.js";
import type { Distributed } from "../../backends/ranks/distributions.js";
import { bind, type Flag, splitOptions, toChoice, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf } from "../../engine/types.js";
import { broadcastTo, reshapeTo } from "../manipulation/reshape.js";
import { toArray } from "./convert.js";

export interface MeshOptions extends Distributed {
  /** "xy" (the default) runs the first vector along the columns, "ij" along the rows. */
  indexing?: "xy" | "ij";
  /** True leaves the other axes at length 1, to be broadcast. */
  sparse?: Flag;
  /** False gives read-only views. */
  copy?: Flag;
}

type Grids<T extends ArrayLike[]> = { [Position in keyof T]: NDArray<DTypeOf<T[Position]>> };

/**
 * Coordinate grids from coordinate vectors.
 * @example const [x, y] = np.meshgrid(np.arange(3), np.arange(2))
 */
export function meshgrid<T extends ArrayLike[]>(...vectors: T): Grids<T>;
export function meshgrid<T extends ArrayLike[]>(...vectors: [...T, MeshOptions]): Grids<T>;
export function meshgrid(...given: unknown[]): NDArray[] {
  const [operands, rest] = splitOptions(given);
  const options = bind("meshgrid", rest, [], ["indexing", "sparse", "copy", "distribution"]);
  const swapped =
    toChoice(options.indexing, "indexing", ["xy", "ij"], "xy") === "xy" && operands.length > 1;
  const axisOf = (position: number): number => (swapped && position < 2 ? 1 - position : position);
  const vectors = operands.map((vector) => toArray(vector));
  const shape = vectors.map((_, axis) => vectors[axisOf(axis)].size);
  return vectors.map((vector, position) => {
    const line = reshapeTo(
      vector,
      shape.map((extent, axis) => (axis === axisOf(position) ? extent : 1)),
    );
    const grid = toFlag(options.sparse, "sparse", false) ? line : broadcastTo(line, shape);
    return distributed(
      toFlag(options.copy, "copy", true) ? copyOf(grid) : grid,
      options.distribution,
    );
  });
}
