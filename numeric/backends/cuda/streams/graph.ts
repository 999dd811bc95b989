/** Captures the work of a stream. Every array that it uses keeps its address until the graph is closed. */

import { ValueError } from "../../../base/errors.js";
import type { Allocation } from "../../../engine/graph.js";
import { heap } from "../../../engine/heap.js";
import { moveTo } from "../../../engine/placement.js";
import { materializeLive } from "../../../engine/scheduler.js";
import { traced } from "../../../engine/trace.js";
import { withUndo } from "../../../engine/undo.js";
import type { DeviceMemory } from "../driver/allocator.js";
import { refusal } from "../driver/failures.js";
import type { Handle } from "../driver/native.js";
import { valueFor } from "../driver/native.js";
import { Closable, Resource } from "../resource.js";
import { type Queue, toQueue } from "./queue.js";
import type { Stream } from "./stream.js";

interface Capture {
  readonly executable: Handle;
  readonly held: ReadonlySet<Allocation>;
  readonly release: () => void;
}

function capture(queue: Queue, work: () => unknown): Capture {
  const { context, allocator } = queue.backend;
  const { driver } = context;
  if (heap.holding !== null) {
    throw refusal("CUDA_ERROR_ILLEGAL_STATE", "a capture is under way already");
  }
  // This computes and follows the work before it, which must not land in the graph.
  queue.scope(() => {});
  const { handle } = queue;
  const [held, postponed]: [Set<Allocation>, DeviceMemory[]] = [new Set(), []];
  const release = (): void => {
    context.graphs--;
    for (const allocation of held) {
      allocation.holds--;
    }
    for (const memory of postponed) {
      allocator.release(memory);
    }
  };
  const end = (): Handle => {
    [heap.holding, allocator.postponed, context.isCapturing] = [null, null, false];
    return driver.cuStreamEndCapture(handle);
  };
  let mustRelease = false;
  const abandon = (): void => {
    try {
      if (context.isCapturing) {
        driver.cuGraphDestroy(end());
      }
    } catch {
      // The error that cut the capture short is the one to report.
    }
    if (mustRelease) {
      mustRelease = false;
      release();
    }
  };
  return withUndo(abandon, () => {
    driver.cuStreamBeginCapture_v2(handle, valueFor("CU_STREAM_CAPTURE_MODE_RELAXED"));
    context.graphs++;
    mustRelease = true;
    heap.holding = held;
    allocator.postponed = postponed;
    context.isCapturing = true;
    queue.within(work);
    const graph = end();
    const executable = driver.cuGraphInstantiateWithFlags(graph, 0);
    driver.cuGraphDestroy(graph);
    mustRelease = false;
    return { executable, held, release };
  });
}

function resourceFor({ backend }: Queue, { executable, release }: Capture): Resource {
  return new Resource("graph", backend, executable, (handle) => {
    backend.context.driver.cuGraphExecDestroy(handle);
    release();
  });
}

/** Work that `stream.capture` recorded. Each launch does it again, on the same arrays. */
export class Graph extends Closable {
  readonly #resource: Resource;
  readonly #queue: Queue;
  readonly #held: ReadonlySet<Allocation>;

  /** @internal */
  constructor(queue: Queue, work: () => unknown) {
    super();
    const captured = capture(queue, work);
    this.#queue = queue;
    this.#held = captured.held;
    this.#resource = resourceFor(queue, captured).closeWith(this);
  }

  /** Queues it on a stream, by default the one that captured it. */
  launch(stream?: Stream | null): void {
    const { backend, handle } = this.#resource;
    const { context } = backend;
    if ([...this.#held].some(({ isReleased }) => isReleased)) {
      throw new ValueError("a buffer that this graph uses has been closed");
    }
    context.checkMayWait();
    const queue = toQueue(stream ?? { queue: this.#queue });
    if (queue.backend !== backend) {
      throw new ValueError("the graph and the stream are on different devices");
    }
    // Deferred work must read the values from before the launch.
    const { launches } = context.counters;
    if ([...this.#held].some(({ readers }) => readers.length > 0)) {
      materializeLive();
    }
    if (context.counters.launches !== launches) {
      context.order(queue.handle, context.stream);
    }
    for (const allocation of this.#held) {
      moveTo(allocation, backend, [], true);
    }
    traced(
      backend,
      () => ({ kind: "library", name: "graph", stream: queue.handle }),
      () => context.driver.cuGraphLaunch(handle, queue.handle),
    );
  }

  close(): void {
    this.#resource.close();
  }
}
