/** The memory of a distributed array: one packed block as far as the engine can tell, of which each rank holds a box. */

import type { Layout } from "../../base/layout.js";
import { packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import type { Partition, Region } from "./regions.js";
import { cutAxes, volumeOf } from "./regions.js";

export class Store {
  /** What the ranks call their pieces of it. */
  readonly id: number;
  readonly owner: { readonly count: number };
  /** It has no shape until it is first written, and is then divided as that work is. */
  shape: Shape | null = null;
  itemsize = 1;
  partition: Partition = { regions: [], axis: 0 };
  /**
   * The shape in bytes, with each axis that is not cut merged into the one before. Views that only regroup uncut axes
   * are then still simple to place.
   */
  dimensions: Shape = [];
  /** Each rank's box in those dimensions. */
  boxes: readonly Region[] = [];

  constructor(id: number, owner: Store["owner"]) {
    this.id = id;
    this.owner = owner;
  }

  divide(shape: Shape, itemsize: number, partition: Partition): this {
    const starts = [...new Set([0, ...cutAxes(partition.regions, shape)])];
    const inner = starts.map((axis, at) =>
      sizeOf([...shape, itemsize].slice(axis + 1, starts[at + 1])),
    );
    const merged = (position: readonly number[]): number[] =>
      starts.map((axis, at) => position[axis] * inner[at]);
    this.dimensions = merged(shape);
    this.boxes = partition.regions.map((region) => ({
      lower: merged(region.lower),
      upper: merged(volumeOf(region) === 0 ? region.lower : region.upper),
    }));
    this.itemsize = itemsize;
    this.partition = partition;
    this.shape = shape;
    return this;
  }

  /** Takes the shape of a loop that writes all of it through `strides`. */
  divideAsLoop({ shape, strides }: Layout, itemsize: number, { regions, axis }: Partition): void {
    const order = allAxes(shape.length).sort(
      (a, b) => strides[b] - strides[a] || shape[b] - shape[a],
    );
    const sorted = (values: readonly number[]): number[] => order.map((at) => values[at]);
    this.divide(sorted(shape), itemsize, {
      regions: regions.map(({ lower, upper }) => ({ lower: sorted(lower), upper: sorted(upper) })),
      axis: order.indexOf(axis),
    });
  }

  /** Layouts of bytes that cover a stretch of it in order, each a box in its dimensions. */
  *stretch(offset: number, bytes: number): Generator<Layout> {
    const { dimensions } = this;
    const { strides } = packedLayout(dimensions, 1);
    for (let start = offset, left = bytes; left > 0; ) {
      const axis = strides.findIndex((stride) => start % stride === 0 && stride <= left);
      const room = dimensions[axis] - ((start / strides[axis]) % dimensions[axis]);
      const count = Math.min(Math.floor(left / strides[axis]), room);
      yield {
        shape: [count, ...dimensions.slice(axis + 1)],
        strides: strides.slice(axis),
        offset: start,
      };
      start += count * strides[axis];
      left -= count * strides[axis];
    }
  }
}
