/** Loaded code, its variables and attributes, and users' ufuncs. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileSource } from "../../../dist/numeric/backends/cuda/driver/nvrtc.js";
import { cuda, np } from "../../../dist/numeric/index.js";
import { DEVICE } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { coded, named, ONE_THREAD } from "../../support/kernels.ts";
import { agree } from "../../support/oracle.ts";
import { sample } from "../../support/samples.ts";

const SOURCE = `
  __constant__ float weights[2] = {1, 2};
  __device__ int calls = 10;
  __managed__ double last;
  __global__ void weigh(char tag, float* x, double by) { calls++; last = x[0] = by * (weights[0] + weights[1]) + tag; }
  extern "C" __global__ void tile(float* x) { __shared__ float s[4096]; s[threadIdx.x] = *x; __syncthreads(); *x = s[1]; }`;
const { ptx } = cuda.compile(SOURCE);
const folder = scratchFolder();

function fromFile() {
  writeFileSync(join(folder, "k.ptx"), ptx);
  return cuda.Library.fromFile(join(folder, "k.ptx"));
}

test.each([
  ["text", () => new cuda.Library(ptx)],
  ["a file", fromFile],
  ["C++", () => cuda.Library.compile(SOURCE)],
])("a library from %s has kernels and variables", (_, load) => {
  const [library, x] = [load(), np.zeros(1, "float32")];
  expect(library.kernels.map(({ name }) => name).sort()).toEqual(["tile", "weigh"]);
  const weigh = library.kernel("weigh");
  expect(weigh.parameters).toMatchObject([
    { type: "char", offset: 0, bytes: 1 },
    { type: "float*", offset: 8, bytes: 8 },
    { type: "double", offset: 16, bytes: 8 },
  ]);
  const [weights, calls, last] = [
    ["weights", "float32"],
    ["calls", "int32"],
    ["last", "float64"],
  ].map(([name, dtype]) => library.variable(name).asArray(dtype));
  expect([weights.tolist(), library.variable("last").kind]).toEqual([[1, 2], "managed"]);
  weights.set(1, 4);
  weigh.launch(ONE_THREAD, 1, x, 2);
  expect([x, calls, last].map((array) => array.get(0))).toEqual([11, 11, 11]);
  expect(() => library.kernel("absent")).toThrow(coded("NOT_FOUND", /weigh/));
  expect(() => library.variable("absent")).toThrow(coded("NOT_FOUND"));
  library.close();
  expect(() => weigh.launch(ONE_THREAD, 1, x, 2)).toThrow(named("ValueError", /closed/));
  expect(() => calls.get(0)).toThrow(named("ValueError"));
});

describe.runIf(DEVICE === "sim")("on the simulator", () => {
  test("a cubin, a fatbin and broken PTX are refused", () => {
    const { cubin } = compileSource(
      { text: SOURCE, options: [], headers: {} },
      { architecture: 80, image: "cubin" },
    );
    for (const image of [cubin, Uint8Array.of(0x50, 0xed, 0x55, 0xba, 1, 0, 16, 0)]) {
      expect(() => new cuda.Library(image)).toThrow(coded("NO_BINARY_FOR_GPU", /takes PTX/));
    }
    expect(() => new cuda.Library(ptx.slice(0, ptx.lastIndexOf("}")))).toThrow(
      coded("INVALID_PTX"),
    );
  });

  test("attributes can be read and set, and bound the occupancy", () => {
    const { tile, weigh } = cuda.compile(SOURCE);
    expect(tile.attributes).toMatchObject({
      staticSharedBytes: 16384,
      maxDynamicSharedBytes: 32768,
      constantBytes: 8,
    });
    tile.setAttributes({ maxDynamicSharedBytes: 65536, sharedCarveout: 50, cacheConfig: "shared" });
    expect(tile.attributes).toMatchObject({ maxDynamicSharedBytes: 65536, sharedCarveout: 50 });
    expect(() => tile.setAttributes({ maxDynamicSharedBytes: 2 ** 20 })).toThrow(
      coded("INVALID_VALUE"),
    );
    const {
      maxThreadsPerMultiprocessor: threads,
      sharedBytesPerMultiprocessor: shared,
      maxBlocksPerMultiprocessor: blocks,
    } = cuda.device().properties;
    expect(weigh.occupancy({ block: 256 })).toEqual({
      blocksPerMultiprocessor: threads / 256,
      fraction: 1,
    });
    expect(weigh.occupancy({ block: 32 }).blocksPerMultiprocessor).toBe(blocks);
    // The system keeps 1 KiB of each block's shared memory.
    expect(tile.occupancy({ block: 32 }).blocksPerMultiprocessor).toBe(Math.floor(shared / 17408));
    expect(weigh.occupancy({ block: weigh.suggestLaunch().block }).fraction).toBe(1);
  });
});

describe("cuda.elementwise", () => {
  const squaredDiff = cuda.elementwise("T x, T y", "T z", "z = (x - y) * (x - y)");

  test.each(["int32", "float32", "complex128"])("broadcasts views of %s", (dtype) =>
    agree(
      "(a.T[::-1] - b) ** 2",
      ({ a, b }) => squaredDiff(a.T.get("::-1"), b),
      { a: sample(dtype, [30, 20]), b: sample(dtype, [30], 2) },
      { ulp: 2 },
    ),
  );

  test("takes numbers, outputs, raw arrays and a preamble", () => {
    const x = np.arange(4, { dtype: "float32" });
    expect(squaredDiff(x, 1, x)).toBe(x);
    expect(x.tolist()).toEqual([1, 0, 1, 4]);
    const flip = cuda.elementwise(
      "raw T x",
      "T y, int32 at",
      "y = half(x[_size - 1 - i]); at = i",
      { preamble: "__device__ float half(float v) { return v / 2; }" },
    );
    expect(flip(x, { size: 4 }).map((array) => array.tolist())).toEqual([
      [2, 0.5, 0, 0.5],
      [0, 1, 2, 3],
    ]);
    expect(squaredDiff(np.zeros([0, 3]), 1).shape).toEqual([0, 3]);
  });

  test("says what is wrong", () => {
    expect(() => squaredDiff(np.ones(2), np.ones(2, "float32"))).toThrow(
      named("TypeError", /both/),
    );
    expect(() => squaredDiff(np.ones(2), np.ones(3))).toThrow(named("ValueError", /broadcast/));
    expect(() => cuda.elementwise("x", "T y", "")).toThrow(named("ValueError", /type and a name/));
    expect(() => cuda.elementwise("T x", "T y", "y = nope")(1)).toThrow(
      named("CudaError", /line 1.*nope/),
    );
  });
});

describe("cuda.reduction", () => {
  const distance = cuda.reduction("T x, T y", "T z", {
    map: "(x - y) * (x - y)",
    reduce: "a + b",
    identity: 0,
    post: "z = sqrt(a)",
  });

  test.each([{}, { axis: 1 }, { axis: [0, 2], keepdims: true }])("reduces with %j", (options) =>
    agree(
      "np.sqrt(((a - b) ** 2).sum(**options))",
      ({ a, b }) => distance(a, b, options),
      { a: sample("float64", [3, 300, 5]), b: sample("float64", [5]), options },
      { ulp: 8 },
    ),
  );

  test("takes the names that its own code uses, NaN as identity, and a last comment", () => {
    const largest = cuda.reduction("T j", "T total", {
      map: "j",
      reduce: "fmax(a, b)",
      identity: NaN,
      post: "total = a // as it is",
    });
    const copied = cuda.elementwise("T size", "T n0", "n0 = size // as it is");
    expect(largest(copied([-3, -2, -5]))).toBe(-2);
  });

  test("gives the identity for nothing, and fills out", () => {
    const largest = cuda.reduction("T x", "T y", {
      map: "x",
      reduce: "max(a, b)",
      identity: -Infinity,
    });
    const out = np.zeros(2);
    largest(np.zeros([2, 0]), { axis: 1, out });
    expect(out.tolist()).toEqual([-Infinity, -Infinity]);
  });
});
