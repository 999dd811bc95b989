/** A stream as the rest of the library uses it. */

import { describe, ValueError } from "../../../base/errors.js";
import { isNone } from "../../../engine/arguments.js";
import { onBackend } from "../../../engine/device.js";
import { heap } from "../../../engine/heap.js";
import type { NDArray } from "../../../engine/ndarray.js";
import { moveTo } from "../../../engine/placement.js";
import { materialize, materializeLive } from "../../../engine/scheduler.js";
import { prepareForWrite } from "../../../engine/write.js";
import { kernelBackend } from "../choice.js";
import type { DeviceMemory } from "../driver/allocator.js";
import type { Handle, Pointer } from "../driver/native.js";
import type { CudaBackend } from "../primitives/backend.js";
import { Resource } from "../resource.js";
import { runCallbacks } from "./waiting.js";

export interface Use {
  readonly array: NDArray;
  readonly isWritten: boolean;
}

export class Queue extends Resource {
  /** It has been told to wait for a value, so waiting for it may never end. */
  mayBeHeld = false;

  /** Its handle, for queueing work. That must follow any callback that is still to run. */
  enter(): Handle {
    const { handle, backend } = this;
    runCallbacks((other) => other.backend === backend && other.isUsable && other.handle === handle);
    backend.context.noteWork(handle);
    return handle;
  }

  /**
   * Readies arrays for work that is not the engine's, and returns their addresses. With `mayStay`,
   * those on another device are left there.
   */
  place(uses: readonly Use[], mayStay = false): Pointer[] {
    const { backend } = this;
    const { context } = backend;
    const { launches } = context.counters;
    // Computing one array may move another, so none is fetched until all are ready.
    for (const { array } of uses) {
      materialize(array.storage);
    }
    for (const { array } of uses.filter(({ isWritten }) => isWritten)) {
      prepareForWrite(array);
    }
    const pointers = uses.map(({ array: { storage, layout }, isWritten }) => {
      const allocation = materialize(storage);
      const stays =
        mayStay &&
        allocation.backend.name === backend.name &&
        !allocation.home?.reaches(backend) &&
        heap.holding === null;
      if (!stays && moveTo(allocation, backend, [], isWritten) !== allocation) {
        throw new ValueError(
          `this memory is fixed on another device than device ${context.device}; cuda.copy() copies between devices`,
        );
      }
      return (
        (allocation.backend as CudaBackend).allocator.pointerOf(allocation.memory as DeviceMemory) +
        layout.offset
      );
    });
    // The user cannot wait for work that only this call has set off.
    if (context.counters.launches !== launches && this.handle !== context.stream) {
      context.order(this.handle, context.stream);
    }
    return pointers;
  }

  /** Runs `work` with array operations going here, their deferred part included. */
  scope<T>(work: () => T): T {
    const { backend } = this;
    const handle = this.enter();
    materializeLive();
    if (handle !== backend.context.stream && !backend.context.isCapturing) {
      backend.context.order(handle, backend.context.stream);
    }
    return this.within(work);
  }

  /** The same, without following the work before it. */
  within<T>(work: () => T): T {
    const { backend, handle } = this;
    return onBackend(backend, () =>
      backend.context.onStream(handle, () => {
        const result = work();
        if (result instanceof Promise) {
          throw new TypeError(
            "a stream's scope cannot follow an async function; await stream.finished() after it",
          );
        }
        materializeLive();
        return result;
      }),
    );
  }
}

/** A stream that someone else owns. */
export function borrowedQueue(backend: CudaBackend, handle: Handle): Queue {
  return new Queue("stream", backend, handle, () => {});
}

/** For an option that names a stream. Without one, it is the stream that `np` uses on `backend`. */
export function toQueue(stream: unknown, backend?: CudaBackend): Queue {
  const owner = isNone(stream) ? (backend ?? kernelBackend()) : null;
  const queue =
    owner === null
      ? (stream as { queue?: unknown }).queue
      : borrowedQueue(owner, owner.context.stream);
  if (!(queue instanceof Queue)) {
    throw new TypeError(`stream must be a cuda.Stream, not ${describe(stream)}`);
  }
  queue.enter();
  return queue;
}
