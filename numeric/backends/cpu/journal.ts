/**
 * An interrupt can stop a loop of JavaScript at any turn. So one that changes an array computes into
 * `staging` first, and notes here where that goes, from which an interrupt finishes the copy.
 */

import { Pages, type View } from "./memory.js";

/** The most elements in a loop of JavaScript. */
export const MOST_SCRIPTED = 256;

export const staging = new Pages(new ArrayBuffer(8 * MOST_SCRIPTED));

export const journal = {
  /** Set while a copy is under way. */
  target: null as View | null,
  source: null as View | null,
  /** In words: the start, the words of an element, the rank, and then an extent and a stride for each axis. */
  layout: new Int32Array(32),
};

export function finishWrite(): void {
  const { target, source, layout } = journal;
  const [start, words, rank] = layout;
  let next = 0;
  const copy = (axis: number, position: number): void => {
    const [count, stride] = axis === rank ? [words, 1] : layout.subarray(3 + 2 * axis);
    for (let at = 0; at < count && target !== null && source !== null; at++) {
      if (axis === rank) {
        target[position + at] = source[next++];
      } else {
        copy(axis + 1, position + at * stride);
      }
    }
  };
  copy(0, start);
  journal.target = null;
}
