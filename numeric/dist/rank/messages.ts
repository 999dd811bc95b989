/** Sends and receives views. MPI is given the host's memory, so a device's data is staged there. */

import { cpuBackend } from "../../backends/cpu/backend.js";
import { type HostMemory, placeOf } from "../../backends/cpu/memory.js";
import type { Command, Message } from "../../backends/ranks/commands.js";
import { isPacked } from "../../base/layout.js";
import { currentBackend } from "../../engine/device.js";
import { dispose } from "../../engine/lifetime.js";
import type { NDArray } from "../../engine/ndarray.js";
import { moveTo } from "../../engine/placement.js";
import { materialize } from "../../engine/scheduler.js";
import { copyOf } from "../../engine/transfer.js";
import { allocateArray, nodeOf } from "../../engine/values.js";
import { assign } from "../../engine/write.js";
import type { Packet } from "./mpi.js";
import { mpi } from "./mpi.js";
import { arrayAt } from "./pieces.js";

export class Exchange {
  readonly #packets: Packet[] = [];
  readonly #staged: NDArray[] = [];
  readonly #arriving: [buffer: NDArray, target: NDArray][] = [];
  sentBytes = 0;

  /** Does all that can fail, so that no rank is left waiting for one that has. */
  constructor({ sends, receives }: Command) {
    for (const message of receives) {
      this.#add(message, false);
    }
    for (const message of sends) {
      this.#add(message, true);
    }
  }

  #add({ peer, view, isByRows }: Message, isSent: boolean): void {
    const array = arrayAt(view);
    let buffer = array;
    if (
      currentBackend() !== cpuBackend() ||
      !(isByRows || isPacked(array.layout, array.itemsize))
    ) {
      buffer = isSent
        ? copyOf(array)
        : allocateArray(array.layout.shape, array.dtype, [], cpuBackend());
      this.#staged.push(buffer);
      if (!isSent) {
        this.#arriving.push([buffer, array]);
      }
    }
    const { memory } = moveTo(materialize(buffer.storage), cpuBackend(), []);
    const [source, start] = placeOf(memory as HostMemory);
    const { shape, strides, offset } = buffer.layout;
    const rows = isByRows ? shape[0] : 1;
    for (let row = 0; row < rows; row++) {
      this.#packets.push([
        peer,
        isSent,
        source,
        start + offset + (isByRows ? row * strides[0] : 0),
        buffer.nbytes / rows,
      ]);
    }
    this.sentBytes += isSent ? buffer.nbytes : 0;
  }

  get isEmpty(): boolean {
    return this.#packets.length === 0;
  }

  run(): void {
    mpi.exchange(this.#packets, false);
    for (const [buffer, target] of this.#arriving) {
      assign(target, nodeOf(buffer));
    }
    this.#staged.forEach(dispose);
  }
}
