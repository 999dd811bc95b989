/** `comms`: channels of messages between a cell and the front end's own code. */

import { randomUUID } from "node:crypto";
import { describe, ValueError } from "../../numeric/base/errors.js";
import { isOptions, toText } from "../../numeric/entries/cells.js";
import type { CommMessage } from "./messages.js";
import { emitDirectly } from "./output.js";

export interface CommExtras {
  readonly metadata?: Record<string, unknown>;
  readonly buffers?: readonly ArrayBufferView[];
}

type Data = Record<string, unknown>;
type Listener = (data: Data, buffers: Buffer[]) => unknown;
type Acceptor = (comm: Comm, data: Data, buffers: Buffer[]) => unknown;

const open = new Map<string, Comm>();
const acceptors = new Map<string, Acceptor>();

function post(
  type: CommMessage["type"],
  content: Data,
  { metadata, buffers = [] }: CommExtras,
): void {
  if (!isOptions(content.data)) {
    throw new TypeError(`a comm carries an object, not ${describe(content.data)}`);
  }
  emitDirectly({
    kind: "comm",
    type,
    content,
    metadata,
    buffers: buffers.map((view) =>
      Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("base64"),
    ),
  });
}

export class Comm {
  readonly id: string;
  /** Called with each message from the front end. */
  onMessage: Listener = () => {};
  /** Called when the front end closes its end. */
  onClose: Listener = () => {};

  /** @internal */
  constructor(id: string) {
    this.id = id;
    open.set(id, this);
  }

  send(data: Data, extras: CommExtras = {}): void {
    if (!open.has(this.id)) {
      throw new ValueError("the comm is closed");
    }
    post("comm_msg", { comm_id: this.id, data }, extras);
  }

  close(data: Data = {}): void {
    if (open.delete(this.id)) {
      post("comm_close", { comm_id: this.id, data }, {});
    }
  }
}

/** Jupyter's comms: channels for messages between a cell and the front end. */
export const comms = {
  /**
   * Opens a comm to a target that the front end has registered.
   *
   * @example
   * const comm = comms.open("my.target", { hello: 1 })
   */
  open(target: string, data: Data = {}, extras: CommExtras = {}): Comm {
    const id = randomUUID().replaceAll("-", "");
    post("comm_open", { comm_id: id, target_name: toText(target, "a target"), data }, extras);
    return new Comm(id);
  },

  /**
   * Accepts the comms that a front end opens to a target. Null stops accepting them.
   *
   * @example
   * comms.register("echo", (comm) => { comm.onMessage = (data) => comm.send(data) })
   */
  register(target: string, accept: Acceptor | null): void {
    if (accept === null) {
      acceptors.delete(target);
    } else if (typeof accept === "function") {
      acceptors.set(toText(target, "a target"), accept);
    } else {
      throw new TypeError(`register() takes a function or null, not ${describe(accept)}`);
    }
  },
};

export async function receive({
  type,
  id,
  target = "",
  data,
  buffers,
}: CommMessage): Promise<void> {
  const bytes = buffers.map((text) => Buffer.from(text, "base64"));
  const comm = type === "comm_open" ? new Comm(id) : open.get(id);
  if (type === "comm_msg") {
    await comm?.onMessage(data, bytes);
  } else if (type === "comm_close") {
    open.delete(id);
    await comm?.onClose(data, bytes);
  } else if (comm !== undefined) {
    try {
      await (acceptors.get(target) ?? (() => comm.close()))(comm, data, bytes);
    } catch (error) {
      comm.close();
      throw error;
    }
  }
}
