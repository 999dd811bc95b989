/** Puts a kernel's arrays on the device, and queues it. */

import { CudaError } from "../../core/errors.js";
import { heap } from "../../core/heap.js";
import { materialize } from "../../core/scheduler.js";
import { sizeOf } from "../../core/shape.js";
import { listeners, traced, type Work } from "../../core/trace.js";
import { prepareForWrite } from "../../core/write.js";
import { kernelBackend } from "../choice.js";
import type { DeviceMemory } from "../driver/allocator.js";
import { type Context, DEFAULT_STREAM } from "../driver/context.js";
import { type Handle, valueFor } from "../driver/native.js";
import type { Bound } from "./arguments.js";
import type { Configuration } from "./configuration.js";
import { analyzeKernel } from "./inspection.js";
import type { Program } from "./program.js";

/** Hardware would only say "invalid argument". Past 48 KiB, a kernel must also ask for its memory. */
function checkResources(
  context: Context,
  kernel: Handle,
  name: string,
  { block, shared }: Configuration,
): void {
  const attribute = (key: string): number =>
    context.driver.cuFuncGetAttribute(valueFor(`CU_FUNC_ATTRIBUTE_${key}`), kernel);
  const [threads, mostThreads] = [
    block[0] * block[1] * block[2],
    attribute("MAX_THREADS_PER_BLOCK"),
  ];
  if (threads > mostThreads) {
    throw new CudaError(
      `a block of ${threads} threads is too many for ${name}: its registers or launch bounds allow ${mostThreads}`,
    );
  }
  if (shared > 0 && shared > attribute("MAX_DYNAMIC_SHARED_SIZE_BYTES")) {
    const most =
      context.attribute("MAX_SHARED_MEMORY_PER_BLOCK_OPTIN") - attribute("SHARED_SIZE_BYTES");
    if (shared > most) {
      throw new CudaError(
        `${name} asks for ${shared} bytes of dynamic shared memory, and can have ${most}`,
      );
    }
    context.driver.cuFuncSetAttribute(
      kernel,
      valueFor("CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES"),
      shared,
    );
  }
}

/** For a profile, which must not see the copies that counting makes. */
function countersOf(
  program: Program,
  configuration: Configuration,
  bound: Bound,
): Record<string, number> {
  const { recorder } = listeners;
  listeners.recorder = null;
  try {
    const { lines, ...counters } = analyzeKernel(program, configuration, bound);
    return counters;
  } finally {
    listeners.recorder = recorder;
  }
}

export function launchKernel(program: Program, configuration: Configuration, bound: Bound): void {
  const { entry, parameters, arrays } = bound;
  const { grid, block, shared, stream } = configuration;
  const backend = stream?.resource.backend ?? kernelBackend();
  const { context, allocator } = backend;
  const queue = stream?.resource.handle ?? DEFAULT_STREAM;
  const kernel = program.kernelOn(context, entry.symbol);
  checkResources(context, kernel, entry.name, configuration);
  // Computing one argument may move another, so none is fetched until all are ready.
  for (const { array } of arrays) {
    materialize(array.storage);
  }
  for (const { array } of arrays.filter(({ isWritten }) => isWritten)) {
    prepareForWrite(array);
  }
  for (const { array } of arrays) {
    heap.move(materialize(array.storage), backend, []);
  }
  const view = new DataView(parameters.buffer);
  for (const { array, position } of arrays) {
    const pointer = allocator.pointerOf(materialize(array.storage).memory as DeviceMemory);
    view.setBigUint64(
      position,
      array.size === 0 ? 0n : BigInt(pointer + array.layout.offset),
      true,
    );
  }
  const describe = (): Work => ({
    kind: "kernel",
    name: entry.name,
    elements: sizeOf([...grid, ...block]),
    bytes: arrays.reduce((total, { array }) => total + array.nbytes, 0),
    stream: queue,
    count: context.hasClock ? undefined : () => countersOf(program, configuration, bound),
  });
  traced(backend, describe, () => context.launch(kernel, grid, block, shared, queue, parameters));
}
