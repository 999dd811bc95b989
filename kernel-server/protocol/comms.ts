/** Comms, which either side may open. */

import { isOptions } from "../../numeric/entries/process.js";
import type { CommMessage } from "../evaluator/messages.js";
import { publishOutput } from "./execute.js";
import { Limiter } from "./limiter.js";
import type { Handler } from "./request.js";
import { text } from "./request.js";

export const commInfo: Handler = ({ kernel, content }) => {
  const open = [...(kernel.hasSession ? kernel.session.comms : [])].filter(
    ([, target]) => (content.target_name ?? target) === target,
  );
  return { comms: Object.fromEntries(open.map(([id, target]) => [id, { target_name: target }])) };
};

export function commHandler(type: CommMessage["type"]): Handler {
  return async ({ kernel, content, buffers, publish }) => {
    const message = {
      type,
      id: text(content, "comm_id"),
      target: type === "comm_open" ? text(content, "target_name") : undefined,
      data: isOptions(content.data) ? content.data : {},
      buffers: buffers.map((buffer) => buffer.toString("base64")),
    };
    if (!kernel.hasSession) {
      publish("comm_close", { comm_id: message.id, data: {} });
      return undefined;
    }
    const limiter = new Limiter(
      (output) => publishOutput(publish, output, kernel.executionCount),
      true,
    );
    limiter.finish(await kernel.session.deliver(message, (output) => limiter.send(output)));
    return undefined;
  };
}
