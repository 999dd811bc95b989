/** What the CUDA back end launches, copies and compiles, tested by counting. */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DiskCache } from "../../../dist/numeric/backends/cuda/driver/disk-cache.js";
import { compilations, compileSource } from "../../../dist/numeric/backends/cuda/driver/nvrtc.js";
import { limits } from "../../../dist/numeric/backends/cuda/primitives/loop.js";
import { engineSource, Programs } from "../../../dist/numeric/backends/cuda/primitives/programs.js";
import { currentBackend } from "../../../dist/numeric/engine/device.js";
import { heap } from "../../../dist/numeric/engine/heap.js";
import { np } from "../../../dist/numeric/index.js";
import { scratchFolder } from "../../support/folders.ts";
import { agree } from "../../support/oracle.ts";
import { sample } from "../../support/samples.ts";

const backend = currentBackend();

function counted(work) {
  const read = () => ({ ...backend.context.counters, compilations: compilations.requested });
  const before = read();
  work();
  return Object.fromEntries(
    Object.entries(read()).map(([name, count]) => [name, count - before[name]]),
  );
}

function blackScholes(price, strike, years) {
  const normal = (x) => np.special.erf(x.div(Math.SQRT2)).add(1).mul(0.5);
  const spread = np.sqrt(years).mul(0.3);
  const d = np.log(price.div(strike)).add(years.mul(0.065)).div(spread);
  const discounted = strike.mul(np.exp(years.mul(-0.02)));
  const call = price.mul(normal(d)).sub(discounted.mul(normal(d.sub(spread))));
  return [call, call.sub(price).add(discounted)];
}
const options = () =>
  [1, 2, 3].map((seed) =>
    np.array(
      np
        .abs(sample("float64", [5000], seed))
        .add(1)
        .tolist(),
    ),
  );

test("Black–Scholes is one launch", () => {
  const inputs = options();
  expect(counted(() => np.sync(...blackScholes(...inputs)))).toMatchObject({
    launches: 1,
    uploads: 0,
    downloads: 0,
  });
});

test("a time-stepping loop makes no host copy and no compilation after its first step", () => {
  const u = np.random.rand(200, 200);
  let energy = np.zeros([1, 1]);
  const step = (at) => {
    const around = u
      .get(":-2, 1:-1")
      .add(u.get("2:, 1:-1"))
      .add(u.get("1:-1, :-2"))
      .add(u.get("1:-1, 2:"));
    u.set("1:-1, 1:-1", around.mul(0.25).add(at / 7));
    energy = energy.add(u.mul(u).sum({ keepdims: true }));
  };
  np.sync(u);
  step(0);
  const counts = counted(() => Array.from({ length: 30 }, (_, at) => step(at + 1)));
  expect(counts).toMatchObject({ uploads: 0, downloads: 0, compilations: 0 });
  expect(counts.launches).toBeGreaterThanOrEqual(30);
});

test("one expression on 1,000 shapes and scalars is one kernel", () => {
  const x = np.array(new Float64Array(7000));
  const run = (rows, columns) =>
    np.sync(
      np
        .cosh(x.get(`:${rows * columns}`).reshape(rows, columns))
        .mul(rows / 7)
        .sub(columns),
    );
  const counts = counted(() =>
    Array.from({ length: 1000 }, (_, at) => run(64 + (at % 32), 64 + Math.floor(at / 100))),
  );
  expect(counts).toMatchObject({ launches: 1000, compilations: 1 });
});

test("cuFFT's plans are reused, and bounded", () => {
  const { plans } = backend.transforms;
  const x = sample("complex128", [64]);
  const before = plans.size;
  np.fft.ifft(np.fft.fft(np.fft.fft(x)));
  expect(plans.size).toBe(before + 1);
  for (let n = 2; n < 40; n++) {
    np.fft.fft(x, n);
  }
  expect(plans.size).toBe(16);
});

test.each([300, 4000, 20000])("dropped arrays of %i elements are freed inside a loop", (size) => {
  const { driver } = backend.context;
  const used = () => driver.cuMemPoolGetAttribute(driver.cuDeviceGetDefaultMemPool(0), 7);
  const before = used();
  const steps = 6e6 / size;
  let a = np.zeros(size);
  for (let step = 0; step < steps; step++) {
    a = a.add(1);
    a.get(0);
  }
  expect(a.get(-1)).toBe(steps);
  expect(used() - before).toBeLessThan(20e6);
});

test("a request that cannot fit is a MemoryError", () => {
  expect(() => np.zeros(2 ** 40)).toThrow(expect.objectContaining({ name: "MemoryError" }));
});

const MIXTURE = "[a.T[::2] - a[:20, ::-1].T[0:40:2, :1], a.T.sum(1), a.argmax(0), b]";
function mixture({ a }) {
  const b = a.copy();
  b.set([1, 3, 1], a.get(":3"));
  return [a.T.get("::2").sub(a.get(":20, ::-1").T.get("0:40:2, :1")), a.T.sum(1), a.argmax(0), b];
}

test("64-bit indices give the same results", async () => {
  limits.narrow = 0;
  try {
    await agree(`b = a.copy(); b[[1, 3, 1]] = a[:3]\n${MIXTURE}`, mixture, {
      a: sample("int32", [50, 40]),
    });
  } finally {
    limits.narrow = 2 ** 31;
  }
});

test("of many writes to one place the last wins", () => {
  const names = { at: np.abs(sample("int64", [50000], 1, 50)), values: np.arange(50000) };
  const ours = ({ at, values }) => {
    const out = np.zeros(50, "int64");
    out.set(at, values);
    return out;
  };
  return agree("out = np.zeros(50, 'int64'); out[at] = values\nout", ours, names);
});

test("a program whose parameters pass 4 KiB", () => {
  const a = sample("float64", [40, ...Array(12).fill(2)]);
  const ours = ({ a }) =>
    Array.from({ length: 40 }, (_, at) => a.get(at)).reduce((sum, term, at) =>
      sum.add(at % 2 ? term.T : term),
    );
  return agree("sum(t.T if i % 2 else t for i, t in enumerate(a))", ours, { a });
});

describe("generated kernels compile to cubins without spills", () => {
  const programs = new Programs(backend.context);
  const usual = backend.programs;
  backend.programs = programs;
  const z = sample("complex128", [5000]);
  np.sync(
    ...blackScholes(...options()),
    np.arcsin(z).pow(z),
    np.random.randn(5000, 2).astype("float32"),
  );
  mixture({ a: sample("float64", [50, 40]) });
  np.sync(
    z.cumsum(),
    z.reshape(2500, 2).cumsum(0),
    z.get(z.real.gt(0)),
    z.reshape(50, 100).max(1),
    np.fft.irfft(z),
  );
  backend.programs = usual;

  test.each([75, 90, 100])("for sm_%i", (architecture) => {
    expect(programs.loaded.size).toBeGreaterThan(15);
    for (const { text } of programs.loaded.values()) {
      const source = engineSource(text);
      const { cubin, log } = compileSource(
        { ...source, options: [...source.options, "--ptxas-options=-v"] },
        { architecture, image: "cubin" },
      );
      expect(Buffer.from(cubin.subarray(1, 4)).toString(), log).toBe("ELF");
      expect(new Set(log.match(/\d+(?= bytes spill)/g)), text).toEqual(new Set(["0"]));
    }
  });
});

describe("the cache on disk", () => {
  test("saves compiling the same source again", () => {
    const source = {
      text: `// ${Math.random()}\n__global__ void k() {}`,
      options: [],
      headers: {},
    };
    const before = compilations.performed;
    const compile = (architecture) =>
      compileSource(source, { architecture, image: "ptx" }).ptx.match(/sm_\d+/)[0];
    expect([75, 75, 90].map(compile)).toEqual(["sm_75", "sm_75", "sm_90"]);
    expect(compilations.performed - before).toBe(2);
  });

  test("ignores a damaged entry, and a folder that it cannot write", () => {
    const cache = new DiskCache(folder, 1e6);
    cache.set("key", "value");
    expect(cache.get("key")).toBe("value");
    const path = join(folder, readdirSync(folder)[0]);
    writeFileSync(path, readFileSync(path).toString("latin1").replace("value", "vague"), "latin1");
    expect(cache.get("key")).toBeUndefined();
    const blocked = new DiskCache(join(path, "under a file"), 1e6);
    blocked.set("key", "value");
    expect(blocked.get("key")).toBeUndefined();
  });

  test("stays within its limit", () => {
    const cache = new DiskCache(folder, 50000);
    for (let at = 0; at < 300; at++) {
      cache.set(String(at), "x".repeat(1000));
      expect(
        readdirSync(folder).reduce((total, name) => total + statSync(join(folder, name)).size, 0),
      ).toBeLessThan(50000);
    }
  });
  const folder = scratchFolder();
});

test("a device with room to spare collects less often, and still holds flat memory", () => {
  const { allocator } = currentBackend();
  const usual = allocator.slack;
  const collectionsWith = (slack) => {
    allocator.slack = slack;
    const [{ used }, before] = [np.memory(), heap.collections];
    let most = 0;
    for (let turn = 0; turn < 64; turn++) {
      np.sync(np.full(2 ** 19, turn));
      most = Math.max(most, heap.used - used);
    }
    expect(most).toBeLessThanOrEqual(slack + 2 ** 25);
    return heap.collections - before;
  };
  try {
    expect(collectionsWith(0)).toBeGreaterThanOrEqual(16);
    expect(collectionsWith(2 ** 26)).toBeLessThanOrEqual(4);
  } finally {
    allocator.slack = usual;
  }
});
