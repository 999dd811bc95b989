import type { DType } from "../base/dtype.js";
import type { Layout } from "../base/layout.js";
import type { Memory, Place } from "./backend.js";
import { withSetting } from "./undo.js";

/** What the engine knows of distributed arrays. numeric/backends/ranks has the rest. */

/**
 * Ranks that hold memory and run fused programs as if they were one device. Their launches may also read the CPU's
 * memory. For any other primitive, an array is gathered.
 */
export interface Cluster extends Place {
  readonly isOpen: boolean;
  /** Warns that this many bytes are to be gathered, or refuses. */
  admit(bytes: number): void;
  /** Divides new memory among the ranks as `model` is, or was. */
  divideLike(memory: Memory, model: Memory): void;
  /** Copies into new memory, but may leave out a part that is about to be written. */
  copyAround(from: Memory, to: Memory, written: Layout | null, dtype: DType): void;
  /** Stops the work that an interrupt has left running. */
  abandon(): void;
}

/** Marks memory that belongs on the ranks. It goes back there, divided as `model`, after being gathered. */
export interface Spread {
  readonly cluster: Cluster;
  readonly model: Memory;
}

export const clusters: { current: Cluster | null; isQuiet: boolean } = {
  current: null,
  isQuiet: false,
};

export function isCluster(place: Place): place is Cluster {
  return "admit" in place;
}

/** Runs work that is expected to gather, such as drawing, without the warning. */
export function gatheringQuietly<T>(work: () => T): T {
  return withSetting(clusters, "isQuiet", true, work);
}
