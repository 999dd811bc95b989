/** Caps one cell's output, since a flood would freeze the browser and bloat the notebook. */

import { sizeSetting } from "../../numeric/entries/process.js";
import type { Failure, Output, Sink } from "../evaluator/messages.js";
import { isAddition, Pacer } from "./pacer.js";

const MOST_OUTPUTS = 10_000;
/** Short lines cost a page the most, so it gets one line for this many characters of the limit. */
const LINE_CHARACTERS = 40;
/** The end of the text is often the point of it, so this much comes when the cell ends. */
const TAIL_CHARACTERS = 4000;

export class Limiter {
  readonly #sink: Sink;
  /** Null where no page is waiting to show the output. */
  readonly #pacer: Pacer | null;
  readonly #mostCharacters = sizeSetting("WARPBOOK_OUTPUT_LIMIT") ?? 4 * 2 ** 20;
  readonly #mostLines: number;
  #characters = 0;
  #lines = 0;
  #outputs = 0;
  #isFull = false;
  #tail = "";

  constructor(sink: Sink, isWatched: boolean) {
    this.#sink = sink;
    this.#pacer = isWatched ? new Pacer(sink) : null;
    this.#mostLines = isWatched
      ? Math.max(Math.ceil(this.#mostCharacters / LINE_CHARACTERS), 1000)
      : Number.POSITIVE_INFINITY;
  }

  #pass(output: Output): void {
    this.#pacer === null ? this.#sink(output) : this.#pacer.send(output);
  }

  send(output: Output): void {
    if (output.kind === "clear") {
      [this.#characters, this.#lines, this.#outputs] = [0, 0, 0];
      [this.#isFull, this.#tail] = [false, ""];
    }
    if (!isAddition(output)) {
      this.#pass(output);
    } else if (this.#isFull) {
      this.#leaveOut([output]);
    } else if (this.#outputs++ >= MOST_OUTPUTS) {
      this.#stop(`The limit is ${MOST_OUTPUTS} outputs`, [output]);
    } else if (output.kind === "stream") {
      this.#sendText(output);
    } else {
      this.#pass(output);
    }
  }

  #sendText(output: Output & { kind: "stream" }): void {
    const { text } = output;
    const allowed = text.slice(0, this.#mostCharacters - this.#characters);
    let end = 0;
    while (end < allowed.length && this.#lines < this.#mostLines) {
      end = allowed.indexOf("\n", end) + 1 || allowed.length;
      this.#lines += Number(allowed[end - 1] === "\n");
    }
    this.#characters += end;
    if (end > 0) {
      this.#pass({ ...output, text: text.slice(0, end) });
    }
    if (end < text.length) {
      const limit =
        end < allowed.length ? `${this.#mostLines} lines` : `${this.#mostCharacters} characters`;
      this.#stop(`The limit is ${limit}, which WARPBOOK_OUTPUT_LIMIT raises`, [
        { ...output, text: text.slice(end) },
      ]);
    }
  }

  #leaveOut(outputs: readonly Output[]): void {
    for (const output of outputs) {
      this.#tail = (this.#tail + (output.kind === "stream" ? output.text : "")).slice(
        -TAIL_CHARACTERS,
      );
    }
  }

  #stop(reason: string, excess: readonly Output[]): void {
    const waiting = this.#pacer?.cutShort() ?? [];
    const dropped = [...waiting, ...excess];
    const isEarly = waiting.length > 0 && excess.length > 0;
    const more = isEarly ? " What still waited to be shown is left out too." : "";
    if (dropped.length > 0) {
      this.#isFull = true;
      this.#leaveOut(dropped);
      this.#sink({
        kind: "stream",
        name: "stderr",
        text: `\n[The rest of this cell's output is left out. ${reason}.${more}]\n`,
      });
    }
  }

  /** Sends what has been held back, as it must be before a prompt. */
  flush(): void {
    this.#pacer?.flush();
  }

  /** Whoever has interrupted a cell is not made to wait for all that it has printed. */
  finish(failure: Failure | null = null): void {
    if (failure?.name === "KeyboardInterrupt") {
      this.#stop("It came faster than the page could show it", []);
    }
    this.flush();
    if (this.#tail !== "") {
      this.#sink({
        kind: "stream",
        name: "stdout",
        text: `[It ended with:]\n${this.#tail.replace(/^.*\n(?!$)/, "")}`,
      });
    }
    this.#tail = "";
  }
}
