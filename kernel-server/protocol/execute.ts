import type { Output } from "../sandbox/messages.js";
import { flag, type Request, text } from "./request.js";
import type { Fields } from "./wire.js";

export function publishOutput(
  publish: Request["publish"],
  output: Output,
  executionCount: number,
): void {
  switch (output.kind) {
    case "stream":
      publish("stream", { name: output.name, text: output.text });
      break;
    case "notice":
      publish("stream", { name: "stdout", text: output.text });
      break;
    case "display":
    case "update":
      publish(output.kind === "display" ? "display_data" : "update_display_data", {
        data: output.data,
        metadata: {},
        transient: { display_id: output.id },
      });
      break;
    case "result":
      publish("execute_result", {
        execution_count: executionCount,
        data: output.data,
        metadata: {},
      });
      break;
    case "clear":
      publish("clear_output", { wait: output.wait });
      break;
    case "comm":
      publish(output.type, output.content, output.metadata);
      break;
  }
}

export async function execute({ kernel, content, publish }: Request): Promise<Fields> {
  const code = text(content, "code");
  const silent = flag(content, "silent", false);
  if (!silent && flag(content, "store_history", true)) {
    kernel.executionCount++;
  }
  const count = { execution_count: kernel.executionCount };
  const show = (output: Output): void => {
    if (!silent || output.kind === "comm") {
      publishOutput(publish, output, count.execution_count);
    }
  };
  if (!silent) {
    publish("execute_input", { ...count, code });
  }
  // Batch runners such as nbconvert say that nobody is there to type.
  const isInteractive = flag(content, "allow_stdin", true);
  const failure = await kernel.session.execute(
    code,
    `In[${kernel.executionCount}]`,
    show,
    isInteractive,
  );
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
