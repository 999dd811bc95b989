/** Buffers, copies and managed memory. */
import { describe, expect, test } from "vitest";
import { cuda, np } from "../../../dist/numeric/index.js";
import { profile } from "../../../dist/numeric/profiling/profile.js";
import { DEVICE } from "../../support/engine.ts";
import { coded, named, ONE_WARP } from "../../support/kernels.ts";

const { bump, peek, diagonal } = cuda.compile(`
  __global__ void bump(int* x) { x[blockIdx.x * blockDim.x + threadIdx.x]++; }
  __global__ void peek(const int* x, int* out) { *out = *x; }
  __global__ void diagonal(char* rows, size_t pitch) { ((float*)(rows + threadIdx.x * pitch))[threadIdx.x] = -1; }`);

function on(device, work) {
  np.use(device);
  try {
    return work();
  } finally {
    np.use(DEVICE);
  }
}

describe.each([
  ["device", cuda.DeviceBuffer],
  ["pinned", cuda.PinnedBuffer],
  ["managed", cuda.ManagedBuffer],
])("a %s buffer", (kind, Kind) => {
  test.each([DEVICE, "cpu"])("is an array that stays at its address, with np on %s", (device) => {
    const buffer = new Kind(4 * 8192);
    const x = buffer.asArray("int32", [2, 4096]);
    on(device, () => {
      x.set("...", 5);
      const before = x.mul(10);
      bump.launch(ONE_WARP, buffer);
      x.set("1", x.get("1").add(1));
      bump.launch(ONE_WARP, x.get("1"));
      expect([x.sum(1).tolist(), before.sum()]).toEqual([
        [5 * 4096 + 32, 6 * 4096 + 32],
        50 * 8192,
      ]);
    });
    expect(cuda.pointerAttributes(x.get("1"))).toMatchObject({
      kind,
      address: buffer.address + 16384,
      device: cuda.device(),
    });
    const later = x.add(1);
    buffer.close();
    expect(later.get(0, 0)).toBe(7);
    expect(() => x.sum()).toThrow(named("ValueError"));
  });

  test("is filled and copied on a stream", () => {
    const [stream, source, target] = [new cuda.Stream(), new Kind(16), new cuda.PinnedBuffer(16)];
    for (const [pattern, dtype, value] of [
      [7, "uint8", 7],
      [Int16Array.of(-2), "int16", -2],
      [Float32Array.of(1.5), "float32", 1.5],
    ]) {
      source.fill(pattern, { stream });
      source.copyTo(target, { stream });
      stream.synchronize();
      expect(new Set(target.asArray(dtype).tolist())).toEqual(new Set([value]));
    }
  });

  test("refuses bad sizes", () => {
    expect(() => new Kind(0)).toThrow(coded("INVALID_VALUE"));
    expect(() => new Kind(2 ** 48)).toThrow(named("MemoryError", /OUT_OF_MEMORY/));
    expect(() => new Kind(8).asArray("float64", [2])).toThrow(named("ValueError", /does not hold/));
    expect(() => new Kind(8).copyFrom(np.zeros(2))).toThrow(named("ValueError", /cannot copy/));
    expect(() => new Kind(8).fill(256)).toThrow(named("OverflowError"));
  });
});

test("an ordinary array is unregistered on the CPU", () => {
  expect(on("cpu", () => cuda.pointerAttributes(np.ones(3)))).toEqual({ kind: "unregistered" });
  expect(cuda.pointerAttributes(np.ones(3)).kind).toBe("device");
});

test("pitched buffers pad their rows, and take boxes of two and three axes", () => {
  const [image, volume] = [
    [3, 5],
    [4, 3, 5],
  ].map((shape) => new cuda.PitchedBuffer(shape, "float32"));
  expect([image.pitch % 128, image.pitch > 20, volume.size]).toEqual([0, true, 12 * volume.pitch]);
  const values = np.arange(60, { dtype: "float32" }).reshape(4, 3, 5);
  cuda.copy(volume.array, values);
  cuda.copy(image.array, volume.array.get("1"));
  diagonal.launch({ grid: 1, block: 3 }, image, image.pitch);
  expect(image.array.tolist()).toEqual([
    [-1, 16, 17, 18, 19],
    [20, -1, 22, 23, 24],
    [25, 26, -1, 28, 29],
  ]);
  const box = np.zeros([2, 2, 2], "float32");
  cuda.copy(box, volume.array.get("2:, 1:, 3:"));
  expect(box.ravel().tolist()).toEqual([38, 39, 43, 44, 53, 54, 58, 59]);
  expect(() => cuda.copy(box, values.get(":2, :2, 1::-1"))).toThrow(
    named("ValueError", /in order/),
  );
  expect(() => cuda.copy(values.get("1:"), values.get(":-1"))).toThrow(
    named("ValueError", /overlap/),
  );
});

describe("managed memory", () => {
  const PAGE = 4096;
  const out = np.zeros(1, "int32");

  function onHost() {
    const buffer = new cuda.ManagedBuffer(4 * PAGE);
    on("cpu", () => buffer.asArray("int32").fill(1));
    return buffer;
  }

  const sumOnHost = (buffer) => on("cpu", () => buffer.asArray("int32").sum());

  function migrations(work) {
    const { events } = profile(() => {
      work();
      cuda.synchronize();
    });
    const pages = {};
    for (const { name, bytes } of events.filter(({ name }) => name.startsWith("migrate"))) {
      const route = name.replace(/ for .*/, "");
      pages[route] = (pages[route] ?? 0) + bytes / PAGE;
    }
    return pages;
  }

  test("keeps its advice", () => {
    const [buffer, device] = [onHost(), cuda.device()];
    const advice = () => [
      buffer.readMostly,
      buffer.preferredLocation,
      buffer.accessedBy,
      buffer.lastPrefetchLocation,
    ];
    expect(advice()).toEqual([false, null, [], null]);
    Object.assign(buffer, { readMostly: true, preferredLocation: "host", accessedBy: [device] });
    buffer.prefetch(device);
    expect(advice()).toEqual([true, "host", [device], device]);
    Object.assign(buffer, { readMostly: false, preferredLocation: null, accessedBy: [] });
    expect(advice()).toEqual([false, null, [], device]);
    expect(() => buffer.prefetch("gpu")).toThrow(named("TypeError", /"host"/));
  });

  describe.runIf(DEVICE === "sim")("on the simulator", () => {
    const [UP, DOWN] = ["migrate from host to sim 0", "migrate from sim 0 to host"];

    test("migrates the pages that are touched, or all that are prefetched", () => {
      const buffer = onHost();
      expect(migrations(() => bump.launch(ONE_WARP, buffer))).toEqual({ [UP]: 1 });
      expect(migrations(() => bump.launch(ONE_WARP, buffer))).toEqual({});
      expect(migrations(() => buffer.prefetch(cuda.device()))).toEqual({ [UP]: 3 });
      expect(migrations(() => expect(sumOnHost(buffer)).toBe(PAGE + 64))).toEqual({ [DOWN]: 4 });
    });

    test.each([
      [{}, { [UP]: 2, [DOWN]: 2 }],
      [{ readMostly: true }, { [UP]: 1 }],
      [{ preferredLocation: "host" }, {}],
      [{ accessedBy: "device" }, {}],
    ])("with %j, reading on both sides moves %j", (advice, moved) => {
      const buffer = Object.assign(
        onHost(),
        advice.accessedBy ? { accessedBy: [cuda.device()] } : advice,
      );
      const round = () => {
        peek.launch(ONE_WARP, buffer, out);
        sumOnHost(buffer);
      };
      expect(migrations(() => [round(), round()])).toEqual(moved);
    });

    test("moves nothing that was discarded", () => {
      const buffer = onHost();
      expect(
        migrations(() => {
          buffer.discard();
          buffer.fill(0);
        }),
      ).toEqual({});
    });

    test("belongs to the stream that it is attached to", () => {
      const [buffer, owner, other] = [onHost(), new cuda.Stream(), new cuda.Stream()];
      const use = (stream) => {
        bump.launch({ ...ONE_WARP, stream }, buffer);
        stream.synchronize();
      };
      buffer.attach(owner);
      use(owner);
      expect(() => use(other)).toThrow(named("CudaError", /attached/));
      buffer.attach(owner, "global");
      owner.synchronize();
      use(other);
      expect(() => buffer.attach(cuda.Stream.legacyDefault())).toThrow(coded("INVALID_VALUE"));
    });
  });
});

test("a scoped allocator aligns, and frees what is left unless told not to", () => {
  const [scoped, lasting] = [true, false].map(
    (scoped) => new cuda.ScopedAllocator("pinned", { scoped, alignment: 65536 }),
  );
  const buffers = [scoped.allocate(10), scoped.allocate(10), lasting.allocate(10)];
  expect(buffers.map(({ address, kind }) => [address % 65536, kind])).toEqual(
    Array(3).fill([0, "pinned"]),
  );
  expect(scoped.allocate(0)).toBeNull();
  scoped.deallocate(buffers[0]);
  expect(() => scoped.deallocate(buffers[2])).toThrow(named("ValueError", /did not make/));
  expect(buffers.map(({ isClosed }) => isClosed)).toEqual([true, false, false]);
  scoped.close();
  lasting.close();
  expect(buffers.map(({ isClosed }) => isClosed)).toEqual([true, true, false]);
  expect(() => new cuda.ScopedAllocator("device", { alignment: 48 })).toThrow(
    named("ValueError", /power of 2/),
  );
});
