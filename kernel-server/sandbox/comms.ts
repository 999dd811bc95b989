/** The evaluator's ends of comms. */
import { randomUUID } from "node:crypto";
import { emitDirectly } from "./output.js";

type Fields = Record<string, unknown>;

const listeners = new Map<string, (data: Fields) => unknown>();

export class Comm {
  readonly id = randomUUID().replaceAll("-", "");

  constructor(target: string, data: Fields, metadata: Fields, listener: (data: Fields) => unknown) {
    listeners.set(this.id, listener);
    emitDirectly({
      kind: "comm",
      type: "comm_open",
      content: { comm_id: this.id, target_name: target, data },
      metadata,
    });
  }

  send(data: Fields): void {
    emitDirectly({ kind: "comm", type: "comm_msg", content: { comm_id: this.id, data } });
  }
}

/** `data` is null when the front end has closed its end. */
export async function receive(id: string, data: Fields | null): Promise<void> {
  if (data === null) {
    listeners.delete(id);
  } else {
    await listeners.get(id)?.(data);
  }
}
