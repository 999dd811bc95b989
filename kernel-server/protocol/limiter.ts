/** Caps one cell's output, since a flood would freeze the browser and bloat the notebook. */

import { sizeSetting } from "../../numeric/cpu/settings.js";
import type { Output, Sink } from "../sandbox/messages.js";

const MOST_OUTPUTS = 10_000;
/** The end of the text is often the point of it, so this much comes when the cell ends. */
const TAIL_CHARACTERS = 4000;

export class Limiter {
  readonly #sink: Sink;
  readonly #mostCharacters = sizeSetting("WARPBOOK_OUTPUT_LIMIT") ?? 4 * 2 ** 20;
  #characters = 0;
  #outputs = 0;
  #isFull = false;
  #tail = "";

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  send(output: Output): void {
    if (output.kind === "clear") {
      [this.#characters, this.#outputs, this.#isFull, this.#tail] = [0, 0, false, ""];
    }
    if (output.kind !== "stream" && output.kind !== "display") {
      this.#sink(output);
      return;
    }
    const text = output.kind === "stream" ? output.text : "";
    const room =
      this.#isFull || this.#outputs++ >= MOST_OUTPUTS
        ? -1
        : this.#mostCharacters - this.#characters;
    this.#characters += text.length;
    if (text.length <= room) {
      this.#sink(output);
      return;
    }
    if (output.kind === "stream" && room > 0) {
      this.#sink({ ...output, text: text.slice(0, room) });
    }
    this.#tail = (this.#tail + text.slice(Math.max(room, 0))).slice(-TAIL_CHARACTERS);
    if (!this.#isFull) {
      this.#isFull = true;
      const limit =
        room < 0
          ? `${MOST_OUTPUTS} outputs`
          : `${this.#mostCharacters} characters, which WARPBOOK_OUTPUT_LIMIT raises`;
      this.#sink({
        kind: "stream",
        name: "stderr",
        text: `\n[The rest of this cell's output is left out. The limit is ${limit}.]\n`,
      });
    }
  }

  finish(): void {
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
