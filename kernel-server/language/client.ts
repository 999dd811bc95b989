/** Calls the language worker. TypeScript lives apart so that the sockets stay responsive. */

import type { EventEmitter } from "node:events";
import { fileURLToPath } from "node:url";
import type { Confinement } from "../restriction/confinement.js";
import type { Language } from "./language.js";
import { startThread } from "./thread.js";

export interface Call {
  readonly method: keyof Language;
  readonly values: unknown[];
}

export type Answer = { readonly value: unknown } | { readonly error: string };

interface Link {
  readonly events: EventEmitter;
  send(call: Call): void;
  stop(): void;
}

function connect(confinement: Confinement | null): Link {
  if (confinement === null) {
    const worker = startThread();
    return {
      events: worker,
      send: (call) => worker.postMessage(call),
      stop: () => worker.terminate(),
    };
  }
  const child = confinement.startNode([fileURLToPath(new URL("relay.js", import.meta.url))], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  return { events: child, send: (call) => child.send(call), stop: () => child.kill("SIGKILL") };
}

export class LanguageClient {
  /** Set when the worker has ended, and with it what it knew of earlier cells. */
  hasForgotten = false;
  readonly #confinement: Confinement | null;
  #link: Link | null = null;
  /** The worker answers in the order of the calls. */
  readonly #waiting: ((answer: Answer) => void)[] = [];

  constructor(confinement: Confinement | null) {
    this.#confinement = confinement;
    this.#start();
  }

  #start(): Link {
    const link = connect(this.#confinement);
    link.events.on(
      "message",
      (answer: Answer) => link === this.#link && this.#waiting.shift()?.(answer),
    );
    for (const event of ["error", "exit"]) {
      link.events.on(
        event,
        (cause) => link === this.#link && this.stop(`the compiler stopped (${cause})`),
      );
    }
    this.#link = link;
    return link;
  }

  call<Method extends keyof Language>(
    method: Method,
    ...values: Parameters<Language[Method]>
  ): Promise<ReturnType<Language[Method]>> {
    (this.#link ?? this.#start()).send({ method, values });
    return new Promise((resolve, reject) => {
      this.#waiting.push((answer) =>
        "error" in answer
          ? reject(new Error(answer.error))
          : resolve(answer.value as ReturnType<Language[Method]>),
      );
    });
  }

  /** Fails the calls that are waiting. A later one starts a new worker. */
  stop(error: string): void {
    this.#link?.stop();
    this.#link = null;
    this.hasForgotten = true;
    for (const settle of this.#waiting.splice(0)) {
      settle({ error });
    }
  }
}
