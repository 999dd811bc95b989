/** Joins bursts of text into one message, since a message for each line would swamp a browser. */
import type { Output, Sink } from "./messages.js";

const WAIT_MILLISECONDS = 30;
const MOST_CHARACTERS = 2 ** 20;

export class Batcher {
  #held: { sink: Sink; name: "stdout" | "stderr"; text: string } | null = null;
  #timer: NodeJS.Timeout | undefined;

  send(sink: Sink, output: Output): void {
    const held = this.#held;
    if (output.kind === "stream" && held?.sink === sink && held.name === output.name) {
      held.text += output.text;
      if (held.text.length > MOST_CHARACTERS) {
        this.flush();
      }
      return;
    }
    this.flush();
    if (output.kind === "stream") {
      this.#held = { sink, name: output.name, text: output.text };
      this.#timer = setTimeout(() => this.flush(), WAIT_MILLISECONDS);
    } else {
      sink(output);
    }
  }

  flush(): void {
    clearTimeout(this.#timer);
    const held = this.#held;
    this.#held = null;
    held?.sink({ kind: "stream", name: held.name, text: held.text });
  }
}
