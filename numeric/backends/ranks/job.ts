/** One operation on the ranks: its batch, and the stores that it needs along the way. */

import { complex128, type DType, toDType } from "../../base/dtype.js";
import { DistributedError } from "../../base/errors.js";
import type { Layout } from "../../base/layout.js";
import { broadcastStrides, packedLayout, withoutRepeats } from "../../base/layout.js";
import { sizeOf } from "../../base/shape.js";
import type { Memory } from "../../engine/backend.js";
import { programOf } from "../../engine/backend.js";
import { clusters } from "../../engine/cluster.js";
import type { Work } from "../../engine/trace.js";
import { traced } from "../../engine/trace.js";
import { cpuBackend } from "../cpu/backend.js";
import type { HostMemory } from "../cpu/memory.js";
import type { Batch } from "./batch.js";
import { Footprint } from "./footprint.js";
import type { Ranks } from "./ranks.js";
import { slabsOf, undivided, volumeOf } from "./regions.js";
import { Store } from "./store.js";

/** Data goes to the ranks in commands of about this size. */
const UPLOAD_BYTES = 2 ** 24;

/** A dtype that moves elements of a size without changing a bit. */
function carrierOf(itemsize: number): DType {
  return itemsize === 16 ? complex128 : toDType(`u${itemsize}`);
}

function wholeView(store: Store): Footprint {
  return Footprint.known(
    store,
    packedLayout(store.shape ?? [], store.itemsize),
    carrierOf(store.itemsize),
  );
}

export class Job {
  readonly ranks: Ranks;
  #batch: Batch;
  readonly #temporaries: Store[] = [];
  /** Stand-ins for stores that a view cannot address as they are divided, and whether each is written. */
  readonly #twins: { store: Store; twin: Store; isWritten: boolean }[] = [];

  constructor(ranks: Ranks) {
    this.ranks = ranks;
    this.#batch = ranks.batch();
  }

  /** Take every footprint before adding to it, since that may need commands of its own. */
  get batch(): Batch {
    return this.#batch;
  }

  flush(): unknown[] {
    const batch = this.#batch;
    this.#batch = this.ranks.batch();
    return this.ranks.run(batch);
  }

  /** With `work`, it is an event in a profile. A launch has one already. */
  finish(work?: Work): unknown[] {
    let values: unknown[] = [];
    const run = (): void => {
      values = this.flush();
    };
    if (work === undefined) {
      run();
    } else {
      traced(clusters.current, () => work, run);
    }
    for (const { store, twin } of this.#twins.filter(({ isWritten }) => isWritten)) {
      this.#copy(twin, store);
    }
    for (const store of this.#temporaries) {
      this.ranks.release(store);
    }
    return values;
  }

  temporary(): Store {
    const store = this.ranks.allocate();
    this.#temporaries.push(store);
    return store;
  }

  #copy(from: Store, to: Store): void {
    const [source, target] = [wholeView(from), wholeView(to)];
    to.partition.regions.forEach((region, rank) => {
      if (volumeOf(region) > 0) {
        this.#batch.collect(source, region, rank, target.viewOn(rank, region));
      }
    });
    this.flush();
  }

  footprint(store: Store, layout: Layout, dtype: DType, isWritten = false): Footprint {
    if (store.owner !== this.ranks) {
      throw new DistributedError("this array belonged to ranks that have ended");
    }
    const direct = Footprint.of(store, layout, dtype);
    if (direct !== null) {
      return direct;
    }
    const { itemsize } = store;
    const shape = store.shape ?? [];
    const { count } = this.ranks;
    // Slabs of the first axis are stretches of memory, in which every view is linear.
    const twin = this.temporary().divide(
      shape,
      itemsize,
      dtype.itemsize > itemsize ? undivided(shape, count) : slabsOf(shape, 0, count),
    );
    this.#batch.allocate(twin);
    this.#copy(store, twin);
    this.#twins.push({ store, twin, isWritten });
    return Footprint.known(twin, layout, dtype);
  }

  /** Puts the distinct elements of a local view on rank 0, from where the others fetch them. */
  upload(memory: HostMemory, layout: Layout, dtype: DType): Footprint {
    const { shape, strides, offset } = withoutRepeats(layout);
    const packed = packedLayout(shape, dtype.itemsize);
    const bytes = new ArrayBuffer(sizeOf(shape) * dtype.itemsize);
    const carrier = carrierOf(dtype.itemsize);
    cpuBackend().run({
      ...programOf(["load", carrier], ["store", carrier, 0]),
      shape,
      operands: [
        { memory, offset, strides },
        { memory: bytes, offset: 0, strides: packed.strides },
      ],
      constants: [],
    });
    const store = this.temporary().divide(
      [bytes.byteLength],
      1,
      undivided([bytes.byteLength], this.ranks.count),
    );
    this.#batch.allocate(store);
    for (let start = 0; start < bytes.byteLength; start += UPLOAD_BYTES) {
      if (start > 0) {
        this.flush();
      }
      this.#batch.commands[0].fills.push([
        store.id,
        start,
        new Uint8Array(bytes).subarray(start, start + UPLOAD_BYTES),
      ]);
    }
    return Footprint.known(
      store,
      { shape: layout.shape, strides: broadcastStrides(packed, layout.shape), offset: 0 },
      dtype,
    );
  }

  /** The footprint of a store's view, or of an uploaded copy of the CPU's memory. */
  operand(memory: Memory, layout: Layout, dtype: DType, isWritten = false): Footprint {
    return memory instanceof Store
      ? this.footprint(memory, layout, dtype, isWritten)
      : this.upload(memory as HostMemory, layout, dtype);
  }
}
