/** Fusion and freeing, tested by counting. */
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { cpuBackend } from "../../dist/numeric/backends/cpu/backend.js";
import { np } from "../../dist/numeric/index.js";
import { countKernels } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";

const MEGABYTE = 1e6;
const named = (name) => expect.objectContaining({ name });
function computed(array) {
  np.sync(array);
  return array;
}

/** Runs a plain Node program that imports the package, and returns what it logs as JSON. */
function inOwnProcess(code, variables = {}) {
  const program = `import { np } from "warpbook";\n${code}`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    env: { ...process.env, ...variables },
    encoding: "utf8",
  });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe("fusion", () => {
  const x = computed(np.linspace(0, 1, 100000));

  test("random numbers, views, broadcasting and a reduction make one kernel", () => {
    const grid = x.reshape(100, 1000);
    expect(
      countKernels(() =>
        np.sin(grid.get("::-1")).mul(grid.get(0)).add(np.random.randn(100, 1000)).sum(1),
      ),
    ).toBe(1);
  });

  test("results of one shape share a pass", () => {
    const shared = np.exp(x);
    expect(countKernels(() => np.sync(shared.add(1), shared.mul(2)))).toBe(1);
  });

  test("a stencil step is one pass and three thin copies of its border", () => {
    const u = computed(np.random.rand(500, 500));
    const step = () =>
      u.set(
        "1:-1, 1:-1",
        u
          .get(":-2, 1:-1")
          .add(u.get("2:, 1:-1"))
          .add(u.get("1:-1, :-2"))
          .add(u.get("1:-1, 2:"))
          .mul(0.25),
      );
    expect(countKernels(() => Array.from({ length: 10 }, step))).toBe(40);
  });

  test("a costly value that is used again is kept", () => {
    const costly = np.power(x, 1.7);
    costly.sum();
    costly.max();
    expect(countKernels(() => np.sync(costly))).toBe(0);
  });

  test("sync() computes what is alive and nothing else", () => {
    np.sync();
    const kept = (() => {
      np.ones([77, 99]).add(1);
      return x.add(1);
    })();
    expect(countKernels(() => np.sync())).toBe(1);
    expect(countKernels(() => kept.get(0))).toBe(0);
  });

  test("errors come at the call, not when the work runs", () => {
    expect(() => x.mul(2).add(np.ones(7))).toThrow("shapes (100000,) (7,)");
    expect(() => np.arange(5000).pow(np.arange(5000).sub(1))).toThrow(named("ValueError"));
  });

  test("one expression on 1,000 shapes and scalars is one program", () => {
    const { programs } = cpuBackend();
    const run = (size) =>
      np.sync(
        x
          .get(`:${size}`)
          .mul(size / 7)
          .sub(size),
      );
    run(20000);
    const before = programs.size;
    for (let size = 20001; size <= 21000; size++) {
      run(size);
    }
    expect(programs.size).toBe(before);
  });

  test("the cache of programs is bounded", () => {
    for (let bits = 0; bits < 1500; bits++) {
      np.sync(
        [...bits.toString(2)].reduce(
          (value, bit) => (bit === "1" ? value.neg() : np.abs(value)),
          x.get(":20000"),
        ),
      );
    }
    expect(cpuBackend().programs.size).toBe(1024);
  });
});

describe("memory", () => {
  const peakOf = (code) =>
    inOwnProcess(
      `${code}; console.log(JSON.stringify([result, 1024 * process.resourceUsage().maxRSS]))`,
    );

  test.each([
    [
      "a chain that is never read",
      "let a = np.zeros(5000); for (let i = 0; i < 1e5; i++) a = a.add(1)",
      1e5,
      300,
    ],
    ["copies", "let a = np.ones(1e7); for (let i = 0; i < 1e5; i++) a = a.copy()", 1, 400],
    [
      "copies that are written",
      "let a = np.zeros(1e7); for (let i = 1; i <= 100; i++) { a = a.copy(); a.set(0, i) }",
      100,
      700,
    ],
    [
      "a total of computed arrays",
      "let a = np.zeros(1e7); for (let i = 0; i < 60; i++) a = a.add(np.ones(1e7).cumsum())",
      60,
      1000,
    ],
    [
      "arrays that live for a while",
      "const ring = []; let a; for (let i = 0; i < 150; i++) np.sync(a = ring[i % 4] = np.full(5e6, i))",
      149,
      700,
    ],
    [
      "small arrays",
      "let a = np.zeros(3000); for (let i = 0; i < 1e5; i++) a = a.add(1)",
      1e5,
      400,
    ],
  ])("%s hold flat memory in one synchronous loop", (_, loop, expected, megabytes) => {
    const [result, peak] = peakOf(`${loop}; const result = a.get(0)`);
    expect(result).toBe(expected);
    expect(peak).toBeLessThan(megabytes * MEGABYTE);
  });

  test("dispose frees at once, and deferred readers keep their values", () => {
    const before = np.memory().used;
    const a = computed(np.ones(1e6));
    const [view, doubled] = [a.get("1:"), a.mul(2)];
    expect(np.memory().used - before).toBe(8e6);
    a.dispose();
    np.sync(np.full(1e6, 7));
    expect(doubled.get(5)).toBe(2);
    expect(() => view.sum()).toThrow(/was freed/);
    doubled.dispose();
    expect(np.memory().used).toBe(before);
  });

  test("a scope frees all but what it returns", () => {
    let inner: unknown;
    const { kept } = np.scope(() => {
      inner = computed(np.ones(1e6));
      return { kept: [inner.add(1).get("::2")] };
    });
    expect(kept[0].sum()).toBe(1e6);
    expect(() => inner.sum()).toThrow(/was freed/);
  });

  test("running out is a MemoryError that loses nothing", () => {
    const outcome = inOwnProcess(
      `const held = []; const names = [];
      try { np.zeros(1e8) } catch (error) { names.push(error.name) }
      try { for (;;) { const a = np.full(5e6, held.length); np.sync(a); held.push(a) } } catch (error) { names.push(error.name) }
      const last = held.splice(2).pop().get(0);
      console.log(JSON.stringify([names, last, held[0].add(1).cumsum().get(-1)]))`,
      { WARPBOOK_MEMORY_LIMIT: "200M" },
    );
    expect(outcome).toEqual([["MemoryError", "MemoryError"], 4, 5e6]);
  });
});

test("a missing device is an error, never a substitute", () => {
  const code = `try { np.use("cuda") } catch (error) { console.log(JSON.stringify(error.name)) }`;
  expect(inOwnProcess(code, { CUDA_VISIBLE_DEVICES: "-1" })).toBe("CudaError");
  expect(() => np.use("gpu")).toThrow(named("ValueError"));
  expect([np.device(), np.ones(1).device]).toEqual(["cpu", "cpu"]);
});

test("passes over arrays larger than the cache", async () => {
  const grid = (factor) =>
    np
      .arange(1701 * 1703)
      .mul(factor)
      .mod(1009)
      .astype("float64")
      .reshape(1701, 1703);
  const ours = () => {
    const [a, b] = [grid(7), grid(11)];
    np.sync(a, b);
    const results = [a.mul(b), a.get("2:, 1:").sub(a.get(":-2, :-1")), a.T.add(b.T.get("::-1"))];
    np.sync(...results);
    return results.map((result) => [result.sum(0), result.sum(1)]);
  };
  await agree(
    [
      "a, b = [(np.arange(1701 * 1703) * k % 1009).astype(float).reshape(1701, 1703) for k in (7, 11)]",
      "[[r.sum(0), r.sum(1)] for r in [a * b, a[2:, 1:] - a[:-2, :-1], a.T + b.T[::-1]]]",
    ].join("\n"),
    ours,
  );
});
