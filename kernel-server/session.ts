/** One notebook's state: its types in the language worker, and its variables in the evaluator. */
import { LanguageClient } from "./language/client.js";
import type { CompiledCell } from "./language/results.js";
import { applyMagics, cudaCell, measureOf, type Preferences } from "./magics.js";
import { EvaluatorProcess } from "./sandbox/evaluator-process.js";
import { type Failure, failureOf, type Sink } from "./sandbox/messages.js";

export class Session {
  readonly language = new LanguageClient();
  readonly #preferences: Preferences = { typeChecking: "warn" };
  #evaluator = this.#startEvaluator();
  #interrupted = false;
  /** The target of each comm that is open. */
  readonly comms = new Map<string, string>();

  #startEvaluator(): EvaluatorProcess {
    return new EvaluatorProcess((path) => this.language.call("compileModule", path));
  }

  /**
   * Runs a cell, which tracebacks call `name`. Output goes to `sink`, also after the cell has ended
   * if it left timers behind. Resolves to null if all went well.
   */
  async execute(
    code: string,
    name: string,
    sink: Sink,
    isInteractive = false,
  ): Promise<Failure | null> {
    this.#interrupted = false;
    if (this.#evaluator.hasEnded) {
      const unreported = this.#evaluator.takeUnreportedEnd();
      this.#evaluator = this.#startEvaluator();
      this.comms.clear();
      await this.language.call("reset");
      if (unreported !== null) {
        sink({ kind: "stream", name: "stderr", text: `${unreported}\n` });
      }
    }
    let cell: CompiledCell;
    try {
      cell = await this.#compile(code, name);
    } catch (error) {
      return error instanceof Error
        ? failureOf(error.name, error.message)
        : failureOf("Error", String(error));
    }
    if ("failure" in cell) {
      return cell.failure;
    }
    if (this.#interrupted) {
      return failureOf("KeyboardInterrupt", "");
    }
    if (cell.warnings !== "") {
      sink({ kind: "stream", name: "stderr", text: cell.warnings });
    }
    const { failure, declared } = await this.#evaluator.execute(
      { script: cell.script, measure: measureOf(code), isInteractive },
      this.#noting(sink),
    );
    await this.language.call("commitCell", failure === null ? null : declared);
    return failure;
  }

  /** Gives a comm the front end's message, or null if that has closed it. */
  async deliver(comm: string, data: Record<string, unknown> | null, sink: Sink): Promise<void> {
    if (this.comms.has(comm) && !this.#evaluator.hasEnded) {
      if (data === null) {
        this.comms.delete(comm);
      }
      await this.#evaluator.execute({ comm, data }, this.#noting(sink));
    }
  }

  #noting(sink: Sink): Sink {
    return (output) => {
      if (output.kind === "comm" && output.type === "comm_open") {
        this.comms.set(String(output.content.comm_id), String(output.content.target_name));
      }
      sink(output);
    };
  }

  #compile(code: string, name: string): Promise<CompiledCell> {
    const cuda = cudaCell(code);
    if (cuda !== null) {
      return this.language.call("compileCudaCell", cuda.source, cuda.options, name);
    }
    const source = applyMagics(code, this.#preferences);
    return this.language.call("compileCell", source, name, this.#preferences.typeChecking);
  }

  interrupt(): void {
    this.#interrupted = true;
    this.#evaluator.interrupt();
  }

  /** Resolves when the timers and other work that cells left behind have finished. */
  drain(): Promise<void> {
    return this.#evaluator.drain();
  }

  async close(): Promise<void> {
    await Promise.all([this.#evaluator.close(), this.language.close()]);
  }
}
