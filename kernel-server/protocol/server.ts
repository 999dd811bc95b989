/** Takes requests in order, reports busy and idle around each, and contains their errors. */
import type { Session } from "../session.js";
import { type Channels, type RequestChannel, report } from "./channels.js";
import { HANDLERS } from "./handlers.js";
import type { Kernel, Request } from "./request.js";
import type { Fields, Message } from "./wire.js";

export class Server implements Kernel {
  readonly session: Session;
  executionCount = 0;
  readonly #channels: Channels;
  readonly #queued = new Set<Message>();
  readonly #aborted = new WeakSet<Message>();
  #stopping = false;

  constructor(channels: Channels, session: Session) {
    this.#channels = channels;
    this.session = session;
  }

  /** Resolves when the sockets have been closed. */
  async serve(): Promise<void> {
    this.#channels.publish(null, "status", { execution_state: "starting" });
    await Promise.all([this.#listen("shell"), this.#listen("control")]);
  }

  abortQueued(): void {
    for (const message of this.#queued) {
      if (message.header.msg_type === "execute_request") {
        this.#aborted.add(message);
      }
    }
  }

  shutDown(): void {
    this.#stopping = true;
  }

  async #listen(channel: RequestChannel): Promise<void> {
    let turn = Promise.resolve();
    for await (const message of this.#channels.receive(channel)) {
      this.#queued.add(message);
      turn = turn.then(() => this.#dispatch(channel, message)).catch(report);
    }
  }

  async #dispatch(channel: RequestChannel, message: Message): Promise<void> {
    this.#queued.delete(message);
    const { header } = message;
    const publish: Request["publish"] = (...parts) => this.#channels.publish(header, ...parts);
    publish("status", { execution_state: "busy" });
    const reply = await this.#answer(channel, message, publish);
    if (header.msg_type.endsWith("_request")) {
      const type = header.msg_type.replace(/_request$/, "_reply");
      this.#channels.reply(channel, message, type, { status: "ok", ...reply });
    }
    publish("status", { execution_state: "idle" });
    if (this.#stopping) {
      await this.#channels.close();
    }
  }

  async #answer(
    channel: RequestChannel,
    message: Message,
    publish: Request["publish"],
  ): Promise<Fields | undefined> {
    if (this.#aborted.has(message)) {
      return { status: "aborted", execution_count: this.executionCount };
    }
    try {
      const handler = HANDLERS[channel].get(message.header.msg_type);
      if (handler === undefined) {
        throw new Error(`${message.header.msg_type} is not supported on the ${channel} channel`);
      }
      return await handler({ kernel: this, content: message.content, publish });
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      report(error.message);
      return { status: "error", ename: error.name, evalue: error.message, traceback: [] };
    }
  }
}
