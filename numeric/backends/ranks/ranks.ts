/** Running ranks: their stores, and the commands that they are sent. */

import { addon } from "../../base/addon.js";
import {
  CudaError,
  IndexError,
  LinAlgError,
  MemoryError,
  OverflowError,
  ValueError,
} from "../../base/errors.js";
import { allAxes } from "../../base/shape.js";
import type { Allocator } from "../../engine/backend.js";
import { listeners } from "../../engine/trace.js";
import { Batch } from "./batch.js";
import type { Call, Reply } from "./commands.js";
import type { Link } from "./link.js";
import { Store } from "./store.js";

/** How many small stores are made between looks for those that were dropped. */
const STORES_BETWEEN_SWEEPS = 256;

const ERRORS: Readonly<Record<string, (new (message: string) => Error) | undefined>> = {
  TypeError,
  RangeError,
  ReferenceError,
  SyntaxError,
  ValueError,
  IndexError,
  OverflowError,
  MemoryError,
  LinAlgError,
  CudaError,
};

function raise(replies: readonly Reply[]): void {
  const failed = allAxes(replies.length).filter((rank) => replies[rank].failure !== null);
  const failure = replies[failed[0]]?.failure;
  if (failure) {
    const others = failed.length > 1 ? ` (also failed: rank ${failed.slice(1).join(", ")})` : "";
    const Kind = (Object.hasOwn(ERRORS, failure.name) && ERRORS[failure.name]) || Error;
    throw Object.assign(new Kind(`rank ${failed[0]}: ${failure.message}${others}`), {
      name: failure.name,
      rank: failed[0],
    });
  }
}

export class Ranks implements Allocator<Store> {
  readonly count: number;
  readonly link: Link;
  limit = 0;
  readonly cached = 0;
  #made = 0;
  readonly #frees: number[] = [];
  /** The sizes of the stores that were freed last, whose pieces the ranks keep for reuse. */
  #spareSizes: number[] = [];
  /** Weak references to stores by id. The heap releases only the large ones, and an interrupt may drop any. */
  readonly #watched = new Map<number, number>();

  constructor(count: number, link: Link) {
    this.count = count;
    this.link = link;
  }

  hasCached(bytes: number): boolean {
    return this.#spareSizes.includes(bytes);
  }

  /** Pieces are made by the command that first writes them. */
  allocate(bytes = 0): Store {
    this.link.check();
    if (this.hasCached(bytes)) {
      this.#spareSizes.splice(this.#spareSizes.indexOf(bytes), 1);
    }
    const store = new Store(++this.#made, this);
    this.#watched.set(store.id, addon().watch(store));
    if (this.#made % STORES_BETWEEN_SWEEPS === 0) {
      for (const [id, handle] of this.#watched) {
        if (!addon().isAlive(handle)) {
          this.release({ id });
        }
      }
    }
    return store;
  }

  release({ id }: Pick<Store, "id">, bytes = 0): void {
    if (bytes > 0) {
      this.#spareSizes = [bytes, ...this.#spareSizes.slice(0, 7)];
    }
    const handle = this.#watched.get(id);
    if (handle !== undefined) {
      this.#watched.delete(id);
      addon().unwatch(handle);
      this.#frees.push(id);
    }
  }

  batch(): Batch {
    return new Batch(this.count);
  }

  /** Waits for every rank, and gives what each one's last call returned. */
  run({ commands }: Batch): unknown[] {
    const { recorder } = listeners;
    const frees = this.#frees.slice();
    for (const command of commands) {
      command.frees = frees;
    }
    const start = recorder?.now ?? 0;
    const replies = this.link.ask(commands);
    this.#frees.splice(0, frees.length);
    replies.forEach(({ steps, printed }, rank) => {
      for (const step of steps) {
        recorder?.recordOnRank(rank, { ...step, start: start + step.start });
      }
      for (const line of printed) {
        console.log("[rank %d] %s", rank, line);
      }
    });
    raise(replies);
    return replies.map(({ value }) => value);
  }

  /** Runs one call on every rank. */
  everywhere(callFor: (rank: number) => Call): unknown[] {
    const batch = this.batch();
    for (let rank = 0; rank < this.count; rank++) {
      batch.call(rank, ...callFor(rank));
    }
    return this.run(batch);
  }
}
