/** Builds one command for each rank, with the messages between them. */

import { type DType, toDType } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import { broadcastStrides, isPacked, packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import type { Call, Command, View } from "./commands.js";
import type { Footprint } from "./footprint.js";
import type { Region } from "./regions.js";
import { extentsOf, layoutOver, sameRegion, volumeOf } from "./regions.js";
import type { Store } from "./store.js";

/** Rows of this many bytes are worth a message each. */
const LONG_ROW_BYTES = 2 ** 16;

function rowBytes({ layout: { shape, strides }, dtype }: View): number {
  const { itemsize } = toDType(dtype);
  const row = { shape: shape.slice(1), strides: strides.slice(1), offset: 0 };
  return isPacked(row, itemsize) ? sizeOf(row.shape) * itemsize : 0;
}

/** A region without the repeats that broadcasting gives a layout. */
export function distinctPart({ strides }: Layout, { lower, upper }: Region): Region {
  return {
    lower,
    upper: upper.map((end, axis) => (strides[axis] === 0 ? Math.min(end, lower[axis] + 1) : end)),
  };
}

export class Batch {
  readonly commands: readonly Command[];
  #temporaries = 0;

  constructor(ranks: number) {
    this.commands = allAxes(ranks).map(() => ({
      frees: [],
      allocations: [],
      fills: [],
      isCollective: false,
      sends: [],
      receives: [],
      copies: [],
      calls: [],
    }));
  }

  /** Gives a store that has just been divided its pieces. */
  allocate({ id, boxes }: Store): void {
    boxes.forEach((box, rank) => {
      this.commands[rank].allocations.push([id, volumeOf(box)]);
    });
  }

  temporary(rank: number, shape: Shape, dtype: DType): View {
    const id = -++this.#temporaries;
    this.commands[rank].allocations.push([id, sizeOf(shape) * dtype.itemsize]);
    return { id, dtype: dtype.name, layout: packedLayout(shape, dtype.itemsize) };
  }

  call(rank: number, ...call: Call): void {
    this.commands[rank].calls.push(call);
  }

  transfer(sender: number, from: View, receiver: number, to: View): void {
    if (sender === receiver) {
      this.commands[sender].copies.push([from, to]);
      return;
    }
    const isByRows = Math.min(rowBytes(from), rowBytes(to)) >= LONG_ROW_BYTES;
    this.commands[sender].sends.push({ peer: receiver, view: from, isByRows });
    this.commands[receiver].receives.push({ peer: sender, view: to, isByRows });
    if (!this.commands[0].isCollective) {
      for (const command of this.commands) {
        command.isCollective = true;
      }
    }
  }

  /**
   * Calls `visit` with each rank's share of a region, and with the matching part of `beside`, a view of the region's
   * shape.
   */
  eachShare(
    footprint: Footprint,
    region: Region,
    beside: View,
    visit: (holder: number, held: View, part: View) => void,
  ): void {
    const relative = (position: readonly number[]): number[] =>
      position.map((at, axis) => at - region.lower[axis]);
    for (const holder of this.commands.keys()) {
      for (const share of footprint.heldBy(holder, region)) {
        const layout = layoutOver(beside.layout, {
          lower: relative(share.lower),
          upper: relative(share.upper),
        });
        visit(holder, footprint.viewOn(holder, share), { ...beside, layout });
      }
    }
  }

  /** Copies a region into a view on one rank. */
  collect(footprint: Footprint, region: Region, rank: number, target: View): void {
    this.eachShare(footprint, region, target, (holder, held, part) =>
      this.transfer(holder, held, rank, part),
    );
  }

  /** A view of a region on a rank: of its own piece if that has it all, or else of a copy. */
  fetch(footprint: Footprint, region: Region, rank: number): View {
    const [own] = footprint.heldBy(rank, region);
    if (own !== undefined && sameRegion(own, region)) {
      return footprint.viewOn(rank, region);
    }
    const distinct = distinctPart(footprint.layout, region);
    const copy = this.temporary(rank, extentsOf(distinct), footprint.dtype);
    this.collect(footprint, distinct, rank, copy);
    const shape = extentsOf(region);
    return { ...copy, layout: { shape, strides: broadcastStrides(copy.layout, shape), offset: 0 } };
  }
}
