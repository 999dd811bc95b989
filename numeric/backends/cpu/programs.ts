/** The fused programs that the addon has bound to its loops. */

import { addon } from "../../base/addon.js";
import type { Launch } from "../../engine/backend.js";

type Listing = Pick<Launch, "instructions" | "key">;

const MOST_PROGRAMS = 1024;

/** A plan's hold on a program, which spares it the search. */
class KeptProgram {
  readonly #programs: Programs;
  readonly #listing: Listing;
  #handle = 0;
  #dropped = -1;

  constructor(programs: Programs, listing: Listing) {
    this.#programs = programs;
    this.#listing = listing;
  }

  get handle(): number {
    if (this.#dropped !== this.#programs.dropped) {
      this.#handle = this.#programs.handleOf(this.#listing);
      this.#dropped = this.#programs.dropped;
    }
    return this.#handle;
  }
}

export class Programs {
  /** How many have been dropped so far. */
  dropped = 0;
  readonly #handles = new Map<string, number>();

  get size(): number {
    return this.#handles.size;
  }

  handleOf(listing: Listing): number {
    return this.#handles.get(listing.key) ?? this.#compile(listing);
  }

  keep(listing: Listing): KeptProgram {
    return new KeptProgram(this, listing);
  }

  #compile({ key, instructions }: Listing): number {
    this.forget(MOST_PROGRAMS - 1);
    const rows = instructions.map((step) => [step.operation, step.dtype.code, ...step.arguments]);
    const handle = addon().compile(rows);
    this.#handles.set(key, handle);
    return handle;
  }

  /** Drops the oldest programs. Compiling one again takes microseconds. */
  forget(keep: number): void {
    for (const [key, handle] of this.#handles) {
      if (this.#handles.size <= keep) {
        return;
      }
      this.dropped++;
      this.#handles.delete(key);
      addon().discard(handle);
    }
  }
}
