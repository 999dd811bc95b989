/** Host memory, with freed blocks kept for reuse: fresh pages cost more than the arithmetic. */

import { readFileSync } from "node:fs";
import { addon } from "../../base/addon.js";
import { MEBIBYTE } from "../../base/bytes.js";
import { type Allocator, SMALL_BYTES } from "../../engine/backend.js";
import { HostBlock, type HostMemory, Pages } from "./memory.js";
import { memorySetting } from "./settings.js";

/** How far cached blocks may take the process past the most that arrays have needed. */
const SLACK = 64 * MEBIBYTE;
const MOST_CACHED = 1024 * MEBIBYTE;
/** Linux grants memory that it does not have and then kills the process, so large requests ask. */
const CHECKED_SIZE = 32 * MEBIBYTE;
const RESERVE = 256 * MEBIBYTE;
/**
 * An ArrayBuffer costs more than any arithmetic on a small array, so those of similar sizes share a slab.
 * That lives as long as any of them does, which is why it holds so few.
 */
const LEAST_SLAB_BYTES = 4096;
const BLOCKS_IN_SLAB = 8;
const MOST_SHARED_BYTES = 4096;
/** Smaller blocks are not worth keeping for reuse. */
const TINY_BYTES = 256;
/** That of the widest dtype. */
const ALIGNMENT = 16;
/** How many small blocks are kept for reuse: enough for the temporaries of one expression. */
const MOST_SPARES = 8;

/** Rounds up by at most an eighth, so that arrays of similar sizes share blocks. */
function sizeClass(bytes: number): number {
  const step =
    bytes < 2 ** 31 ? 1 << (28 - Math.clz32(bytes)) : 2 ** (Math.floor(Math.log2(bytes)) - 3);
  return Math.ceil(bytes / step) * step;
}

/** A loop reads whole blocks of 32 elements, and copies an operand whose last one would leave its memory. */
function smallSizeClass(bytes: number): number {
  return bytes > TINY_BYTES
    ? sizeClass((bytes + 511) & -256)
    : (bytes + ALIGNMENT - 1) & -ALIGNMENT;
}

function systemAvailable(): number {
  if (process.platform !== "linux") {
    return Number.POSITIVE_INFINITY;
  }
  try {
    const found = /^MemAvailable:\s*(\d+)/m.exec(readFileSync("/proc/meminfo", "utf8"));
    return found === null ? Number.POSITIVE_INFINITY : 1024 * Number(found[1]);
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

const NO_PAGES = new Pages(new ArrayBuffer(0));

export class HostAllocator implements Allocator<HostMemory> {
  readonly limit = memorySetting();
  cached = 0;
  /** Free blocks by size class, with the class that was used longest ago first. */
  readonly #free = new Map<number, HostBlock[]>();
  #latestSize = 0;
  #used = 0;
  #peak = 0;
  /** By the number of bits in the size of their blocks. */
  readonly #slabs = Array.from({ length: 14 }, () => ({ pages: NO_PAGES, used: 0, bytes: 0 }));
  readonly #spares: HostBlock[] = [];

  hasCached(bytes: number): boolean {
    return (this.#free.get(sizeClass(bytes))?.length ?? 0) > 0;
  }

  allocate(bytes: number): HostMemory | null {
    if (bytes < SMALL_BYTES) {
      return this.#small(smallSizeClass(bytes));
    }
    const size = sizeClass(bytes);
    const reused = this.#free.get(size)?.pop();
    this.cached -= reused === undefined ? 0 : size;
    const block = reused ?? this.#fresh(size);
    if (block !== null) {
      this.#used += size;
      this.#peak = Math.max(this.#peak, this.#used);
    }
    return block;
  }

  release(memory: HostMemory): void {
    if (!(memory instanceof HostBlock)) {
      return;
    }
    const size = memory.bytes;
    if (typeof memory.pages.source === "number") {
      const blocks = this.#free.get(size) ?? [];
      if (size !== this.#latestSize) {
        this.#free.delete(size);
        this.#free.set(size, blocks);
        this.#latestSize = size;
      }
      blocks.push(memory);
      this.#used -= size;
      this.cached += size;
      this.#trim(Math.min(MOST_CACHED, this.limit / 8));
    } else if (size > TINY_BYTES) {
      if (this.#spares.length === MOST_SPARES) {
        this.#spares.shift();
      }
      this.#spares.push(memory);
    }
  }

  #small(bytes: number): HostBlock {
    const spare = bytes > TINY_BYTES ? this.#spare(bytes) : undefined;
    if (spare !== undefined || bytes > MOST_SHARED_BYTES) {
      return spare ?? new HostBlock(new Pages(new ArrayBuffer(bytes)), 0, bytes);
    }
    const slab = this.#slabs[32 - Math.clz32(Math.max(bytes, TINY_BYTES))];
    if (slab.used + bytes >= slab.bytes) {
      // The spare bytes let a loop read the last block in place.
      const size = Math.max(LEAST_SLAB_BYTES, BLOCKS_IN_SLAB * bytes);
      slab.pages = new Pages(new ArrayBuffer(size + TINY_BYTES));
      slab.bytes = size + 1;
      slab.used = 0;
    }
    slab.used += bytes;
    return new HostBlock(slab.pages, slab.used - bytes, bytes);
  }

  #spare(bytes: number): HostBlock | undefined {
    const spares = this.#spares;
    for (let at = spares.length - 1; at >= 0; at--) {
      const spare = spares[at];
      // A larger one serves an array that shrinks at each turn of a loop.
      if (spare.bytes >= bytes && spare.bytes <= 2 * bytes) {
        // In this order, an interrupt can lose a block but cannot leave one listed twice.
        const last = spares.pop() as HostBlock;
        if (last !== spare) {
          spares[at] = last;
        }
        return spare;
      }
    }
    return undefined;
  }

  #fresh(size: number): HostBlock | null {
    const needed = this.#used + size;
    this.#trim(Math.min(Math.max(this.#peak, needed) + SLACK, this.limit) - needed);
    const fits = (): boolean => size < CHECKED_SIZE || size + RESERVE < systemAvailable();
    if (!fits()) {
      this.#trim(0);
      if (!fits()) {
        return null;
      }
    }
    try {
      return new HostBlock(new Pages(addon().allocate(size)), 0, size);
    } catch (error) {
      if (error instanceof Error && error.name === "MemoryError") {
        this.#trim(0);
        return null;
      }
      throw error;
    }
  }

  #trim(most: number): void {
    for (const [size, blocks] of this.cached > most ? this.#free : []) {
      if (this.cached <= most) {
        return;
      }
      for (const block of blocks.splice(0, Math.ceil((this.cached - most) / size))) {
        this.cached -= size;
        addon().release(block.pages.source as number);
      }
    }
  }
}
