/** CUDA in a notebook whose `np` is on the CPU, as a student's is. */
import { expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { session, run, lastValue } = startSession();

test("a %%cuda cell defines its kernels, and says at most once that they are simulated", async () => {
  const first = await run(
    "%%cuda\n__global__ void twice(int n, float* x) { if (threadIdx.x < n) x[threadIdx.x] *= 2; }",
  );
  expect(first.error).toBeUndefined();
  const cells = `%%cuda -DEXTRA=1
    template <class T> __global__ void bump(T* x) { x[threadIdx.x] += EXTRA; }
    ⟶ const x = np.ones(4, "float32"); twice.launch({ grid: 1, block: 32 }, 2, x); bump.launch({ grid: 1, block: 4 }, x); x.tolist()`;
  expect(await lastValue(cells)).toBe("[ 3, 3, 2, 2 ]");
  const notice = {
    kind: "notice",
    text: expect.stringMatching(/^There is no GPU.*simulator\.\n$/),
  };
  expect(first.outputs).toEqual((await lastValue("x.device")) === "'cuda'" ? [] : [notice]);
  expect((await run('cuda.compile(""); 1')).outputs).toHaveLength(1);
});

test("the kernels are typed", async () => {
  const { stderr, error } = await run("twice.launch({ grid: 1, block: 1 }, 1, np.ones(4))");
  expect([stderr, error]).toEqual([
    expect.stringContaining('NDArray<"float32">'),
    expect.stringMatching(/^TypeError: .*float\* x/),
  ]);
  expect((await session.language.call("inspect", "twice", 3)).text).toMatch(
    /n: number \| bigint, x: NDArray<"float32">/,
  );
});

test.each([
  ["%%cuda\n__global__ void k() {\n  oops = 1;\n}", 3],
  [
    "const before = 1;\n\nconst { k } = cuda.compile(`\n__global__ void k() {\n  oops = 1;\n}`);",
    5,
  ],
])("a compile error points at the cell's line in %j", async (code, line) => {
  expect((await run(code)).traceback).toContain(`--> ${line}   oops = 1;`);
});

test("lines are those of the cell, and printf belongs to the cell that launched", async () => {
  await lastValue('%%cuda\n__global__ void stray(int* x) {\n  printf("hello\\n");\n  x[9] = 1;\n}');
  expect(
    await lastValue('stray.check({ grid: 1, block: 1 }, np.zeros(1, "int32")).problems[0].line'),
  ).toBe("4");
  expect(await run('stray.launch({ grid: 1, block: 1 }, np.zeros(10, "int32"))')).toMatchObject({
    stdout: "hello\n",
    error: undefined,
  });
});

test("a fault fails its own cell, and the notebook goes on", async () => {
  const launch = 'stray.launch({ grid: 1, block: 1 }, np.zeros(1, "int32"));';
  await lastValue('np.use("sim")');
  expect((await run(launch)).error).toMatch(/^CudaError: stray, line 4/);
  expect(await run(`${launch} throw new Error("own")`)).toMatchObject({
    error: "Error: own",
    stderr: expect.stringContaining("stray, line 4"),
  });
  expect(await lastValue("x.sum()")).toBe("10");
});

test.each([
  "endless.launch({ grid: 4, block: 64 }, flag); endless.launch({ grid: 1, block: 1 }, flag); sum = x + 1; np.sync()",
  "sum = x + 1; endless.check({ grid: 1, block: 64 }, flag)",
  "sum = x + 1; for (;;) try { endless.launch({ grid: 1, block: 1 }, flag); flag.sum() } catch {}",
])("an interrupt ends `%s`", async (code) => {
  await lastValue(
    '%%cuda\n__global__ void endless(volatile int* flag) { while (!*flag) {} } ⟶ const flag = np.zeros(1, "int32"); let sum = x',
  );
  await lastValue("endless.check({ grid: 1, block: 1 }, flag + 1); x + 1");
  const { error } = await run(
    `console.log("started"); ${code}`,
    ({ text }) => text === "started\n" && setTimeout(() => session.interrupt(), 500),
  );
  expect(error).toBe("KeyboardInterrupt: ");
  expect(await lastValue("sum.sum()")).toBe("14");
});
