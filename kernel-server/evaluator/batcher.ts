/** Joins bursts of text, and of updates to one display, since a message for each would swamp a browser. */

import type { Output, Sink } from "./messages.js";

const WAIT_MILLISECONDS = 30;
const MOST_CHARACTERS = 2 ** 20;

export class Batcher {
  #held: { sink: Sink; output: Output } | null = null;
  #timer: NodeJS.Timeout | undefined;

  send(sink: Sink, output: Output): void {
    const held = this.#held?.sink === sink ? this.#held : null;
    if (
      output.kind === "stream" &&
      held?.output.kind === "stream" &&
      held.output.name === output.name &&
      held.output.text.length < MOST_CHARACTERS
    ) {
      held.output = { ...output, text: held.output.text + output.text };
    } else if (
      output.kind === "update" &&
      held?.output.kind === "update" &&
      held.output.id === output.id
    ) {
      held.output = output;
    } else {
      this.flush();
      if (output.kind === "stream" || output.kind === "update") {
        this.#held = { sink, output };
        this.#timer = setTimeout(() => this.flush(), WAIT_MILLISECONDS);
      } else {
        sink(output);
      }
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    const held = this.#held;
    this.#held = null;
    held?.sink(held.output);
  }
}
