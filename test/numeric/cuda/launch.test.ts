/** Compiling, arguments, the arrays' movements, and streams. */
import { describe, expect, test } from "vitest";
import { cuda, np } from "../../../dist/numeric/index.js";
import { DEVICE } from "../../support/engine.ts";
import { named, ONE_THREAD, ONE_WARP } from "../../support/kernels.ts";

const kernels = cuda.compile(`
  typedef float real;
  enum Mode { Keep, Negate };
  struct Range { int low; double high; };
  extern "C" __global__ void fill(real* __restrict__ out, real value, int count) { if (threadIdx.x < count) out[threadIdx.x] = value; }
  __global__ void copy(const float* from, float* to) { to[threadIdx.x] = from[threadIdx.x]; }
  __global__ void mixed(char a, double b, bool c, long long d, float2 e, Mode f, Range g, const int* none, double* out) {
    const double values[] = {double(a), b, double(c), double(d - 9007199254740992), e.y, double(f), g.low + g.high, double(!none)};
    for (int i = 0; i < 8; ++i) out[i] = values[i];
  }
  template <typename T, int Factor = 2> __global__ void scale(T* x, T extra) { x[threadIdx.x] = x[threadIdx.x] * Factor + extra; }
  template <int Size> __global__ void sized(int* out) { *out = Size; }
  __global__ void either(int* out) { *out = 1; }
  __global__ void either(float* out) { *out = 2; }
  namespace inner { __global__ void __launch_bounds__(64) nested(int* out) { *out = 3; } }
  namespace other { extern "C" __global__ void plain(int* out) { *out = 4; } }
  #define MAKE(name) __global__ void name(int* out) { *out = 5; }
  MAKE(made)
  static __global__ void hidden(int* out) { *out = 6; }
  // __global__ void commented(int* out) {}
`);
const { fill, copy, mixed, scale, sized, either } = kernels;
const floats = (size = 32) => np.zeros(size, "float32");
function resultOf(kernel, dtype = "int32") {
  const out = np.zeros(1, dtype);
  kernel.launch(ONE_THREAD, out);
  return out.get(0);
}

describe("arguments", () => {
  test("are converted by the signature", () => {
    const out = np.zeros(8);
    const range = new DataView(new ArrayBuffer(16));
    range.setInt32(0, 3, true);
    range.setFloat64(8, 0.25, true);
    mixed.launch(ONE_THREAD, -5, 0.1, true, 2n ** 53n + 1n, [1, 2], 1, range, null, out);
    expect(out.tolist()).toEqual([-5, 0.1, 1, 1, 2, 1, 3.25, 1]);
  });

  test("a packed view passes where it starts", () => {
    const out = np.zeros([2, 2], "float32");
    fill.launch(ONE_WARP, out.get(1), 0.5, 2);
    expect(out.tolist()).toEqual([
      [0, 0],
      [0.5, 0.5],
    ]);
  });

  // biome-ignore format: one case a line
  test.each([
    [() => [floats(), 1, 0.5], "TypeError", /argument 3 \(int count\) takes a whole number, not 0.5/],
    [() => [floats(), 1, 2 ** 31], "OverflowError", /count/],
    [() => [floats(), "1", 1], "TypeError", /float value/],
    [() => [floats(), floats(), 1], "TypeError", /takes a number, not an array of float32/],
    [() => [np.zeros(32), 1, 1], "TypeError", /\(float\* out\) takes an array of float32, not of float64/],
    [() => [[1, 2], 1, 1], "TypeError", /np\.array/],
    [() => [floats([4, 8]).T, 1, 1], "ValueError", /\.copy\(\)/],
    [() => [np.broadcast_to(floats(1), [32]), 1, 1], "ValueError", /\.copy\(\)/],
    [() => [floats(), 1], "TypeError", /fill\(float\* out, float value, int count\) takes 3 arguments/],
  ])("bad ones are refused, case %#", (values, name, message) => {
    for (const method of ["launch", "check", "analyze"]) {
      expect(() => fill[method](ONE_WARP, ...values())).toThrow(named(name, message));
    }
  });
});

// biome-ignore format: one case a line
test.each([
  [{ grid: 1, block: 1025 }, "CudaError", /block\.x is 1025/],
  [{ grid: 1, block: [64, 32] }, "CudaError", /2048 threads/],
  [{ grid: [1, 65536], block: 1 }, "CudaError", /grid\.y/],
  [{ grid: 0, block: 1 }, "CudaError", /grid\.x is 0/],
  [{ grid: 3.9, block: 1 }, "TypeError", /Math\.ceil/],
  [{ grid: 1 }, "TypeError", /block/],
  [{ grid: 1, block: 1, blocks: 2 }, "TypeError", /'blocks'/],
  [{ grid: 1, block: 1, shared: 1e6 }, "CudaError", /shared memory/],
  [{ grid: 1, block: 1, stream: 3 }, "TypeError", /cuda\.Stream/],
  [{ grid: 1, block: 128 }, "CudaError", /allow 64/],
  [4, "TypeError", /\{ grid, block \}/],
])("the configuration %j is refused", (configuration, name, message) => {
  expect(() => kernels.nested.launch(configuration, np.zeros(1, "int32"))).toThrow(named(name, message));
});

describe("names", () => {
  test("a template takes its type from an array, or as it is told", () => {
    const [x, y] = [np.ones(1, "int64"), np.ones(1)];
    scale.launch(ONE_THREAD, x, 1);
    scale.of(np.float64, 10).launch(ONE_THREAD, y, 0.5);
    kernels["scale<double>"].launch(ONE_THREAD, y, 0);
    expect([x.get(0), y.get(0), resultOf(sized.of(7))]).toEqual([3, 21, 7]);
    expect(() => resultOf(sized)).toThrow(named("TypeError", /do not tell Size/));
    expect(() => sized.of("nonsense")).toThrow(named("CudaError", /nonsense/));
  });

  test("overloads, namespaces, macros and static kernels", () => {
    const others = ["nested", "inner::nested", "plain", "made", "hidden"].map((name) =>
      resultOf(kernels[name]),
    );
    expect([resultOf(either), resultOf(either, "float32"), ...others]).toEqual([
      1, 2, 3, 3, 4, 5, 6,
    ]);
    expect(() => resultOf(either, "uint8")).toThrow(/no overload/);
    expect(kernels.hidden.check(ONE_THREAD, np.zeros(1, "int32")).problems).toEqual([]);
  });

  test("a missing one lists the others", () => {
    expect(() => kernels.commented).toThrow(
      named("CudaError", /no kernel called commented; it has .*copy/),
    );
  });
});

test("the PTX can be read, and options reach the compiler", () => {
  const compiled = cuda.compile("__global__ void k(int* out) { *out = VALUE; }", {
    options: ["-DVALUE=4321"],
  });
  expect([compiled.ptx, compiled.k.ptx]).toEqual([
    expect.stringMatching(/\.entry[\s\S]*4321/),
    compiled.ptx,
  ]);
  expect(() => cuda.compile("", { options: ["--nonsense"] })).toThrow(/nonsense/);
});

test("a compile error names its line", () => {
  expect(() => cuda.compile("__global__ void k() {\n  oops = 1;\n}")).toThrow(
    named("CudaError", /line 2: error: .*"oops"/),
  );
});

describe("arrays", () => {
  test.each([32, 50000])("of %i elements move to the kernel and back, with their views", (size) => {
    np.use("cpu");
    try {
      const x = np.ones(size, "float32");
      const view = x.get("1:3");
      fill.launch(ONE_WARP, x, 5, 2);
      expect(view.device).toBe(x.device);
      expect(x.device).not.toBe("cpu");
      expect([view.sum(), x.sum(), x.device]).toEqual([6, size + 8, "cpu"]);
    } finally {
      np.use(DEVICE);
    }
  });

  test("a read-only array is refused for that reason", () => {
    const x = np.ones(4, "float32");
    x.setflags(false);
    expect(() => fill.launch(ONE_WARP, x, 9, 1)).toThrow(/argument 1 .*read-only/);
  });

  test("a kernel's write does not change an earlier result", () => {
    const x = np.ones(10000, "float32");
    np.sync(x);
    const [doubled, copied] = [x.mul(2), x.copy()];
    fill.launch(ONE_WARP, x, 9, 1);
    fill.launch(ONE_WARP, copied.get("1:"), 4, 1);
    expect([x.get(0), x.get(1), doubled.get(0), copied.get(0), copied.get(1)]).toEqual([
      9, 1, 2, 1, 4,
    ]);
  });
});

describe("streams and events", () => {
  test("work on a stream keeps its order with np's", () => {
    const stream = new cuda.Stream();
    const [from, to] = [np.arange(32, { dtype: "float32" }).mul(2), floats()];
    copy.launch({ ...ONE_WARP, stream }, from, to);
    from.set("...", 0);
    expect(to.sum()).toBe(992);
    stream.close();
    expect(() => copy.launch({ ...ONE_WARP, stream }, from, to)).toThrow(
      named("ValueError", /closed/),
    );
  });

  test("an array dropped while a second stream still reads it is not reused early", () => {
    const [first, second] = [new cuda.Stream(), new cuda.Stream()];
    const [from, to] = [np.full(1e5, 7, "float32"), floats()];
    copy.launch({ ...ONE_WARP, stream: second }, from, to);
    from.dispose();
    fill.launch({ ...ONE_WARP, stream: first }, np.empty(1e5, "float32"), -1, 32);
    first.synchronize();
    second.synchronize();
    expect(to.sum()).toBe(224);
  });

  test("one stream waits for another's event", () => {
    const [first, second] = [new cuda.Stream(), new cuda.Stream()];
    const [middle, out] = [floats(), floats()];
    const start = new cuda.Event().record(first);
    fill.launch({ ...ONE_WARP, stream: first }, middle, 3, 32);
    second.wait(first.record());
    copy.launch({ ...ONE_WARP, stream: second }, middle, out);
    const end = second.record();
    expect(end.elapsedSince(start)).toBeGreaterThan(0);
    expect([start.isDone, end.isDone, out.sum()]).toEqual([true, true, 96]);
    expect(() => new cuda.Event().elapsedSince(start)).toThrow(/not been recorded/);
  });
});
