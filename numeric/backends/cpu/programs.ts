/** The fused programs that the addon has bound to its loops. */

import { addon } from "../../base/addon.js";
import type { Launch } from "../../engine/backend.js";
import { startEpoch } from "../../engine/settings.js";

type Listing = Pick<Launch, "instructions" | "key">;

const MOST_PROGRAMS = 1024;

function compile({ instructions }: Listing): number {
  return addon().compile(
    instructions.map((step) => [step.operation, step.dtype.code, ...step.arguments]),
  );
}

const unused = new FinalizationRegistry((handle: number) => addon().discard(handle));

/** A program that lasts as long as the plan that has it. */
class KeptProgram {
  readonly #programs: Programs;
  readonly #listing: Listing;
  #handle = 0;
  #generation = -1;

  constructor(programs: Programs, listing: Listing) {
    this.#programs = programs;
    this.#listing = listing;
  }

  get handle(): number {
    if (this.#generation !== this.#programs.generation) {
      this.#handle = compile(this.#listing);
      this.#generation = this.#programs.generation;
      unused.register(this, this.#handle);
    }
    return this.#handle;
  }
}

export class Programs {
  /** How often the SIMD level has been set. */
  generation = 0;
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

  /** For when the addon has other loops. */
  renew(): void {
    this.generation++;
    startEpoch();
    this.#forget(0);
  }

  #compile(listing: Listing): number {
    this.#forget(MOST_PROGRAMS - 1);
    const handle = compile(listing);
    this.#handles.set(listing.key, handle);
    return handle;
  }

  /** Drops the oldest programs. Compiling one again takes microseconds. */
  #forget(keep: number): void {
    for (const [key, handle] of this.#handles) {
      if (this.#handles.size <= keep) {
        return;
      }
      this.#handles.delete(key);
      addon().discard(handle);
    }
  }
}
