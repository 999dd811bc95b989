/** Moves memory between devices. Whoever holds nodes must pass them as `roots`, as for any allocation. */

import { MEBIBYTE } from "../base/bytes.js";
import type { Place } from "./backend.js";
import { isCluster } from "./cluster.js";
import { openBackend } from "./device.js";
import { type Allocation, type Node, traverse } from "./graph.js";
import { heap } from "./heap.js";
import { traced } from "./trace.js";
import { withSetting } from "./undo.js";

/** An array goes between devices in pieces of this size. */
const MOVE_BYTES = 16 * MEBIBYTE;

/**
 * Puts `allocation` on `backend`, and every array and node that has it follows. If it is fixed
 * out of that back end's reach, this returns a copy.
 */
export function moveTo(
  allocation: Allocation,
  backend: Place,
  roots: readonly Node[],
  writes = false,
): Allocation {
  if (allocation.home?.reaches(backend)) {
    allocation.rebind(backend, allocation.home.enter(backend, writes));
  }
  if (allocation.backend === backend) {
    return heap.held(allocation);
  }
  const spare = withSetting(heap, "holding", null, () =>
    backend.immediately(() => copyTo(allocation, backend, roots)),
  );
  if (allocation.isFixed) {
    return heap.held(spare);
  }
  allocation.swap(spare);
  heap.discard(spare);
  return heap.held(allocation);
}

function copyTo(allocation: Allocation, backend: Place, roots: readonly Node[]): Allocation {
  const { bytes } = allocation;
  if (isCluster(allocation.backend)) {
    allocation.backend.admit(bytes);
  }
  const copy = heap.allocate(backend, bytes, roots);
  if (isCluster(backend) && allocation.spread !== null) {
    backend.divideLike(copy.memory, allocation.spread.model);
  }
  const buffer = new ArrayBuffer(Math.min(bytes, MOVE_BYTES));
  const [from, to] = [allocation.backend, backend].map((place) =>
    isCluster(place) ? "the ranks" : place.name,
  );
  const name = `move from ${from} to ${to}`;
  traced(
    backend.name === "cpu" ? allocation.backend : backend,
    () => ({ kind: "copy", name, bytes }),
    () => {
      for (let offset = 0; offset < bytes; offset += MOVE_BYTES) {
        const count = Math.min(bytes - offset, MOVE_BYTES);
        allocation.backend.read(allocation.memory, offset, buffer, count);
        backend.write(copy.memory, offset, new Uint8Array(buffer, 0, count));
      }
    },
  );
  return copy;
}

/** Puts all that `nodes` read on `backend`. They must be among the `roots`. Ranks read local arrays from the CPU. */
export function gatherOn(nodes: readonly Node[], backend: Place, roots: readonly Node[]): void {
  if (heap.isAllOn(backend)) {
    return;
  }
  const readers: Node[] = [];
  traverse(nodes, (node) => readers.push(node));
  const moved = new Map<Allocation, Allocation>();
  for (const node of readers) {
    if (node.allocation !== null) {
      const place = isCluster(backend) ? (node.allocation.cluster ?? openBackend("cpu")) : backend;
      const there = moved.get(node.allocation) ?? moveTo(node.allocation, place, roots);
      moved.set(node.allocation, there);
      node.allocation = there;
    }
  }
}
