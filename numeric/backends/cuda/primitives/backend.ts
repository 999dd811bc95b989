/** The CUDA back end. All its work goes on the context's current stream, and only `read` waits for it. */

import type { DType } from "../../../base/dtype.js";
import type { Shape } from "../../../base/shape.js";
import type {
  Backend,
  Combiner,
  Compaction,
  DeviceName,
  Factorization,
  Launch,
  Product,
  Search,
  Sorting,
  StructuredProduct,
  Transform,
} from "../../../engine/backend.js";
import { traced } from "../../../engine/trace.js";
import { DeviceAllocator, type DeviceMemory } from "../driver/allocator.js";
import type { Context } from "../driver/context.js";
import type { Device } from "./device.js";
import { Transforms } from "./fft.js";
import { runFused } from "./fused.js";
import { Libraries } from "./libraries.js";
import { multiplyMatrices } from "./matmul.js";
import { Programs } from "./programs.js";
import { compact, scan } from "./scan.js";
import { searchSorted, sortRows } from "./sort.js";
import { launchWritten } from "./written.js";

export class CudaBackend implements Backend<DeviceMemory>, Device {
  readonly name: DeviceName;
  readonly context: Context;
  readonly allocator: DeviceAllocator;
  programs: Programs;
  transforms = new Transforms(this);
  #libraries = new Libraries(this);

  constructor(context: Context) {
    context.enter();
    context.onMigration = ({ from, to, bytes, cause }) => {
      const [source, target] = [from, to].map((place) =>
        place < 0 ? "host" : `${this.name} ${place}`,
      );
      traced(
        this,
        () => ({ kind: "copy", name: `migrate from ${source} to ${target} for ${cause}`, bytes }),
        () => {},
      );
    };
    this.name = context.name;
    this.context = context;
    this.allocator = new DeviceAllocator(context);
    this.programs = new Programs(context);
  }

  read(memory: DeviceMemory, offset: number, into: ArrayBuffer, bytes: number): void {
    const address = this.allocator.pointerOf(memory) + offset;
    if (bytes > 0) {
      this.context.counters.downloads++;
      this.context.wait((driver) =>
        driver.download(new Uint8Array(into, 0, bytes), address, this.context.stream),
      );
    }
  }

  write(memory: DeviceMemory, offset: number, from: ArrayBufferView<ArrayBuffer>): void {
    const address = this.allocator.pointerOf(memory) + offset;
    if (from.byteLength > 0) {
      this.context.counters.uploads++;
      this.context.upload(address, new Uint8Array(from.buffer, from.byteOffset, from.byteLength));
    }
  }

  immediately<T>(work: () => T): T {
    return this.context.aside(work);
  }

  synchronize(): void {
    this.context.synchronize();
  }

  run(launch: Launch<DeviceMemory>): void {
    runFused(this, launch);
  }

  scan(
    combiner: Combiner,
    dtype: DType,
    shape: Shape,
    input: DeviceMemory,
    output: DeviceMemory,
  ): void {
    scan(
      this,
      combiner,
      dtype,
      shape,
      this.allocator.pointerOf(input),
      this.allocator.pointerOf(output),
    );
  }

  compact(compaction: Compaction<DeviceMemory>): void {
    if (compaction.found > 0) {
      compact(this, compaction);
    }
  }

  tally(
    positions: DeviceMemory,
    length: number,
    counts: DeviceMemory,
    bins: number,
    weights: DeviceMemory | null,
  ): void {
    const [from, to] = [positions, counts].map((memory) => this.allocator.pointerOf(memory));
    this.context.noteWork();
    this.context.driver.cuMemsetD8Async(to, 0, 8 * bins, this.context.stream);
    if (length > 0 && weights === null) {
      launchWritten(
        this,
        "tally",
        "tally",
        [
          ["int64", from],
          ["uint64", to],
        ],
        [length, bins],
      );
    } else if (length > 0 && weights !== null) {
      launchWritten(
        this,
        "tally",
        "weigh",
        [
          ["int64", from],
          ["double", this.allocator.pointerOf(weights)],
          ["double", to],
        ],
        [length, bins],
      );
    }
  }

  sort(sorting: Sorting<DeviceMemory>): void {
    sortRows(this, sorting);
  }

  search(search: Search<DeviceMemory>): void {
    searchSorted(this, search);
  }

  factorize(factorization: Factorization<DeviceMemory>): void {
    this.#libraries.factorize(factorization);
  }

  matmul(product: Product<DeviceMemory>): void {
    multiplyMatrices(this, this.#libraries, product);
  }

  multiplyStructured(product: StructuredProduct<DeviceMemory>): void {
    this.#libraries.multiplyStructured(product);
  }

  fft(transform: Transform<DeviceMemory>): void {
    this.transforms.transform(transform);
  }

  /** Starts again after a fault has ruined the context, forgetting every handle of the old one. */
  reset(): void {
    this.context.reset();
    this.allocator.afterReset();
    this.programs = new Programs(this.context);
    this.transforms = new Transforms(this);
    this.#libraries = new Libraries(this);
  }
}
