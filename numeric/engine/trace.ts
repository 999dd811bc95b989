/** The engine's hooks for profiles, timings and tapes. With nobody listening they cost a test. */

import type { Scalar } from "../base/scalar.js";
import type { Place } from "./backend.js";
import type { Node } from "./graph.js";
import type { NDArray } from "./ndarray.js";
import { epochal } from "./settings.js";

/** A line of the user's code. */
export interface Origin {
  readonly file: string;
  readonly line: number;
}

/** Something that a device is asked to do. */
export interface Work {
  /** A `copy` is between the host and a device, an `element` is one number read or written, and a `message` is between ranks. */
  readonly kind: "kernel" | "library" | "copy" | "element" | "compile" | "message";
  readonly name: string;
  readonly elements?: number;
  readonly bytes?: number;
  /** Arithmetic, in additions. */
  readonly operations?: number;
  /** The operations of a fused kernel. */
  readonly nodes?: readonly Node[];
  /** A driver's handle, unless it is the default stream. */
  readonly stream?: number;
  /** What the simulator counts in a user's kernel. */
  readonly count?: () => Readonly<Record<string, number>>;
}

/** Something that a rank did. */
export interface Step {
  readonly kind: Work["kind"];
  readonly name: string;
  readonly bytes: number;
  readonly start: number;
  readonly milliseconds: number;
}

export interface Recorder {
  readonly now: number;
  here(): Origin | null;
  recordOnRank(rank: number, step: Step): void;
  record(backend: Place | null, work: Work, run: () => void): void;
}

/** Is told what a tape cannot tell from the back end's calls. */
export interface Taping {
  /** Gives the plain value for an array of no axes, which a function may be about to return. */
  unwrap(array: NDArray): Scalar;
  /** For an effect that a replay would lack. */
  refuse(): never;
}

export const listeners: {
  taping: Taping | null;
  recorder: Recorder | null;
  onDeferred: ((array: NDArray) => void) | null;
} = epochal({ taping: null, recorder: null, onDeferred: null });

/** `backend` is null for work that the host does. */
export function traced(backend: Place | null, describe: () => Work, run: () => void): void {
  if (listeners.recorder === null) {
    run();
  } else {
    listeners.recorder.record(backend, describe(), run);
  }
}
