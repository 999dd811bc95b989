/** `display`, renderers, the measuring magics, `progress` and `interact`, in cells. */
import { describe, expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { session, run, lastValue } = startSession();

async function outputsOf(code) {
  const { outputs, error, stderr } = await run(code);
  expect([error, stderr]).toEqual([undefined, ""]);
  return outputs;
}

test("a handle updates its output, from a later cell too, and is not itself shown", async () => {
  const [first] = await outputsOf('const handle = display.markdown("*a*"); handle');
  expect(first).toMatchObject({ kind: "display", data: { "text/markdown": "*a*" } });
  expect(await outputsOf('handle.update("*b*")')).toMatchObject([
    { kind: "update", id: first.id, data: { "text/markdown": "*b*" } },
  ]);
});

// biome-ignore format: one case a line
test.each([
  ['display.html("<b>x</b>")', { data: { "text/html": "<b>x</b>" } }],
  ['display.latex("x^2")', { data: { "text/latex": "$$x^2$$" } }],
  ["display.png(Uint8Array.of(0x89, 80, 78, 71))", { data: { "image/png": "iVBORw==" } }],
  ["display.clear({ wait: true })", { kind: "clear", wait: true }],
  ['display({ "text/html": "x" }, { raw: true })', { data: { "text/html": "x" } }],
  ['({ [Symbol.for("Jupyter.display")]: () => ({ "text/html": "own" }) })', { kind: "result", data: { "text/html": "own", "text/plain": expect.any(String) } }],
  ['({ async [Symbol.for("Jupyter.display")]() { return { "text/html": "late" } } })', { kind: "result", data: { "text/html": "late" } }],
  ['class A {} class B extends A {} display.register(A, () => ({ "text/html": "A" })); new B()', { data: { "text/html": "A" } }],
  ["class S { v = [1, 2] } display.register(S, (s) => plot.line(s.v)); new S()", { data: { "image/svg+xml": expect.stringContaining("<svg") } }],
  ["Promise.resolve(1)", { data: { "text/plain": "Promise { 1 }" } }],
])("%s", async (code, output) => {
  expect(await outputsOf(code)).toMatchObject([output]);
});

test.each([
  'throw new Error("no")',
  'return Promise.reject(new Error("no"))',
  'return { "text/html": 3 }',
  'const o: any = {}; o.o = o; return { "application/json": o }',
])("a renderer that does `%s` falls back to text", async (body) => {
  const { result, error, stderr } = await run(
    `new (class Broken { [Symbol.for("Jupyter.display")]() { ${body} } })()`,
  );
  expect([result, error, stderr]).toEqual([
    "Broken {}",
    undefined,
    expect.stringContaining("A renderer failed"),
  ]);
});

describe("magics", () => {
  test("%%time keeps the cell's variables and its value", async () => {
    expect(await run("%%time\nconst timed = np.ones(1e5) * 2; 7")).toMatchObject({
      result: "7",
      stdout: expect.stringMatching(/^Wall time: [\d.]+ .?s/),
    });
    expect(await lastValue("timed[0]")).toBe("2");
  });

  test("%%timeit takes its counts", async () => {
    await lastValue("let calls = 0");
    expect((await run("%%timeit -n 4 -r 2\nawait 0; calls++")).stdout).toMatch(
      /median of 2 runs of 4 calls/,
    );
    expect(await lastValue("calls")).toBe("9");
    expect((await run("%%timeit calls++")).error).toMatch(/^UsageError.*goes below/);
  });

  test("%%profile names the cell's lines, and counts what it leaves in variables", async () => {
    const [, report] = await outputsOf("%%profile\nconst kept = np.exp(timed); // <i>");
    expect(report.data["text/plain"]).toMatch(/^1 kernel in .*\nIn\[\d+\]:2 .*const kept/);
    expect(report.data["text/html"]).not.toContain("<i>");
  });

  test("timeit and profile show as statements", async () => {
    const outputs = await outputsOf(
      "timeit(() => 1, { number: 1 }); await profile(async () => 1); 2",
    );
    expect(outputs.map(({ data }) => data["text/plain"])).toEqual(
      [/a call/, /0 kernels/, /2/].map((text) => expect.stringMatching(text)),
    );
  });

  test("an interrupted profile does not block the next", async () => {
    await run('%%profile\nconsole.log("started"); for (;;) {}', () => session.interrupt());
    expect(await lastValue("profile(() => 5).result")).toBe("5");
  });
});

test("progress is one output, which ends at the count reached", async () => {
  const outputs = await outputsOf(
    'for (const item of progress(["a", "b", "c"], { label: "<x>" })) if (item === "c") break',
  );
  expect(outputs.filter(({ kind }) => kind === "display")).toHaveLength(1);
  expect(outputs.at(-1).data).toEqual({
    "text/plain": expect.stringMatching(/^<x> 2 of 3 in/),
    "text/html": expect.not.stringContaining("<x>"),
  });
  expect(await lastValue("[[...progress(2)], [...progress(new Set([5]))]]")).toBe(
    "[ [ 0, 1 ], [ 5 ] ]",
  );
});

test.each([
  "plot.line(table.day, table.Temp)",
  'plot.scatter(table["Day"], table.temp, { title: "T" })',
  "plot.bar(\n  table.day,\n  table.Temp,\n)",
  "const draw = (values) => plot.hist(values)\ndraw(table.Temp)",
  "plot.figure([{ x: table.Day, y: table.temp }])",
])("a misspelt column is an error that lists the columns: %s", async (call) => {
  const { error } = await run(
    `const table: any = { day: np.arange(3), temp: np.ones(3) };\n${call}`,
  );
  expect(error).toMatch(/is undefined.* table has no column "(Temp|Day)". .* "day", "temp"\.$/);
});

test.each([
  ["options", /second argument is undefined/],
  ["options?", /^$/],
])("a function that passes on its missing %s still draws", async (parameter, warning) => {
  const code = `const draw = (y, ${parameter}) => plot.line(y, options); draw([4, 5]).series[0].y`;
  const { result, stderr } = await run(`%typecheck off\n${code}`);
  await run("%typecheck warn");
  expect(result).toBe("array([4., 5.])");
  expect(stderr).toMatch(warning);
});

describe("interact", () => {
  const CODE = `interact(({ n, pick, on }) => { console.log(pick.toUpperCase()); if (n > 8) throw new Error("big"); return on ? n : -n },
    { n: { min: 0, max: 10 }, pick: ["a", "b"], on: true }); console.log("after")`;

  test("with nobody there, shows one result and opens no comm", async () => {
    expect(await outputsOf(CODE)).toMatchObject([
      { text: "A\n" },
      { kind: "display", data: { "text/plain": "5" } },
      { text: "after\n" },
    ]);
    expect((await run('interact(() => { throw new Error("first") }, {})')).error).toBe(
      "Error: first",
    );
  });

  test("follows its controls, and shows an error in its own output", async () => {
    const outputs = [];
    expect(
      await session.execute(CODE, "cell", (output) => outputs.push(output), { hasWidgets: true }),
    ).toBeNull();
    expect(outputs.filter(({ kind }) => kind === "stream")).toMatchObject([{ text: "after\n" }]);
    const idOf = (kind) =>
      outputs.find(({ content }) => content?.data.state._model_name === `${kind}Model`).content
        .comm_id;
    const change = async (kind, state) => {
      const replies = [];
      await session.deliver(
        { type: "comm_msg", id: idOf(kind), data: { method: "update", state }, buffers: [] },
        (output) => replies.push(output),
      );
      return replies.at(-1).content.data.state.outputs;
    };
    await change("Dropdown", { index: 1 });
    await change("Checkbox", { value: false });
    expect(await change("IntSlider", { value: 2 })).toMatchObject([
      { text: "B\n" },
      { data: { "text/plain": "-2" } },
    ]);
    expect(await change("IntSlider", { value: 9 })).toMatchObject([
      { text: "B\n" },
      { output_type: "error", evalue: "big" },
    ]);
    expect(await change("Dropdown", { index: 7 })).toBeUndefined();
    expect(session.comms.size).toBe(5);
  });

  // biome-ignore format: one case a line
  test.each([
    ["[256, 512, 1024]", { _model_name: "DropdownModel", _options_labels: ["256", "512", "1024"] }],
    ["[1, 2, 3]", { _model_name: "DropdownModel" }],
    ["[0.1, 0.01, 0.001]", { _model_name: "DropdownModel" }],
    ["[-1, 1, 0]", { _model_name: "DropdownModel" }],
    ["[64, 32]", { _model_name: "DropdownModel" }],
    ["[1, Infinity]", { _model_name: "DropdownModel" }],
    ["[0, 10, 5]", { _model_name: "IntSliderModel", min: 0, max: 10, step: 5 }],
    ["[0.1, 0.3, 0.2]", { _model_name: "FloatSliderModel", min: 0.1, max: 0.3 }],
    ["{ min: 0, max: 4, step: 9 }", { _model_name: "IntSliderModel", step: 4 }],
  ])("the control %s can be moved", async (control, state) => {
    const outputs = [];
    const code = `interact(() => 1, { n: ${control} })`;
    await session.execute(code, "cell", (output) => outputs.push(output), { hasWidgets: true });
    const states = outputs.map(({ content }) => content?.data.state);
    expect(states.find((one) => one?.description === "n")).toMatchObject(state);
  });

  test.each(["{ min: 2, max: 1 }", "[]", "{ options: [1], value: 2 }", "'text' as any"])(
    "refuses the control %s",
    async (control) => {
      expect((await run(`interact(() => 1, { bad: ${control} })`)).error).toMatch(/ bad /);
    },
  );
});
