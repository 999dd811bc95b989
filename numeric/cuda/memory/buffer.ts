/** Memory that a user allocates and frees. */

import { type Device, deviceOf, toBackend } from "../../backends/cuda/device.js";
import { openCudaBackends } from "../../backends/cuda/devices.js";
import { refusal } from "../../backends/cuda/driver/failures.js";
import type { Driver, Handle, Pointer } from "../../backends/cuda/driver/native.js";
import { valueFor } from "../../backends/cuda/driver/native.js";
import type { CudaBackend } from "../../backends/cuda/primitives/backend.js";
import { Closable, type Resource } from "../../backends/cuda/resource.js";
import { toQueue } from "../../backends/cuda/streams/queue.js";
import type { Stream } from "../../backends/cuda/streams/stream.js";
import { formatBytes } from "../../base/bytes.js";
import type { DTypeLike, DTypeName } from "../../base/dtype.js";
import { type DType, toDType, uint8 } from "../../base/dtype.js";
import { OverflowError, ValueError } from "../../base/errors.js";
import { packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { formatShape, sizeOf } from "../../base/shape.js";
import type { ShapeLike } from "../../engine/arguments.js";
import { bind, isNone, toCount, toInteger, toShape } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { traced } from "../../engine/trace.js";
import { prepareForWrite } from "../../engine/write.js";
import type { MemoryKind } from "./home.js";
import { adopt } from "./home.js";
import { copyBetween } from "./transfers.js";

export interface BufferOptions {
  device?: Device | number;
  /** A power of 2 that its address is a multiple of. It always is of 256. */
  alignment?: number;
}

export interface OnStream {
  /** By default, the stream that `np` uses. */
  stream?: Stream | null;
}

/** Where a buffer's bytes are, and how to give them back. */
export interface Extent {
  readonly backend: CudaBackend;
  readonly kind: MemoryKind;
  readonly pointer: Pointer;
  readonly size: number;
  readonly free: () => void;
}

const NATURAL_ALIGNMENT = 256;

export function toAlignment(value: unknown): number {
  const alignment = toInteger(value ?? 1, "alignment");
  if (alignment < 1 || alignment > 2 ** 30 || (alignment & (alignment - 1)) !== 0) {
    throw new ValueError(`alignment must be a power of 2 up to 2³⁰, not ${alignment}`);
  }
  return alignment;
}

function toSize(value: unknown, what: string): number {
  const size = toCount(value, what);
  if (size === 0 || size > 2 ** 50) {
    throw refusal(
      size === 0 ? "CUDA_ERROR_INVALID_VALUE" : "CUDA_ERROR_OUT_OF_MEMORY",
      `${what} cannot be ${size}`,
    );
  }
  return size;
}

export function allocate(kind: MemoryKind, bytes: unknown, options: unknown): Extent {
  const given = bind("a buffer", [options], [], ["device", "alignment"]);
  const [size, alignment, backend] = [
    toSize(bytes, "a buffer's size"),
    toAlignment(given.alignment),
    toBackend(given.device),
  ];
  const { driver } = backend.context;
  const padded = size + (alignment > NATURAL_ALIGNMENT ? alignment : 0);
  const start =
    kind === "device"
      ? driver.cuMemAlloc_v2(padded)
      : kind === "pinned"
        ? driver.allocatePinned(padded)
        : driver.cuMemAllocManaged(padded, valueFor("CU_MEM_ATTACH_GLOBAL"));
  const free = (): void =>
    kind === "pinned" ? driver.freePinned(start) : driver.cuMemFree_v2(start);
  return { backend, kind, size, pointer: Math.ceil(start / alignment) * alignment, free };
}

/** The bytes of a fill's pattern. */
function toPattern(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  }
  const byte = toInteger(value, "a fill's byte or typed array");
  if (byte < 0 || byte > 255) {
    throw new OverflowError(
      `a fill's byte is from 0 to 255, not ${byte}; give a typed array for a wider pattern`,
    );
  }
  return Uint8Array.of(byte);
}

/** Bytes on a device, pinned on the host, or managed. A kernel takes one for any pointer. */
export class Buffer extends Closable {
  /** In bytes. */
  readonly size: number;
  readonly kind: MemoryKind;
  /** @internal */
  readonly resource: Resource;
  readonly #bytes: NDArray;

  /** @internal */
  constructor({ backend, kind, pointer, size, free }: Extent) {
    super();
    this.size = size;
    this.kind = kind;
    [this.resource, this.#bytes] = adopt(backend, kind, pointer, size, free);
  }

  /** @internal All of it as an array. */
  get bytes(): NDArray {
    this.resource.checkOpen();
    return this.#bytes;
  }

  /** The address that a kernel sees. */
  get address(): number {
    return this.resource.handle;
  }

  get device(): Device {
    return deviceOf(this.resource.backend);
  }

  get isClosed(): boolean {
    return this.resource.isClosed;
  }

  /**
   * The same memory as an array, by default a vector of all of it.
   *
   * @example
   * const x = buffer.asArray("float32", [16, 16])
   */
  asArray<D extends DTypeName = "uint8">(dtype?: DTypeLike<D>, shape?: ShapeLike): NDArray<D>;
  asArray(type: unknown = uint8, shape?: unknown): NDArray {
    const dtype = toViewedType(type);
    const extents = isNone(shape) ? [this.size / dtype.itemsize] : toShape(shape);
    if (!extents.every(Number.isInteger) || sizeOf(extents) * dtype.itemsize > this.size) {
      throw new ValueError(
        `a buffer of ${this.size} bytes does not hold ${dtype} of shape ${formatShape(extents)}`,
      );
    }
    return this.bytes.viewAs(packedLayout(extents, dtype.itemsize), dtype);
  }

  /**
   * Queues a fill with a byte, or with a typed array of 1, 2 or 4 bytes.
   *
   * @example
   * buffer.fill(Float32Array.of(1), { stream })
   */
  fill(value: number | ArrayBufferView, options?: OnStream): void {
    const pattern = toPattern(value);
    const width = pattern.length;
    if (![1, 2, 4].includes(width) || this.size % width !== 0) {
      throw new ValueError(
        `a pattern has 1, 2 or 4 bytes that divide the buffer's ${this.size}, not ${width}`,
      );
    }
    const word = pattern.reduceRight((total, byte) => 256 * total + byte, 0);
    this.enqueue("fill", options, true, (driver, stream) =>
      driver[`cuMemsetD${(8 * width) as 8 | 16 | 32}Async`](
        this.address,
        word,
        this.size / width,
        stream,
      ),
    );
  }

  /** @internal */
  enqueue(
    name: string,
    options: unknown,
    isWritten: boolean,
    call: (driver: Driver, stream: Handle) => void,
  ): void {
    const queue = toQueue(bind(name, [options], [], ["stream"]).stream, this.resource.backend);
    queue.place([{ array: this.bytes, isWritten }]);
    const { backend, handle } = queue;
    traced(
      backend,
      () => ({ kind: "copy", name, bytes: name === "fill" ? this.size : 0, stream: handle }),
      () => call(backend.context.driver, handle),
    );
  }

  /** Queues a copy of a buffer or an array of the same size into it. */
  copyFrom(source: Buffer | NDArray, options?: OnStream): void {
    copyBetween(this.bytes, arrayIn(source), options);
  }

  /** Queues a copy of it into a buffer or an array of the same size. */
  copyTo(target: Buffer | NDArray, options?: OnStream): void {
    copyBetween(arrayIn(target), this.bytes, options);
  }

  /** Waits for the devices and frees it. Its arrays then throw when used. */
  close(): void {
    if (this.isClosed) {
      return;
    }
    this.resource.backend.context.checkMayWait();
    try {
      if (this.resource.isUsable && !this.#bytes.isFreed) {
        prepareForWrite(this.#bytes);
      }
      for (const backend of openCudaBackends()) {
        backend.synchronize();
      }
    } finally {
      const storage = this.#bytes.detach();
      if (storage !== null) {
        storage.dispose();
        storage.allocation?.rebind(this.resource.backend, null);
      }
      this.resource.close();
    }
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `${this.isClosed ? "closed " : ""}${this.kind} buffer of ${formatBytes(this.size)} on ${this.resource.backend.name}`;
  }
}

export function arrayIn(value: NDArray | Buffer): NDArray {
  return value instanceof Buffer ? value.bytes : value;
}

function toViewedType(value: unknown): DType {
  const dtype = toDType(value);
  if (dtype.kind === "b") {
    throw new TypeError('a buffer can hold any bytes, and a bool only 0 or 1; use "uint8"');
  }
  return dtype;
}

/**
 * Memory on one device.
 *
 * @example
 * using buffer = new cuda.DeviceBuffer(4096)
 */
export class DeviceBuffer extends Buffer {
  constructor(bytes: number, options?: BufferOptions) {
    super(allocate("device", bytes, options));
  }
}

/**
 * The host's memory, locked in place so that devices reach it and copies overlap other work.
 *
 * @example
 * using buffer = new cuda.PinnedBuffer(4096)
 */
export class PinnedBuffer extends Buffer {
  constructor(bytes: number, options?: BufferOptions) {
    super(allocate("pinned", bytes, options));
  }
}

function allocatePitched(shape: Shape, dtype: DType, options: unknown): Extent {
  if (shape.length !== 2 && shape.length !== 3) {
    throw new ValueError(`a pitched buffer has 2 or 3 axes, not shape ${formatShape(shape)}`);
  }
  const backend = toBackend(bind("PitchedBuffer", [options], [], ["device"]).device);
  const { driver } = backend.context;
  const rows = toSize(sizeOf(shape.slice(0, -1)), "the number of rows");
  const [pointer, pitch] = driver.cuMemAllocPitch_v2(
    toSize(shape[shape.length - 1] * dtype.itemsize, "a row's size"),
    rows,
    Math.max(dtype.itemsize, 4),
  );
  return {
    backend,
    kind: "device",
    pointer,
    size: pitch * rows,
    free: () => driver.cuMemFree_v2(pointer),
  };
}

/**
 * Device memory for a matrix or a stack of them, with each row padded to start at an aligned address.
 *
 * @example
 * using image = new cuda.PitchedBuffer([480, 640], "float32"); cuda.copy(image.array, pixels)
 */
export class PitchedBuffer<D extends DTypeName = "float64"> extends Buffer {
  /** The bytes from one row to the next. */
  readonly pitch: number;
  /** The elements, without the padding. */
  readonly array: NDArray<D>;

  constructor(
    shape: readonly number[],
    dtype?: DTypeLike<D>,
    options?: { device?: Device | number },
  ) {
    const [extents, type] = [toShape(shape), toViewedType(dtype ?? "float64")];
    super(allocatePitched(extents, type, options));
    this.pitch = this.size / sizeOf(extents.slice(0, -1));
    const strides = [...packedLayout(extents.slice(0, -1), this.pitch).strides, type.itemsize];
    this.array = this.bytes.viewAs({ shape: extents, strides, offset: 0 }, type) as NDArray<D>;
  }
}
