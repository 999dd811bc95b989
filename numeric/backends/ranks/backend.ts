/** The ranks as one device, on which the engine runs its fused programs. */

import { formatBytes, PIECE_BYTES } from "../../base/bytes.js";
import { type DType, uint8 } from "../../base/dtype.js";
import { DistributedError, MemoryError } from "../../base/errors.js";
import type { Layout } from "../../base/layout.js";
import type { DeviceName, Launch } from "../../engine/backend.js";
import type { Cluster } from "../../engine/cluster.js";
import { clusters } from "../../engine/cluster.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { Batch } from "./batch.js";
import type { View } from "./commands.js";
import { Footprint } from "./footprint.js";
import { runLaunch } from "./launches.js";
import type { Ranks } from "./ranks.js";
import { wholeOf } from "./regions.js";
import type { Store } from "./store.js";

export class ClusterBackend implements Cluster {
  readonly name: DeviceName;
  readonly allocator: Ranks;
  readonly hosts: readonly string[];
  gatherLimit: number;
  #hasWarned = false;

  constructor(name: DeviceName, ranks: Ranks, hosts: readonly string[], gatherLimit: number) {
    this.name = name;
    this.allocator = ranks;
    this.hosts = hosts;
    this.gatherLimit = gatherLimit;
  }

  get isOpen(): boolean {
    return this.allocator.link.ending === null;
  }

  admit(bytes: number): void {
    this.allocator.link.check();
    if (bytes > this.gatherLimit) {
      throw new MemoryError(
        `this has no distributed form, and would gather ${formatBytes(bytes)} into the notebook, past the gatherLimit of ${formatBytes(this.gatherLimit)}; use dist.task() on the pieces, or dist.gather()`,
      );
    }
    if (!clusters.isQuiet && !this.#hasWarned) {
      this.#hasWarned = true;
      setImmediate(() => {
        this.#hasWarned = false;
      });
      process.emitWarning(
        `this has no distributed form, so ${formatBytes(bytes)} were gathered into the notebook; dist.gather() does so without a warning`,
        "GatherWarning",
      );
    }
  }

  abandon(): void {
    this.allocator.link.interrupt();
  }

  immediately<T>(work: () => T): T {
    return work();
  }

  run(launch: Launch): void {
    runLaunch(this.allocator, launch);
  }

  /** Visits each rank's share of a stretch of bytes, with its place in a buffer on rank 0, which it returns. */
  #throughRoot(
    batch: Batch,
    store: Store,
    offset: number,
    bytes: number,
    visit: (holder: number, held: View, part: View) => void,
  ): View {
    const buffer = batch.temporary(0, [bytes], uint8);
    for (const layout of store.stretch(offset, bytes)) {
      const beside = { ...buffer, layout: { ...layout, offset: layout.offset - offset } };
      batch.eachShare(Footprint.known(store, layout, uint8), wholeOf(layout.shape), beside, visit);
    }
    return buffer;
  }

  read(store: Store, offset: number, into: ArrayBuffer, bytes: number): void {
    for (let done = 0; done < bytes; done += PIECE_BYTES) {
      const batch = this.allocator.batch();
      const buffer = this.#throughRoot(
        batch,
        store,
        offset + done,
        Math.min(bytes - done, PIECE_BYTES),
        (holder, held, part) => batch.transfer(holder, held, 0, part),
      );
      batch.call(0, "read", buffer);
      new Uint8Array(into).set(new Uint8Array(this.allocator.run(batch)[0] as ArrayBuffer), done);
    }
  }

  write(store: Store, offset: number, from: ArrayBufferView<ArrayBuffer>): void {
    const batch = this.allocator.batch();
    const { id } = this.#throughRoot(batch, store, offset, from.byteLength, (holder, held, part) =>
      batch.transfer(0, part, holder, held),
    );
    batch.commands[0].fills.push([
      id,
      0,
      new Uint8Array(from.buffer, from.byteOffset, from.byteLength),
    ]);
    this.allocator.run(batch);
  }

  divideLike(store: Store, { shape, itemsize, partition }: Store): void {
    if (shape !== null) {
      const batch = this.allocator.batch();
      batch.allocate(store.divide(shape, itemsize, partition));
      this.allocator.run(batch);
    }
  }

  copyAround(from: Store, to: Store, written: Layout | null, dtype: DType): void {
    to.divide(from.shape ?? [], from.itemsize, from.partition);
    const footprint = written && Footprint.of(from, written, dtype);
    this.allocator.everywhere((rank) => {
      const [region, another] = footprint?.heldBy(rank) ?? [];
      const skipped = footprint && region && !another ? footprint.viewOn(rank, region) : null;
      return ["copyAround", { from: from.id, into: to.id, written: skipped }];
    });
  }
}

/** The ranks that were last started, or else an error that says how to start some. */
export function runningCluster(): ClusterBackend {
  if (!(clusters.current instanceof ClusterBackend)) {
    throw new DistributedError(
      "no ranks are running; start them with await dist.init({ ranks: 2 })",
    );
  }
  clusters.current.allocator.link.check();
  return clusters.current;
}

/** The ranks that the first distributed array among these is on. */
export function clusterOf(...arrays: NDArray[]): ClusterBackend | null {
  return (
    (arrays.find(({ storage }) => storage.cluster !== null)?.storage.cluster as
      | ClusterBackend
      | undefined) ?? null
  );
}
