// The Python process that writes programs and says what NumPy makes of them.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { PYTHON } from "../../dist/kernelspec/setup/dependencies.js";
import { toolEnvironment } from "../../dist/kernelspec/setup/environment.js";

export class Generator {
  #python = spawn(PYTHON, [fileURLToPath(new URL("serve.py", import.meta.url))], {
    stdio: ["pipe", "pipe", "inherit"],
    env: { ...toolEnvironment(), OPENBLAS_NUM_THREADS: "1" },
  });
  #answers = createInterface({ input: this.#python.stdout })[Symbol.asyncIterator]();
  #largest;

  /** Programs are built around thresholds of at most `largest` elements. */
  constructor(largest) {
    this.#largest = largest;
  }

  /** Null if the rest of the program needs one of the `dropped` statements. */
  async program(seed, dropped = [], isDetailed = false) {
    const request = { seed, largest: this.#largest, dropped, isDetailed };
    this.#python.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, done } = await this.#answers.next();
    if (done) {
      throw new Error(`the generator ended before it gave program ${seed}`);
    }
    const program = JSON.parse(value);
    return program && { ...program, seed, isDetailed };
  }

  close() {
    this.#python.kill();
  }
}
