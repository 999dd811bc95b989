/** The CPU back end: a thin layer over the addon. */

import { addon } from "../../base/addon.js";
import { complex64, type DType } from "../../base/dtype.js";
import type { Shape } from "../../base/shape.js";
import type {
  Backend,
  Combiner,
  Compaction,
  Factorization,
  Launch,
  Location,
  Product,
  Search,
  Sorting,
  StructuredProduct,
  Transform,
  Update,
} from "../../engine/backend.js";
import { COMBINERS } from "../../engine/backend.js";
import { registerBackend } from "../../engine/device.js";
import { HostAllocator } from "./allocator.js";
import { CpuExecutor } from "./executor.js";
import { finishWrite } from "./journal.js";
import { type HostMemory, placeOf } from "./memory.js";
import { Programs } from "./programs.js";
import { Request } from "./request.js";
import { simdSetting, threadSetting } from "./settings.js";

const TRANSFORM_KINDS = ["complex", "realToComplex", "complexToReal"];

export class CpuBackend implements Backend<HostMemory> {
  readonly name = "cpu";
  readonly allocator = new HostAllocator();
  readonly programs = new Programs();
  readonly executor = new CpuExecutor(this.allocator, this.programs);
  simdLevel = "";
  threads = 0;
  readonly #native = addon();

  constructor() {
    this.configure(simdSetting(), threadSetting());
  }

  configure(simdLevel: string, threads: number): void {
    this.#native.configure(simdLevel, threads);
    this.simdLevel = simdLevel;
    this.threads = threads;
    this.programs.renew();
  }

  rest(): void {
    finishWrite();
    this.executor.rest();
  }

  read(memory: HostMemory, offset: number, into: ArrayBuffer, bytes: number): void {
    const [source, start] = placeOf(memory);
    this.#native.copy(into, 0, source, start + offset, bytes);
  }

  write(memory: HostMemory, offset: number, from: ArrayBufferView<ArrayBuffer>): void {
    const [source, start] = placeOf(memory);
    this.#native.copy(source, start + offset, from.buffer, from.byteOffset, from.byteLength);
  }

  immediately<T>(work: () => T): T {
    return work();
  }

  run(launch: Launch<HostMemory>): void {
    const request = new Request()
      .number(this.programs.handleOf(launch))
      .number(Number(!launch.isInPlace));
    for (const { dtype, value } of launch.constants) {
      request.constant(dtype, value);
    }
    request.list(launch.shape);
    for (const operand of launch.operands) {
      request.operand(operand);
    }
    if (launch.reduction !== undefined) {
      const { first, last, result } = launch.reduction;
      request.number(first).number(last).memory(result);
    }
    request.send(this.#native.run);
  }

  scan(
    combiner: Combiner,
    dtype: DType,
    shape: Shape,
    input: HostMemory,
    output: HostMemory,
  ): void {
    new Request()
      .number(COMBINERS.indexOf(combiner))
      .number(dtype.code)
      .list(shape)
      .memory(input)
      .memory(output)
      .send(this.#native.scan);
  }

  combineAt({ combiner, dtype, count, buffers }: Update<HostMemory>): void {
    const [offsets, values, target] = buffers;
    const request = new Request().numbers([COMBINERS.indexOf(combiner), dtype.code, count]);
    request.memory(offsets).memory(values).memory(target).send(this.#native.combineAt);
  }

  locate({ dtype, isMaximum, rows, length, input, output }: Location<HostMemory>): void {
    const request = new Request().numbers([dtype.code, Number(isMaximum), rows, length]);
    request.operand(input).memory(output).send(this.#native.locate);
  }

  compact({ dtype, count, found, mask, values, output }: Compaction<HostMemory>): void {
    const request = new Request().numbers([dtype.code, count, found, Number(values === null)]);
    request.memory(mask).memory(values).memory(output).send(this.#native.compact);
  }

  tally(
    positions: HostMemory,
    length: number,
    counts: HostMemory,
    bins: number,
    weights: HostMemory | null,
  ): void {
    new Request()
      .memory(positions)
      .number(length)
      .memory(counts)
      .numbers([bins, Number(weights !== null)])
      .memory(weights)
      .send(this.#native.tally);
  }

  sort({ dtype, rows, length, givesPositions, wanted, input, output }: Sorting<HostMemory>): void {
    const request = new Request()
      .list(wanted)
      .numbers([dtype.code, rows, length, Number(givesPositions)]);
    request.memory(input).memory(output).send(this.#native.sort);
  }

  search({ dtype, isRight, length, count, sorted, values, output }: Search<HostMemory>): void {
    const request = new Request().numbers([dtype.code, Number(isRight), length, count]);
    request.memory(sorted).memory(values).memory(output).send(this.#native.search);
  }

  factorize(factorization: Factorization<HostMemory>): void {
    const request = new Request().factorization(factorization);
    for (const memory of factorization.buffers) {
      request.memory(memory);
    }
    request.send(this.#native.factorize);
  }

  matmul({ dtype, batch, rows, depth, columns, a, b, result }: Product<HostMemory>): void {
    const request = new Request().number(dtype.code).list(batch).numbers([rows, depth, columns]);
    request.operand(a).operand(b).memory(result).send(this.#native.matmul);
  }

  multiplyStructured(product: StructuredProduct<HostMemory>): void {
    const [a, b, result] = product.buffers;
    new Request()
      .structuredProduct(product)
      .memory(a)
      .memory(b)
      .memory(result)
      .send(this.#native.multiplyStructured);
  }

  fft({ kind, dtype, forward, scale, shape, axes, input, output }: Transform<HostMemory>): void {
    const request = new Request().number(TRANSFORM_KINDS.indexOf(kind)).list(shape);
    request.numbers([Number(dtype === complex64), Number(forward), scale]).list(axes);
    request.operand(input).operand(output).send(this.#native.fft);
  }
}

let instance: CpuBackend | undefined;

export function cpuBackend(): CpuBackend {
  instance ??= new CpuBackend();
  return instance;
}

registerBackend("cpu", { open: cpuBackend });
