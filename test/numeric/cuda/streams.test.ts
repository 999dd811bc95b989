/** Devices, streams, events and graphs. */
import { afterEach, describe, expect, test } from "vitest";
import { cuda, np } from "../../../dist/numeric/index.js";
import { profile } from "../../../dist/numeric/profiling/profile.js";
import { DEVICE } from "../../support/engine.ts";
import { coded, named, ONE_WARP } from "../../support/kernels.ts";

const { put, twice } = cuda.compile(`
  __global__ void put(int* x, int value) { x[threadIdx.x] = value; }
  __global__ void twice(const int* x, int* y) { y[threadIdx.x] = 2 * x[threadIdx.x]; }`);
const words = () => np.zeros(32, "int32");
const onSimulator = DEVICE === "sim";

afterEach(() => cuda.device(0).select());

describe("devices", () => {
  test("have properties, and memory that allocations take from", () => {
    const device = cuda.device();
    expect(device).toBe(cuda.devices()[0]);
    expect(device.properties).toMatchObject({
      warpSize: 32,
      maxThreadsPerBlock: 1024,
      maxBlock: [1024, 1024, 64],
    });
    const before = device.memory;
    const buffer = new cuda.DeviceBuffer(2 ** 24);
    expect(device.memory).toEqual({ total: before.total, free: before.free - 2 ** 24 });
    buffer.close();
    expect(device.memory).toEqual(before);
    expect(() => cuda.device(99)).toThrow(coded("INVALID_DEVICE"));
  });

  test("keep a cache configuration", () => {
    const device = cuda.device();
    device.cacheConfig = "l1";
    expect(device.cacheConfig).toBe("l1");
    device.cacheConfig = "none";
    expect(() => {
      device.cacheConfig = "most";
    }).toThrow(named("ValueError", /shared/));
  });

  test.runIf(onSimulator)("are two, and arrays and copies go between them", () => {
    const [first, second] = cuda.devices();
    const x = np.arange(8, { dtype: "int32" });
    const [here, there] = [first, second].map((device) => new cuda.DeviceBuffer(32, { device }));
    here.copyFrom(x);
    const { events } = profile(() => there.copyFrom(here));
    expect(events.map(({ name }) => name)).toContain("copy between devices");
    second.select();
    expect(cuda.device()).toBe(second);
    const sum = there.asArray("int32").add(x);
    expect(cuda.pointerAttributes(sum).device).toBe(second);
    expect(sum.tolist()).toEqual([0, 2, 4, 6, 8, 10, 12, 14]);
    expect(() => put.launch({ grid: 1, block: 8 }, here, 1)).toThrow(
      named("ValueError", /another device/),
    );
    expect(() => new cuda.Event({ device: first }).record(new cuda.Stream())).toThrow(
      coded("INVALID_HANDLE"),
    );
  });
});

describe("streams", () => {
  test("have priorities, brought within the device's range", () => {
    const { least, greatest } = cuda.device().priorityRange;
    expect([0, -1, -99, 99].map((priority) => new cuda.Stream({ priority }).priority)).toEqual([
      0,
      -1,
      greatest,
      least,
    ]);
    expect(cuda.Stream.legacyDefault()).toBe(cuda.Stream.legacyDefault());
  });

  test.runIf(onSimulator)("report a missing wait, even where the result came out right", () => {
    const [x, y, first, second] = [words(), words(), new cuda.Stream(), new cuda.Stream()];
    const run = (waits) => {
      put.launch({ ...ONE_WARP, stream: first }, x, 3);
      if (waits) {
        second.wait(first.record());
      }
      twice.launch({ ...ONE_WARP, stream: second }, x, y);
      cuda.synchronize();
    };
    expect(() => run(false)).toThrow(coded("ILLEGAL_STATE", /wait is missing.*put.*twice/));
    run(true);
    expect(y.sum()).toBe(192);
  });

  test("may share an array that they only read, or whose parts they divide", () => {
    const [x, y] = [np.ones(32, "int32"), np.zeros(64, "int32")];
    twice.launch({ ...ONE_WARP, stream: new cuda.Stream() }, x, y.get(":32"));
    twice.launch({ ...ONE_WARP, stream: cuda.Stream.perThreadDefault() }, x, y.get("32:"));
    expect(y.sum()).toBe(128);
  });

  test.runIf(onSimulator)("that are non-blocking do not keep their order with np", () => {
    const [x, stream] = [words(), new cuda.Stream({ nonBlocking: true })];
    cuda.synchronize();
    put.launch({ ...ONE_WARP, stream }, x, 1);
    expect(() => {
      x.sum();
      cuda.synchronize();
    }).toThrow(coded("ILLEGAL_STATE"));
    put.launch({ ...ONE_WARP, stream }, x, 2);
    stream.synchronize();
    expect(x.sum()).toBe(64);
  });

  test("run np work inside their scope, the deferred part too", () => {
    const [stream, x] = [new cuda.Stream({ nonBlocking: true }), np.ones(10000)];
    const y = stream.run(() => np.fft.fft(x.mul(2)).real.add(1));
    expect(stream.isDone && onSimulator).toBe(false);
    stream.synchronize();
    expect([stream.isDone, y.get(0), y.get(1)]).toEqual([true, 20001, expect.closeTo(1, 9)]);
    expect(() => stream.run(async () => {})).toThrow(named("TypeError", /async/));
  });

  test("call back in order, and can be awaited", async () => {
    const [stream, pinned, seen] = [new cuda.Stream(), new cuda.PinnedBuffer(128), []];
    const x = pinned.asArray("int32");
    for (const value of [1, 2]) {
      put.launch({ ...ONE_WARP, stream }, x, value);
      stream.callback(() => seen.push(x.get(0)));
    }
    await stream.finished();
    expect(seen).toEqual([1, 2]);
    await new Promise((resolve) => stream.callback(resolve));
    await stream.record().finished();
    expect(stream.isDone).toBe(true);
  });

  test("wait for a value that another writes", () => {
    const [x, y, flag] = [words(), words(), np.zeros(1, "uint32")];
    const [producer, consumer] = [0, 1].map(() => new cuda.Stream({ nonBlocking: true }));
    cuda.synchronize();
    consumer.waitValue(flag, 7, "==");
    twice.launch({ ...ONE_WARP, stream: consumer }, x, y);
    expect(consumer.isDone).toBe(false);
    put.launch({ ...ONE_WARP, stream: producer }, x, 4);
    producer.writeValue(flag, 7);
    consumer.synchronize();
    expect([y.sum(), flag.get(0)]).toEqual([256, 7]);
    expect(() => consumer.waitValue(np.zeros(1), 1)).toThrow(named("TypeError", /int32/));
  });

  test.runIf(onSimulator)("report a value that nothing will write", () => {
    const stream = new cuda.Stream();
    stream.waitValue(np.zeros(1, "int32"), 1);
    expect(() => stream.synchronize()).toThrow(coded("LAUNCH_TIMEOUT"));
    expect(np.ones(3).sum()).toBe(3);
  });

  test("time between events, unless those were made without timing", () => {
    const [start, plain] = [new cuda.Event().record(), new cuda.Event({ timing: false }).record()];
    expect(new cuda.Event().record().elapsedSince(start)).toBeGreaterThanOrEqual(0);
    expect(() => plain.elapsedSince(start)).toThrow(coded("INVALID_HANDLE"));
  });
});

describe("graphs", () => {
  test("do nothing when captured, and everything at each launch", () => {
    const [stream, x, y] = [new cuda.Stream(), np.ones(32, "int32"), words()];
    let total = null;
    const graph = stream.capture(() => {
      twice.launch(ONE_WARP, x, y);
      x.set("...", y.add(1));
      total = x.sum({ keepdims: true });
    });
    expect(x.get(0)).toBe(1);
    expect(
      [1, 2, 3].map(() => {
        graph.launch();
        return total.get(0);
      }),
    ).toEqual([3, 7, 15].map((value) => 32 * value));
    graph.close();
    expect(() => graph.launch()).toThrow(named("ValueError", /closed/));
  });

  test("replay deferred work, transforms and products", () => {
    const [stream, u] = [new cuda.Stream(), np.ones([80, 80])];
    const graph = stream.capture(() => {
      u.set("...", np.fft.ifft2(np.fft.fft2(np.matmul(u, np.eye(80)))).real.mul(2));
    });
    const before = u.add(0.5);
    graph.launch();
    graph.launch();
    expect([u.mean(), before.mean()]).toEqual([expect.closeTo(4, 12), 1.5]);
    graph.close();
  });

  test("follow a second stream that forks and joins, and refuse one that does not join", () => {
    const [main, side, x, y] = [new cuda.Stream(), new cuda.Stream(), words(), words()];
    const fork = () => {
      put.launch(ONE_WARP, x, 5);
      side.wait(main);
      twice.launch({ ...ONE_WARP, stream: side }, x, y);
    };
    expect(() => main.capture(fork)).toThrow(coded("STREAM_CAPTURE_UNJOINED"));
    const graph = main.capture(() => {
      fork();
      main.wait(side);
    });
    graph.launch();
    expect(y.sum()).toBe(320);
    graph.close();
  });

  test("refuse a read, and the default stream, and leave the stream working", () => {
    const [stream, x] = [new cuda.Stream(), np.ones(4)];
    expect(() => stream.capture(() => x.sum())).toThrow(
      coded("STREAM_CAPTURE_UNSUPPORTED", /keepdims/),
    );
    expect(() => cuda.Stream.legacyDefault().capture(() => {})).toThrow(
      coded("STREAM_CAPTURE_UNSUPPORTED"),
    );
    expect(stream.run(() => x.sum())).toBe(4);
  });
});

test.each([
  ["stream", () => new cuda.Stream(), (stream) => stream.synchronize()],
  ["event", () => new cuda.Event(), (event) => event.record()],
  ["graph", () => new cuda.Stream().capture(() => {}), (graph) => graph.launch()],
  ["buffer", () => new cuda.ManagedBuffer(8), (buffer) => buffer.asArray()],
  ["library", () => cuda.Library.compile("__global__ void k() {}"), (library) => library.kernels],
  ["allocator", () => new cuda.ScopedAllocator(), (allocator) => allocator.allocate(8)],
  ["Matmul", () => new np.linalg.Matmul([[1]], [[2]]), (product) => product.execute()],
])("a %s works with using, and throws once closed", (kind, make, use) => {
  const resource = make();
  use(resource);
  resource[Symbol.dispose]();
  resource.close();
  expect(() => use(resource)).toThrow(named("ValueError", new RegExp(`${kind} has been closed`)));
});
