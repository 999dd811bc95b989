/** Python's slice syntax, such as "1:-1, ::2" or "..., None". */

import { describe, IndexError, ValueError } from "../../base/errors.js";
import { MAX_RANK } from "../../base/shape.js";

export class Slice {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number;

  constructor(start: number | null, stop: number | null, step: number) {
    this.start = start;
    this.stop = stop;
    this.step = step;
  }

  /** The first position and the number of positions, on an axis of `length`. */
  resolve(length: number): [first: number, count: number] {
    const forward = this.step > 0;
    const [low, high] = forward ? [0, length] : [-1, length - 1];
    const place = (bound: number): number =>
      Math.min(Math.max(bound < 0 ? bound + length : bound, low), high);
    const first = this.start === null ? (forward ? low : high) : place(this.start);
    const end = this.stop === null ? (forward ? high : low) : place(this.stop);
    const count = Math.max(0, Math.ceil((end - first) / this.step));
    return [count === 0 ? 0 : first, count];
  }
}

export const ELLIPSIS: unique symbol = Symbol("...");

/** Null adds an axis. */
export type BasicItem = number | Slice | null | typeof ELLIPSIS;

/** An integer for each axis, as many new axes, and an ellipsis. */
const MOST_ITEMS = 2 * MAX_RANK + 1;
const MOST_CACHED = 512;
const parsed = new Map<string, readonly BasicItem[]>();

function parseItem(item: string, text: string): BasicItem {
  if (item === "...") {
    return ELLIPSIS;
  }
  if (item === "None" || item === "null") {
    return null;
  }
  const parts = item.split(":").map((part) => part.trim());
  const isValid = (part: string): boolean => /^([+-]?\d{1,300}|None|null|)$/.test(part);
  if (item === "" || parts.length > 3 || !parts.every(isValid)) {
    throw new IndexError(
      `${describe(item)} in the index ${describe(text)} is not an integer, a slice, None or ...; ` +
        // biome-ignore lint/suspicious/noTemplateCurlyInString: it shows the user a template
        "put a variable in with a template, as in `${i}:`",
    );
  }
  const [start, stop = null, step] = parts.map((part) =>
    /\d/.test(part) ? Number(part) + 0 : null,
  );
  if (parts.length === 1) {
    return start;
  }
  if (step === 0) {
    throw new ValueError(`slice step cannot be zero, in the index ${describe(text)}`);
  }
  return new Slice(start, stop, step ?? 1);
}

export function parseIndex(text: string): readonly BasicItem[] {
  let items = parsed.get(text);
  if (items === undefined) {
    const parts = text.split(",", MOST_ITEMS + 2).map((item) => item.trim());
    if (parts.length > 1 && parts.at(-1) === "") {
      parts.pop();
    }
    if (parts.length > MOST_ITEMS) {
      throw new IndexError(`too many indices: an index can have at most ${MOST_ITEMS} parts`);
    }
    items = parts.map((item) => parseItem(item, text));
    if (parsed.size === MOST_CACHED) {
      parsed.clear();
    }
    parsed.set(text, items);
  }
  return items;
}
