import type { Output } from "../sandbox/messages.js";
import { flag, type Request, text } from "./request.js";
import type { Fields } from "./wire.js";

export async function execute({ kernel, content, publish }: Request): Promise<Fields> {
  const code = text(content, "code");
  const silent = flag(content, "silent", false);
  if (!silent && flag(content, "store_history", true)) {
    kernel.executionCount++;
  }
  const count = { execution_count: kernel.executionCount };
  const show = (output: Output): void => {
    if (silent) {
      return;
    }
    switch (output.kind) {
      case "stream":
        publish("stream", { name: output.name, text: output.text });
        break;
      case "display":
        publish("display_data", { data: output.data, metadata: {}, transient: {} });
        break;
      case "result":
        publish("execute_result", { ...count, data: output.data, metadata: {} });
        break;
    }
  };
  if (!silent) {
    publish("execute_input", { ...count, code });
  }
  const failure = await kernel.session.execute(code, `In[${kernel.executionCount}]`, show);
  if (failure === null) {
    return { ...count, user_expressions: {}, payload: [] };
  }
  const error = { ename: failure.name, evalue: failure.message, traceback: failure.traceback };
  if (!silent) {
    publish("error", error);
    if (flag(content, "stop_on_error", true)) {
      kernel.abortQueued();
    }
  }
  return { status: "error", ...count, ...error };
}
