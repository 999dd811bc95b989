/**
 * Sends a cell's output no faster than a page can show it, so that the page stays usable and
 * nothing is queued in front of an interrupt's answer. The rest waits here, in order.
 */

import type { Output, Sink } from "../evaluator/messages.js";

/** Rough costs to JupyterLab, in milliseconds. It lays out all of a text again for each addition. */
const COST = { message: 4, row: 0.005, character: 1e-5, figure: 300 };
const FIGURE = "application/vnd.plotly.v1+json";
const ROW_CHARACTERS = 100;
const PIECE_ROWS = 2000;
/**
 * The share of its time that the page is given work for. Nothing tells us how fast the page is, and
 * a slow one would fall ever further behind, so the share shrinks for as long as a flood lasts.
 */
const SHARE = { first: 0.4, least: 0.05 };
/** The most work that the page gets at once. */
const BURST_MILLISECONDS = 200;

/** Where the first `most` rows of a text end, and how many there are. A long line is several rows. */
function rowsOf(text: string, most: number): { end: number; rows: number } {
  let [end, rows] = [0, 0];
  for (; end < text.length && rows < most; rows++) {
    const row = text.slice(end, end + ROW_CHARACTERS);
    end += row.indexOf("\n") + 1 || row.length;
  }
  // A character past U+FFFF takes two places, which stay together.
  return { end: end + Number((text.codePointAt(end - 1) ?? 0) > 0xffff), rows };
}

/** Whether it adds to what the cell shows. The other outputs change state, and are never dropped. */
export function isAddition(output: Output): boolean {
  return output.kind === "stream" || output.kind === "display";
}

export class Pacer {
  readonly #sink: Sink;
  #waiting: Output[] = [];
  #timer: NodeJS.Timeout | undefined;
  /** The work that the page can take now. It is negative while the page catches up. */
  #credit = BURST_MILLISECONDS;
  #creditedAt = performance.now();
  /** When the page last had time to spare. */
  #restedAt = performance.now();
  #last: Output | null = null;
  /** The rows of the text that the page is adding to. */
  #rows = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  send(output: Output): void {
    const last = this.#waiting.at(-1);
    if (output.kind === "stream" && last?.kind === "stream" && last.name === output.name) {
      this.#waiting[this.#waiting.length - 1] = { ...last, text: last.text + output.text };
    } else {
      if (output.kind === "clear") {
        this.#waiting = this.#waiting.filter((old) => !isAddition(old) && old.kind !== "clear");
      } else if (output.kind === "update") {
        this.#waiting = this.#waiting.filter(
          (old) => old.kind !== "update" || old.id !== output.id,
        );
      }
      this.#waiting.push(output);
    }
    this.#advance();
  }

  /** Sends all that waits. */
  flush(): void {
    for (const output of this.#waiting.splice(0)) {
      this.#sink(output);
    }
  }

  /** Sends one more burst, and gives back the text and displays that still wait. */
  cutShort(): Output[] {
    this.#credit = BURST_MILLISECONDS;
    this.#advance();
    const dropped = this.#waiting.filter(isAddition);
    this.#waiting = this.#waiting.filter((output) => !isAddition(output));
    this.flush();
    return dropped;
  }

  #advance(): void {
    const now = performance.now();
    const share = Math.max(
      SHARE.first / (1 + (this.#creditedAt - this.#restedAt) / 1000),
      SHARE.least,
    );
    this.#credit = Math.min(this.#credit + share * (now - this.#creditedAt), BURST_MILLISECONDS);
    this.#creditedAt = now;
    if (this.#credit > BURST_MILLISECONDS / 2) {
      this.#restedAt = now;
    }
    while (this.#credit > 0 && this.#waiting.length > 0) {
      const output = this.#takePiece();
      this.#credit -= this.#costOf(output);
      this.#last = output;
      this.#sink(output);
    }
    if (this.#waiting.length > 0) {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        this.#advance();
      }, -this.#credit / share).unref();
    }
  }

  #takePiece(): Output {
    const [first] = this.#waiting;
    const end = first.kind === "stream" ? rowsOf(first.text, PIECE_ROWS).end : 0;
    if (first.kind === "stream" && end < first.text.length) {
      this.#waiting[0] = { ...first, text: first.text.slice(end) };
      return { ...first, text: first.text.slice(0, end) };
    }
    this.#waiting.shift();
    return first;
  }

  #costOf(output: Output): number {
    const last = this.#last;
    if (output.kind === "stream") {
      const isAdded = last?.kind === "stream" && last.name === output.name;
      this.#rows = (isAdded ? this.#rows : 0) + rowsOf(output.text, PIECE_ROWS).rows;
      return COST.message + COST.row * this.#rows;
    }
    if (output.kind === "display" || output.kind === "update") {
      const characters = Object.values(output.data).reduce(
        (total: number, content) => total + (typeof content === "string" ? content.length : 0),
        0,
      );
      // A frame of an animation replaces the one before, and sets its own pace.
      const isNewFigure =
        FIGURE in output.data && output.kind === "display" && last?.kind !== "clear";
      const messages = last?.kind === "clear" ? 2 : 1;
      return (
        messages * COST.message + COST.character * characters + (isNewFigure ? COST.figure : 0)
      );
    }
    // Charging for a frame's clearing would hold back the frame until the next one had replaced it.
    return output.kind === "clear" && last?.kind === "clear" ? COST.message : 0;
  }
}
