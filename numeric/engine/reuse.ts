/** Decides between computing a deferred value again and keeping it in memory. */

import { withoutRepeats } from "../base/layout.js";
import { type Shape, sameShape, sizeOf } from "../base/shape.js";
import type { Place } from "./backend.js";
import { isCluster } from "./cluster.js";
import { type Node, traverse } from "./graph.js";
import { costOf } from "./operations.js";

/** Costs are in units of one addition on a float64. */
const READ_COST_PER_BYTE = 0.8;
const WRITE_COST_PER_BYTE = 1.6;
const MOST_KEPT = 4;

function recomputeCost(root: Node): number {
  const size = sizeOf(root.shape);
  let cost = 0;
  traverse([root], ({ operation, dtype, layout }) => {
    if (operation !== "load") {
      cost += (costOf(operation) * Math.max(dtype.itemsize, 4)) / 8;
    } else if (layout !== null && sizeOf(withoutRepeats(layout).shape) === size) {
      cost += READ_COST_PER_BYTE * dtype.itemsize;
    }
  });
  return cost;
}

/**
 * The values under `roots` that the next kernel should also store. Nobody knows whether a value
 * will be wanted again, so it is kept once computing it over has cost as much as a store would.
 */
export function worthKeeping(roots: readonly Node[], shape: Shape, place: Place): Node[] {
  const kept: Node[] = [];
  const room = place.allocator.limit / 16;
  let frontier = roots;
  while (frontier.length > 0 && kept.length < MOST_KEPT) {
    const seenBefore: Node[] = [];
    traverse(frontier, (node) => {
      const seen = node.passes > 0 && node.arguments.length > 0;
      if (seen) {
        seenBefore.push(node);
      }
      return !seen;
    });
    const rejected: Node[] = [];
    for (const node of seenBefore) {
      const { itemsize } = node.dtype;
      const saving = recomputeCost(node) - READ_COST_PER_BYTE * itemsize;
      const pays = saving * node.passes >= WRITE_COST_PER_BYTE * itemsize;
      if (
        pays &&
        (node.cluster !== null) === isCluster(place) &&
        sameShape(node.shape, shape) &&
        sizeOf(shape) * itemsize <= room
      ) {
        if (!kept.includes(node) && kept.length < MOST_KEPT) {
          kept.push(node);
        }
      } else if (saving > 0) {
        rejected.push(...node.arguments);
      }
    }
    frontier = rejected;
  }
  return kept;
}
