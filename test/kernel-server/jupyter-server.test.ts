/** Drives the kernel through a real Jupyter server, with JupyterLab's own client. */
import { createRequire } from "node:module";
import { KernelManager, ServerConnection } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { PLOTLY, startLab } from "../support/jupyter.ts";
import { isRunning } from "../support/session.ts";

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
  future.onStdin = (request) =>
    kernel.sendInputReply(
      { status: "ok", value: `${request.content.prompt}${request.content.password}` },
      request.header,
    );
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

test("input asks the front end, unless it forbids that", async () => {
  expect(await resultOf('input("a") + await input("b", { password: true })')).toBe("'afalsebtrue'");
  expect((await execute("input()", { allow_stdin: false })).reply.ename).toBe("EOFError");
  const unanswered = kernel.requestExecute({ code: "input()" });
  unanswered.onStdin = () => kernel.interrupt();
  expect((await unanswered.done).content.ename).toBe("KeyboardInterrupt");
});

test("silent, store_history and user_expressions", async () => {
  const { execution_count } = (await execute("const seven = 7")).reply;
  const { reply, messages } = await execute('console.log("x"); 1', {
    silent: true,
    user_expressions: { a: "seven + 1", b: "nowhere" },
  });
  expect(messages.map(({ type }) => type)).toEqual(["status", "status"]);
  expect(reply).toMatchObject({
    execution_count,
    user_expressions: {
      a: { status: "ok", data: { "text/plain": "8" } },
      b: { status: "error", ename: "ReferenceError" },
    },
  });
  await execute("2", { store_history: false });
  const { content } = await kernel.requestHistory({
    hist_access_type: "tail",
    n: 1,
    output: false,
    raw: true,
  });
  expect(content.history).toEqual([[1, execution_count, "const seven = 7"]]);
});

test("either side opens a comm, and buffers go both ways", async () => {
  await execute(
    'comms.register("echo", (comm, first) => { comm.onMessage = (data, buffers) => comm.send({ first, data }, { buffers }) })',
  );
  const comm = kernel.createComm("echo");
  const echoed = new Promise((resolve) => Object.assign(comm, { onMsg: resolve }));
  comm.open({ a: 1 });
  comm.send({ b: 2 }, {}, [new Uint8Array([3, 4]).buffer]);
  const { content, buffers } = await echoed;
  expect([content.data, buffers[0].byteLength, buffers[0].getUint8(1)]).toEqual([
    { first: { a: 1 }, data: { b: 2 } },
    2,
    4,
  ]);
  const unknown = kernel.createComm("unknown");
  await new Promise((resolve) => Object.assign(unknown, { onClose: resolve }).open({}));
  const opened = new Promise((resolve) =>
    kernel.registerCommTarget("mine", (_, message) => resolve(message.content.data)),
  );
  await execute('void comms.open("mine", { c: 5 })');
  expect(await opened).toEqual({ c: 5 });
  expect(Object.values((await kernel.requestCommInfo({})).content.comms)).toEqual([
    { target_name: "echo" },
    { target_name: "mine" },
  ]);
});

test("a flood is batched and capped, and its end is kept", async () => {
  const { messages } = await execute(
    'for (let n = 0; n < 5e4; n++) console.log(String(n).padEnd(99, "."))',
  );
  const streams = messages.filter(({ type }) => type === "stream");
  const text = streams.map((stream) => stream.text).join("");
  expect([streams.length < 2000, text.length < 4.3e6]).toEqual([true, true]);
  expect(text.slice(-5000)).toMatch(/left out[\s\S]*\n49999\.+\n$/);
});

test("a burst below the limits arrives whole and in order", async () => {
  const { messages } = await execute(
    "for (let n = 0; n < 3e4; n++) n % 100 ? console.log(n) : display(n); console.log(3e4)",
  );
  const shown = messages.map(({ text, data }) => text ?? (data ? `${data["text/plain"]}\n` : ""));
  expect(shown.join("")).toBe(Array.from({ length: 30_001 }, (_, n) => `${n}\n`).join(""));
});

test("short lines are capped for a page, and not for a batch run", async () => {
  const code = 'process.stdout.write("1\\n".repeat(2e5))';
  const textOf = async (allow_stdin) =>
    (await execute(code, { allow_stdin })).messages.map(({ text }) => text ?? "").join("");
  const [watched, batch] = [await textOf(true), await textOf(false)];
  expect([watched.length < 1e5, batch.length]).toEqual([true, 4e5]);
  expect(watched).toMatch(/limit is \d+ lines, which WARPBOOK_OUTPUT_LIMIT raises/);
});

test("completion is answered while a cell runs", async () => {
  const running = execute("for (;;) {}");
  expect(
    (await kernel.requestComplete({ code: "Math.fl", cursor_pos: 7 })).content.matches,
  ).toEqual(["floor"]);
  await kernel.interrupt();
  expect((await running).reply.ename).toBe("KeyboardInterrupt");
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
