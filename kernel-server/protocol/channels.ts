/** The five ZeroMQ sockets. */

import { isUtf8 } from "node:buffer";
import { Reply, Router, XPublisher } from "zeromq";
import type { ChannelName, Connection } from "./connection.js";
import type { Fields, Header, Message } from "./wire.js";
import { Wire } from "./wire.js";

export type RequestChannel = "shell" | "control";

/** No limit on queued messages: past one, ZeroMQ would drop output without a word. */
const OPTIONS = { linger: 1000, sendHighWaterMark: 0 };

export class Channels {
  readonly #wire: Wire;
  readonly #sockets = {
    shell: new Router({ ...OPTIONS, handover: true }),
    control: new Router({ ...OPTIONS, handover: true }),
    stdin: new Router({ ...OPTIONS, handover: true }),
    iopub: new XPublisher({ ...OPTIONS, verbosity: "allSubs" }),
    hb: new Reply({ linger: 0 }),
  };
  /** A socket takes one send at a time, and one queue for all keeps replies after their output. */
  #sending: Promise<void> = Promise.resolve();
  #hasPublished = false;

  private constructor(connection: Connection) {
    this.#wire = new Wire(connection.key, connection.scheme);
  }

  static async open(connection: Connection): Promise<Channels> {
    const channels = new Channels(connection);
    for (const [name, socket] of Object.entries(channels.#sockets)) {
      await socket.bind(connection.addresses[name as ChannelName]);
    }
    channels.#echoHeartbeats().catch(report);
    channels.#welcomeSubscribers().catch(report);
    return channels;
  }

  async #echoHeartbeats(): Promise<void> {
    for await (const frames of this.#sockets.hb) {
      await this.#sockets.hb.send(frames);
    }
  }

  async #welcomeSubscribers(): Promise<void> {
    for await (const [event] of this.#sockets.iopub) {
      const topic = event.subarray(1);
      if (event[0] === 1 && isUtf8(topic)) {
        this.#send(
          "iopub",
          this.#wire.encode([topic], "iopub_welcome", {}, { subscription: topic.toString() }),
        );
        if (!this.#hasPublished) {
          this.publish(null, "status", { execution_state: "starting" });
        }
      }
    }
  }

  /** The valid messages on a channel. The others are dropped, with a line in the log. */
  async *receive(channel: RequestChannel | "stdin"): AsyncGenerator<Message> {
    for await (const frames of this.#sockets[channel]) {
      let message: Message;
      try {
        message = this.#wire.decode(frames);
      } catch (error) {
        report(`dropped a message on ${channel}: ${String(error)}`);
        continue;
      }
      yield message;
    }
  }

  /** Sends to the client that made `request`. */
  reply(channel: RequestChannel | "stdin", request: Message, type: string, content: Fields): void {
    this.#send(channel, this.#wire.encode(request.routing, type, request.header, content));
  }

  publish(
    parent: Header | null,
    type: string,
    content: Fields,
    metadata?: Fields,
    buffers: readonly Buffer[] = [],
  ): void {
    this.#hasPublished = true;
    this.#send("iopub", [
      ...this.#wire.encode([type], type, parent ?? {}, content, metadata),
      ...buffers,
    ]);
  }

  #send(channel: Exclude<ChannelName, "hb">, frames: (Buffer | string)[]): void {
    const socket = this.#sockets[channel];
    this.#sending = this.#sending
      .then(() => (socket.closed ? undefined : socket.send(frames)))
      .catch(report);
  }

  async close(): Promise<void> {
    await this.#sending;
    for (const socket of Object.values(this.#sockets)) {
      socket.close();
    }
  }
}

export function report(problem: unknown): void {
  console.error("warpbook:", problem);
}
