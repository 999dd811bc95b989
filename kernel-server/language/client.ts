/** Calls the language worker. TypeScript lives on a thread so that the sockets stay responsive. */
import { Worker } from "node:worker_threads";
import type { Language } from "./language.js";

export interface Call {
  readonly method: keyof Language;
  readonly values: unknown[];
}
export type Answer = { readonly value: unknown } | { readonly error: Error };

export class LanguageClient {
  #worker: Worker | null = null;
  /** The worker answers in the order of the calls. */
  readonly #waiting: ((answer: Answer) => void)[] = [];

  constructor() {
    this.#start();
  }

  #start(): Worker {
    // The checker recurses once for each level of a nested expression.
    const worker = new Worker(new URL("worker.js", import.meta.url), {
      resourceLimits: { stackSizeMb: 16 },
    });
    worker.on("message", (answer: Answer) => this.#waiting.shift()?.(answer));
    worker.on("error", (error) => {
      this.#worker = null;
      for (const settle of this.#waiting.splice(0)) {
        settle({ error });
      }
    });
    this.#worker = worker;
    return worker;
  }

  call<Method extends keyof Language>(
    method: Method,
    ...values: Parameters<Language[Method]>
  ): Promise<ReturnType<Language[Method]>> {
    (this.#worker ?? this.#start()).postMessage({ method, values } satisfies Call);
    return new Promise((resolve, reject) => {
      this.#waiting.push((answer) =>
        "error" in answer
          ? reject(answer.error)
          : resolve(answer.value as ReturnType<Language[Method]>),
      );
    });
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }
}
