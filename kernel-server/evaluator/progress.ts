/** A progress bar. It is an output that is updated, so it needs no widgets and is saved with the notebook. */
import { block, formatCount, html } from "../../display/markup.js";
import type { Bundle } from "../../display/rendering.js";
import { describe } from "../../numeric/base/errors.js";
import { bind, formatTime, toInteger } from "../../numeric/entries/cells.js";
import { DisplayHandle } from "./display.js";

const MILLISECONDS_BETWEEN_UPDATES = 100;

export interface ProgressOptions {
  label?: string;
  /** The number of items, if they have no `length` or `size`. */
  total?: number;
}

class Bar {
  readonly #label: string;
  readonly #total: number | undefined;
  readonly #start = performance.now();
  readonly #handle: DisplayHandle<boolean>;
  #shownAt = this.#start;
  #done = 0;

  constructor(label: string, total: number | undefined) {
    this.#label = label;
    this.#total = total;
    this.#handle = new DisplayHandle<boolean>(
      (hasEnded) => [this.#bundle(hasEnded === true)],
      false,
    );
  }

  step(): void {
    this.#done++;
    if (performance.now() - this.#shownAt >= MILLISECONDS_BETWEEN_UPDATES) {
      this.#shownAt = performance.now();
      this.#handle.update(false);
    }
  }

  end(): void {
    this.#handle.update(true);
  }

  #bundle(hasEnded: boolean): Bundle {
    const [done, total] = [this.#done, this.#total];
    const elapsed = performance.now() - this.#start;
    const left =
      !hasEnded && total !== undefined && done > 0 && done < total
        ? `, about ${formatTime((elapsed / done) * (total - done))} left`
        : "";
    const text = `${formatCount(done)}${total === undefined ? "" : ` of ${formatCount(total)}`} in ${formatTime(elapsed)}${left}`;
    const percent = total ? Math.min((100 * done) / total, 100) : hasEnded ? 100 : 0;
    const bar = html`<span style="display:inline-block;width:240px;height:10px;margin:0 10px;background:rgba(128,128,128,0.25)"><span style="display:block;height:10px;width:${percent.toFixed(1)}%;background:#1f77b4"></span></span>`;
    return {
      "text/plain": `${this.#label} ${text}`.trim(),
      "text/html": block(this.#label, bar, text),
    };
  }
}

function* counting(count: number): Generator<number> {
  for (let at = 0; at < count; at++) {
    yield at;
  }
}

function* following<Item>(items: Iterable<Item>, makeBar: () => Bar): Generator<Item> {
  const bar = makeBar();
  try {
    for (const item of items) {
      yield item;
      bar.step();
    }
  } finally {
    bar.end();
  }
}

async function* followingAsync<Item>(
  items: AsyncIterable<Item>,
  makeBar: () => Bar,
): AsyncGenerator<Item> {
  const bar = makeBar();
  try {
    for await (const item of items) {
      yield item;
      bar.step();
    }
  } finally {
    bar.end();
  }
}

/**
 * Gives the items one by one, and shows a bar. A number counts from 0 up to it.
 * @example for (const step of progress(1000, { label: "Steps" })) {}
 */
export function progress(count: number, options?: ProgressOptions): Iterable<number>;
export function progress<Item>(items: Iterable<Item>, options?: ProgressOptions): Iterable<Item>;
export function progress<Item>(
  items: AsyncIterable<Item>,
  options?: ProgressOptions,
): AsyncIterable<Item>;
export function progress(
  items: unknown,
  ...rest: unknown[]
): Iterable<unknown> | AsyncIterable<unknown> {
  const given = bind("progress", rest, [], ["label", "total"]);
  const source = Object(typeof items === "number" ? counting(toInteger(items, "a count")) : items);
  const known = given.total ?? (typeof items === "number" ? items : (source.length ?? source.size));
  const total = known === undefined ? undefined : toInteger(known, "total");
  const makeBar = (): Bar => new Bar(String(given.label ?? ""), total);
  if (Symbol.iterator in source) {
    return following(source, makeBar);
  }
  if (Symbol.asyncIterator in source) {
    return followingAsync(source, makeBar);
  }
  throw new TypeError(`progress() takes a count or something to loop over, not ${describe(items)}`);
}
