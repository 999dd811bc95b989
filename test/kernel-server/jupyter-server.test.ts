/** Drives the kernel through a real Jupyter server, with JupyterLab's own client. */
import { createRequire } from "node:module";
import { KernelManager, ServerConnection } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { PLOTLY, startLab } from "../support/jupyter.ts";

const WebSocket = createRequire(import.meta.resolve("@jupyterlab/services"))("ws");
const serverDetails = startLab(scratchFolder());
let manager: KernelManager;
let kernel: Awaited<ReturnType<KernelManager["startNew"]>>;

beforeAll(async () => {
  const { url, token } = await serverDetails();
  const serverSettings = ServerConnection.makeSettings({
    baseUrl: url,
    wsUrl: url.replace("http", "ws"),
    token,
    appendToken: true,
    WebSocket,
  });
  manager = new KernelManager({ serverSettings });
  kernel = await manager.startNew({ name: "warpbook" });
});
afterAll(() => manager.dispose());

async function execute(code, options = {}, onMessage = () => {}) {
  const future = kernel.requestExecute({ code, ...options });
  const messages = [];
  future.onIOPub = (message) => {
    messages.push({ type: message.header.msg_type, ...message.content });
    onMessage(messages.at(-1));
  };
  return { reply: (await future.done).content, messages };
}

const resultOf = async (code) =>
  (await execute(code)).messages.find(({ type }) => type === "execute_result")?.data["text/plain"];

test("kernel_info", async () => {
  expect(await kernel.info).toMatchObject({
    status: "ok",
    implementation: "warpbook",
    language_info: { name: "typescript", codemirror_mode: "typescript" },
  });
});

test("a cell's messages come in order, between busy and idle", async () => {
  const { reply, messages } = await execute(
    'console.log("hi"); plot.line([1, 2]); display(1); np.arange(3) * 2',
  );
  expect(reply).toMatchObject({ status: "ok", execution_count: 1 });
  expect(messages).toMatchObject([
    { type: "status", execution_state: "busy" },
    { type: "execute_input", execution_count: 1 },
    { type: "stream", name: "stdout", text: "hi\n" },
    { type: "display_data", data: { [PLOTLY]: { layout: {} } }, transient: {} },
    { type: "display_data", data: { "text/plain": "1" } },
    { type: "execute_result", execution_count: 1, data: { "text/plain": "array([0, 2, 4])" } },
    { type: "status", execution_state: "idle" },
  ]);
});

test.each([
  [true, "aborted"],
  [false, "ok"],
])("with stop_on_error %s, a queued cell is %s", async (stop_on_error, status) => {
  const failing = execute("await new Promise((done) => setTimeout(done, 500)); np.ones(2)[5]", {
    stop_on_error,
  });
  const queued = execute("1");
  expect((await failing).reply).toMatchObject({ status: "error", ename: "IndexError" });
  expect((await failing).messages.map(({ type }) => type)).toContain("error");
  expect((await queued).reply.status).toBe(status);
});

test("completion counts code points", async () => {
  const code = '"한😀"; Math.fl';
  const { content } = await kernel.requestComplete({ code, cursor_pos: [...code].length });
  expect(content).toMatchObject({ matches: ["floor"], cursor_start: 11, cursor_end: 13 });
});

test("inspection shows the documentation", async () => {
  const { content } = await kernel.requestInspect({
    code: "np.linspace(",
    cursor_pos: 12,
    detail_level: 0,
  });
  expect(content.data["text/plain"]).toMatch(/evenly spaced values/);
});

test.each([
  ["1 + 1", "complete"],
  ["if (x) {", "incomplete"],
  [") 1", "invalid"],
])("%s is %s", async (code, status) => {
  expect((await kernel.requestIsComplete({ code })).content.status).toBe(status);
});

test("an interrupt keeps the variables, and a restart clears them", async () => {
  await execute("let s = 1");
  const { reply } = await execute(
    'console.log("go"); await 0; for (;;) {}',
    {},
    ({ type }) => type === "stream" && kernel.interrupt(),
  );
  expect(reply.ename).toBe("KeyboardInterrupt");
  expect(await resultOf("s")).toBe("1");
  await kernel.restart();
  expect(await resultOf("typeof s")).toBe("'undefined'");
});

test("shutting down ends the evaluator too", async () => {
  const pid = Number(await resultOf("process.pid"));
  await kernel.shutdown();
  await expect.poll(() => isRunning(pid), { timeout: 10_000 }).toBe(false);
});

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
