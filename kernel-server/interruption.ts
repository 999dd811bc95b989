/** Stops one cell, when a person or the time limit asks, with as little loss as will do. */

import type { LanguageClient } from "./compiler/client.js";
import type { CompiledCell } from "./compiler/results.js";
import type { EvaluatorProcess } from "./evaluator/evaluator-process.js";
import type { Failure, Sink } from "./evaluator/messages.js";
import { failureOf } from "./failures.js";

/** Work that has not stopped after this long is in a call that cannot be cut. */
const PATIENCE_MILLISECONDS = 1000;
/** A compiler that has been left behind gets this long to finish. */
const COMPILER_MILLISECONDS = 5000;
const STUCK =
  "The cell is inside a library call that cannot be interrupted, and will stop when that returns. Interrupt again to restart the evaluator, which loses all variables.\n";

export class Interruption {
  /** Why the cell was asked to stop, if it was. */
  failure: Failure | null = null;
  readonly #evaluator: () => EvaluatorProcess;
  readonly #language: LanguageClient;
  readonly #sink: Sink;
  readonly #timers: NodeJS.Timeout[] = [];
  #isStuck = false;
  #abandonCompiler = (): void => {};

  constructor(
    evaluator: () => EvaluatorProcess,
    language: LanguageClient,
    sink: Sink,
    seconds: number | undefined,
  ) {
    this.#evaluator = evaluator;
    this.#language = language;
    this.#sink = sink;
    if (seconds !== undefined) {
      this.#after(1000 * seconds, () => {
        this.#stop(failureOf("TimeoutError", `the cell ran for more than ${seconds} s`));
        this.#after(2 * PATIENCE_MILLISECONDS, () =>
          evaluator().kill(`was stopped because the cell ran for more than ${seconds} s`),
        );
      });
    }
  }

  #after(milliseconds: number, act: () => void): void {
    this.#timers.push(setTimeout(act, Math.min(milliseconds, 2 ** 31 - 1)));
  }

  #stop(failure: Failure): void {
    this.failure ??= failure;
    this.#abandonCompiler();
    this.#evaluator().interrupt();
  }

  /** A person's interrupt. One in quick succession to another does not count as the second. */
  request(): void {
    if (this.#isStuck) {
      this.#evaluator().kill("was restarted by a second interrupt");
    } else if (this.failure === null) {
      this.#stop(failureOf("KeyboardInterrupt", ""));
      this.#after(PATIENCE_MILLISECONDS, () => {
        this.#isStuck = true;
        this.#sink({ kind: "stream", name: "stderr", text: STUCK });
      });
    }
  }

  whileCompiling(compiling: Promise<CompiledCell>): Promise<CompiledCell> {
    return new Promise((resolve, reject) => {
      let isDone = false;
      compiling.then(resolve, reject).finally(() => {
        isDone = true;
      });
      this.#abandonCompiler = () => {
        if (this.failure !== null && !isDone) {
          resolve({ failure: this.failure });
          setTimeout(
            () =>
              isDone ||
              this.#language.stop("the compiler was stopped, because an earlier cell held it up"),
            COMPILER_MILLISECONDS,
          ).unref();
        }
      };
      this.#abandonCompiler();
    });
  }

  /** The evaluator knows only that it was interrupted, and not why. */
  explain(failure: Failure | null): Failure | null {
    return failure?.name === "KeyboardInterrupt" ? (this.failure ?? failure) : failure;
  }

  end(): void {
    this.#timers.forEach(clearTimeout);
  }
}
