/** The five ZeroMQ sockets. */
import { Publisher, Reply, Router } from "zeromq";
import type { ChannelName, Connection } from "./connection.js";
import { type Fields, type Header, type Message, Wire } from "./wire.js";

export type RequestChannel = "shell" | "control";

/** No limit on queued messages: past one, ZeroMQ would drop output without a word. */
const OPTIONS = { linger: 1000, sendHighWaterMark: 0 };

export class Channels {
  readonly #wire: Wire;
  readonly #sockets = {
    shell: new Router({ ...OPTIONS, handover: true }),
    control: new Router({ ...OPTIONS, handover: true }),
    stdin: new Router({ ...OPTIONS, handover: true }),
    iopub: new Publisher(OPTIONS),
    hb: new Reply({ linger: 0 }),
  };
  /** A socket takes one send at a time, and one queue for all keeps replies after their output. */
  #sending: Promise<void> = Promise.resolve();

  private constructor(connection: Connection) {
    this.#wire = new Wire(connection.key, connection.scheme);
  }

  static async open(connection: Connection): Promise<Channels> {
    const channels = new Channels(connection);
    for (const [name, socket] of Object.entries(channels.#sockets)) {
      await socket.bind(connection.addresses[name as ChannelName]);
    }
    channels.#echoHeartbeats().catch(report);
    return channels;
  }

  async #echoHeartbeats(): Promise<void> {
    for await (const frames of this.#sockets.hb) {
      await this.#sockets.hb.send(frames);
    }
  }

  /** The valid messages on a channel. The others are dropped, with a line in the log. */
  async *receive(channel: RequestChannel): AsyncGenerator<Message> {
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

  reply(channel: RequestChannel, request: Message, type: string, content: Fields): void {
    this.#send(channel, this.#wire.encode(request.routing, type, request.header, content));
  }

  publish(parent: Header | null, type: string, content: Fields, metadata?: Fields): void {
    this.#send("iopub", this.#wire.encode([type], type, parent ?? {}, content, metadata));
  }

  #send(channel: RequestChannel | "iopub", frames: (Buffer | string)[]): void {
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
