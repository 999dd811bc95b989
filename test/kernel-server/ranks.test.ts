/** Ranks as a notebook sees them: tasks with operators, failures, interrupts and their end. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test, vi } from "vitest";
import { isRunning, startSession } from "../support/session.ts";

const { session, run, lastValue } = startSession();
const START =
  "const { pids } = await dist.init({ ranks: 2, threads: 1 }); const a = np.arange(6, { distribution: dist.Slab.X });";
const pids = async () => JSON.parse(await lastValue("pids"));
const untilGone = (ids) =>
  vi.waitFor(() => expect(ids.filter(isRunning)).toEqual([]), { timeout: 10_000 });

test("a task has operators, types, and copies of the notebook's variables and functions", async () => {
  await lastValue(
    `${START} const offset = 10; function shifted(x: NDArray) { return x * 2 + offset }`,
  );
  const { result, stdout, stderr } = await run(`
    const b = np.zeros_like(a);
    const sums = dist.task(({ rank, reads: [piece], writes: { b } }) => {
      b[":"] = shifted(piece);
      let total = 0;
      for (let i = 0; i < b.length; i++) total += b[i];
      console.log("100%d", rank);
      return total;
    }, { reads: [a], writes: { b } });
    [sums[0] + sums[1], (b - a).tolist()].join()`);
  expect([result, stdout, stderr]).toEqual([
    "'90,10,11,12,13,14,15'",
    "[rank 0] 1000\n[rank 1] 1001\n",
    "",
  ]);
  const kinds =
    "dist.task(() => [gain, offset].map((k) => (np.arange(2) * k).dtype.kind).join())[1]";
  expect(await lastValue(`const gain = 2.0; ${kinds}`)).toBe("'f,i'");
  expect((await run("dist.task(() => a.sum())")).error).toMatch(
    /variable a is a distributed array/,
  );
  expect((await run("let n = 0; dist.task(() => { n = 1 })")).error).toMatch(
    /rank 0: a task cannot assign/,
  );
});

test("an array shows its partition, and drawing one does not warn", async () => {
  const { outputs, stderr } = await run(
    `${START} const wide = np.ones([301, 200], { distribution: dist.Slab.X }); plot.image(wide); wide`,
  );
  const { data } = outputs.at(-1);
  expect(data["text/plain"]).toMatch(/Slab.X on 2 ranks$/);
  expect(data["text/html"]).toMatch(/\[0:151, 0:200\].*\[151:301, 0:200\]/s);
  expect(stderr).toBe("");
});

test.each([
  "dist.task(() => { for (;;) {} })",
  "dist.task(({ rank }) => { while (rank === 1) np.ones(1e7).sum() })",
  "for (;;) a.sum()",
])("an interrupt ends %s, and keeps the ranks' arrays", async (code) => {
  await lastValue(START);
  const { error } = await run(
    `console.log("go"); await new Promise((done) => setTimeout(done)); ${code}`,
    () => setTimeout(() => session.interrupt(), 400),
  );
  expect(error).toMatch(/^KeyboardInterrupt/);
  expect(await lastValue("a.sum()")).toBe("15");
});

test.each([0, 1])(
  "killing rank %i gives an error, keeps local variables, and lets ranks start again",
  async (rank) => {
    await lastValue(`${START} const local = np.arange(6); np.sync(a + local)`);
    const old = await pids();
    const { error } = await run(
      `dist.task(({ rank }) => { if (rank === ${rank}) process.kill(process.pid, "SIGKILL"); for (;;) {} })`,
    );
    expect(error).toMatch(/^DistributedError: the ranks have ended/);
    await untilGone(old);
    expect((await run("a + 1")).error).toMatch(/^DistributedError/);
    expect(await lastValue(`const dead = a ⟶ ${START} (a + local).sum()`)).toBe("30");
    expect((await run("a + dead")).error).toMatch(/^DistributedError/);
  },
);

test("ranks end with shutdown, and with an evaluator that is killed while they are busy", async () => {
  await lastValue(START);
  const first = await pids();
  await lastValue("dist.shutdown()");
  expect(first.filter(isRunning)).toEqual([]);
  await lastValue(START);
  const second = await pids();
  const evaluator = await lastValue("process.pid");
  const { error } = await run(
    `dist.task(({ rank }) => { if (rank === 0) process.kill(${evaluator}, "SIGKILL"); for (;;) {} })`,
  );
  expect(error).toMatch(/^EvaluatorError/);
  await untilGone(second);
});

test("a plain program ends by itself, and takes its ranks along", async () => {
  const library = new URL("../../dist/numeric/index.js", import.meta.url).href;
  const child = spawn(process.execPath, [
    "--input-type=module",
    "-e",
    `const { dist } = await import("${library}"); console.log((await dist.init({ ranks: 2 })).pids)`,
  ]);
  const [[text], [code]] = await Promise.all([once(child.stdout, "data"), once(child, "exit")]);
  expect(code).toBe(0);
  await untilGone(JSON.parse(text));
});
