import { deviceOf, toBackend } from "../../backends/cuda/device.js";
import { Closable } from "../../backends/cuda/resource.js";
import { ValueError } from "../../base/errors.js";
import { bind, toChoice, toFlag } from "../../engine/arguments.js";
import {
  type Buffer,
  type BufferOptions,
  DeviceBuffer,
  PinnedBuffer,
  toAlignment,
} from "./buffer.js";
import type { MemoryKind } from "./home.js";
import { ManagedBuffer } from "./managed.js";

const KINDS = { device: DeviceBuffer, pinned: PinnedBuffer, managed: ManagedBuffer };

/**
 * Hands out buffers of one kind, and frees those that are left when it is closed.
 *
 * @example
 * using scratch = new cuda.ScopedAllocator("device", { alignment: 4096 }); scratch.allocate(100)
 */
export class ScopedAllocator<Kind extends MemoryKind = "device"> extends Closable {
  readonly #kind: MemoryKind;
  readonly #options: BufferOptions;
  readonly #isScoped: boolean;
  #buffers: Set<Buffer> | null = new Set();

  /** With `scoped: false`, the buffers outlive it. */
  constructor(kind?: Kind, options?: BufferOptions & { scoped?: boolean }) {
    super();
    const { scoped, alignment, device } = bind(
      "ScopedAllocator",
      [options],
      [],
      ["scoped", "alignment", "device"],
    );
    this.#kind = toChoice(kind, "kind", ["device", "pinned", "managed"], "device");
    this.#isScoped = toFlag(scoped, "scoped", true);
    this.#options = { alignment: toAlignment(alignment), device: deviceOf(toBackend(device)) };
  }

  get #open(): Set<Buffer> {
    if (this.#buffers === null) {
      throw new ValueError("this allocator has been closed");
    }
    return this.#buffers;
  }

  /** A size of 0 gives null, which a kernel takes as a null pointer. */
  allocate(bytes: 0): null;
  allocate(bytes: number): InstanceType<(typeof KINDS)[Kind]>;
  allocate(bytes: number): Buffer | null {
    const buffers = this.#open;
    const buffer = bytes === 0 ? null : new KINDS[this.#kind](bytes, this.#options);
    if (buffer !== null) {
      buffers.add(buffer);
    }
    return buffer;
  }

  deallocate(buffer: Buffer | null): void {
    if (buffer !== null && !this.#open.delete(buffer)) {
      throw new ValueError("this allocator did not make that buffer, or has freed it already");
    }
    buffer?.close();
  }

  close(): void {
    const buffers = this.#isScoped ? (this.#buffers ?? []) : [];
    this.#buffers = null;
    for (const buffer of buffers) {
      buffer.close();
    }
  }
}
