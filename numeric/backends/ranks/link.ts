/** The notebook's line to its ranks. A thread does the talking, so that this one can wait without its event loop, and an interrupt cannot cut a message in two. */

import { setTimeout } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from "node:worker_threads";
import { DistributedError } from "../../base/errors.js";
import type { Command, Reply } from "./commands.js";

export interface LinkSettings {
  readonly launcher: string;
  /** The address of the socket is added last. */
  readonly parameters: readonly string[];
  readonly variables: Readonly<Record<string, string | undefined>>;
  readonly port: MessagePort;
  /** Counts the events that have been posted. */
  readonly posted: Int32Array;
}

export type Order = { serial: number; frames: Uint8Array[] } | "interrupt" | "stop";
export type News = { serial: number; frames: Uint8Array[] } | { ended: string };

const STOP_MILLISECONDS = 6000;
const STARTING_MILLISECONDS = 120_000;
/** Time for an interrupt's signal to arrive, so that it cannot hit the next command. */
const SIGNAL_MILLISECONDS = 100;

export class Link {
  /** How the ranks ended, once they have. */
  #ending: string | null = null;
  readonly #port: MessagePort;
  readonly #posted = new Int32Array(new SharedArrayBuffer(4));
  /** The ranks' greeting counts as the answer to order 0. */
  #asked = 0;
  #answered = -1;
  #frames: Uint8Array[] = [];
  #signalledAt = Number.NEGATIVE_INFINITY;

  constructor(settings: Omit<LinkSettings, "port" | "posted">) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    new Worker(new URL("link-thread.js", import.meta.url), {
      workerData: { ...settings, port: port2, posted: this.#posted },
      transferList: [port2],
      execArgv: [],
    })
      .on("error", ({ message }) => {
        this.#ending ??= message;
      })
      .unref();
  }

  #catchUp(): void {
    for (
      let next = receiveMessageOnPort(this.#port);
      next !== undefined;
      next = receiveMessageOnPort(this.#port)
    ) {
      const news: News = next.message;
      if ("ended" in news) {
        this.#ending ??= news.ended;
      } else {
        this.#frames = news.frames;
        this.#answered = news.serial;
      }
    }
  }

  get ending(): string | null {
    this.#catchUp();
    return this.#ending;
  }

  #waitUntil(isDone: () => boolean, deadline = Number.POSITIVE_INFINITY): void {
    for (;;) {
      const seen = Atomics.load(this.#posted, 0);
      if (this.ending !== null || isDone() || performance.now() > deadline) {
        return;
      }
      Atomics.wait(this.#posted, 0, seen, 50);
    }
  }

  #order(order: Order): void {
    this.#port.postMessage(order);
  }

  async started(): Promise<void> {
    const deadline = performance.now() + STARTING_MILLISECONDS;
    while (this.ending === null && this.#answered < 0) {
      if (performance.now() > deadline) {
        this.stop(
          `they did not answer within ${STARTING_MILLISECONDS / 1000} s; the first host must be this machine`,
        );
      }
      await setTimeout(10);
    }
    if (this.#ending !== null) {
      throw new DistributedError(`the ranks did not start: ${this.#ending}`);
    }
  }

  check(): void {
    if (this.ending !== null) {
      throw new DistributedError(
        `the ranks have ended, and their arrays are gone; dist.init() starts new ones. Cause: ${this.#ending}`,
      );
    }
  }

  ask(commands: readonly Command[]): Reply[] {
    this.#waitUntil(
      () =>
        this.#answered >= this.#asked &&
        performance.now() - this.#signalledAt > SIGNAL_MILLISECONDS,
    );
    this.check();
    const frames = commands.map((command) => serialize(command));
    const serial = this.#asked + 1;
    this.#order({ serial, frames });
    this.#asked = serial;
    this.#waitUntil(() => this.#answered >= serial);
    this.check();
    return this.#frames.splice(0).map((frame) => deserialize(frame));
  }

  interrupt(): void {
    if (this.ending === null && this.#answered < this.#asked) {
      this.#signalledAt = performance.now();
      this.#order("interrupt");
    }
  }

  /** Returns once the ranks are gone. */
  stop(cause: string): void {
    if (this.ending === null) {
      this.#order("stop");
      this.#waitUntil(() => false, performance.now() + STOP_MILLISECONDS);
      this.#ending = cause;
    }
  }
}
