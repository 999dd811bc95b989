import { describe, expect, test, vi } from "vitest";
import { dist, np as local } from "../../../dist/numeric/index.js";
import { profile } from "../../../dist/numeric/profiling/profile.js";
import { expectSame, useRanks, wholeNumbers } from "../../support/ranks.ts";

// Tasks go as text, in which the test runner would rename an import.
const np = local;
const { X, Y } = dist.Slab;

describe("three ranks", () => {
  useRanks({ ranks: 3, gatherLimit: 1000 });

  test("a task sees its rank, its bounds and its arguments", () => {
    const seen = dist.task(
      ({ rank, ranks, bounds, reads: [a], args }) => [
        rank,
        ranks,
        bounds.lower,
        bounds.upper,
        a.shape,
        args.z.im,
      ],
      { reads: [np.zeros([2, 4], { distribution: X })], args: { z: np.complex(1, 2) } },
    );
    expect(seen).toEqual([
      [0, 3, [0, 0], [1, 4], [1, 4], 2],
      [1, 3, [1, 0], [2, 4], [1, 4], 2],
      [2, 3, [2, 0], [2, 4], [0, 4], 2],
    ]);
  });

  test("it writes pieces that line up with those that it reads, and earlier results keep their values", () => {
    const source = wholeNumbers([70, 80]);
    const [a, out] = [dist.scatter(source, X), np.ones([70, 82], { distribution: Y })];
    const before = out.add(1);
    dist.task(({ reads, writes }) => writes.out.set("...", reads.a.mul(reads.scale)), {
      reads: { a, scale: np.array([2]) },
      writes: { out: out.get(":, 2:") },
    });
    expectSame(out, np.hstack([np.ones([70, 2]), source.mul(2)]));
    expect(before.max()).toBe(2);
  });

  test("UCX's memory hooks, which can crash a rank, are off unless the user has set them", () => {
    const expected = process.env.UCX_MEM_EVENTS ?? "no";
    expect(dist.task(() => process.env.UCX_MEM_EVENTS)).toEqual([expected, expected, expected]);
  });

  test("it cannot write what it only reads", () => {
    const a = np.zeros(6, { distribution: X });
    expect(() => dist.task(({ reads: [piece] }) => piece.fill(1), { reads: [a] })).toThrow(
      /rank 0: .*read-only/,
    );
    dist.task(
      ({ reads: [piece] }) => {
        piece.setflags(true);
        piece.fill(1);
      },
      { reads: [a] },
    );
    expect(a.sum()).toBe(0);
  });

  test("contributions are combined with what is there", () => {
    const [counts, highest] = [np.ones(4, "int64"), dist.scatter(np.array([-5, 99]))];
    dist.task(
      ({ rank, reads: [a], reduces }) => {
        reduces.counts.set("...", np.bincount(a, { minlength: 4 }));
        reduces.highest.fill(-rank - 1);
      },
      {
        reads: [dist.scatter(np.arange(10).mod(4))],
        reduces: { counts, highest: { into: highest, by: "max" } },
      },
    );
    expect([counts.tolist(), highest.tolist()]).toEqual([
      [4, 4, 3, 3],
      [-1, 99],
    ]);
  });

  test("results of unknown sizes are joined where they are", () => {
    const found = dist.task(({ reads: [a] }) => a.get(a.gt(3)), {
      reads: [dist.scatter(np.arange(9))],
    });
    expect(found.tolist()).toEqual([4, 5, 6, 7, 8]);
    expect([0, 1, 2].map((rank) => found.distribution.shape(rank)[0])).toEqual([0, 2, 3]);
    expect(found.mul(2).sum()).toBe(60);
    expect(() => dist.task(({ rank }) => np.ones([1, 1 + rank]))).toThrow(
      "rank 1 gave float64 of shape (n, 2)",
    );
  });

  test("an error names its rank, and the ranks go on", () => {
    const a = dist.scatter(np.arange(6));
    const failing = () => dist.task(({ rank }) => (rank === 1 ? np.ones(2).add(np.ones(3)) : 0));
    expect(failing).toThrow(
      expect.objectContaining({
        name: "ValueError",
        rank: 1,
        message: expect.stringMatching(/^rank 1: operands/),
      }),
    );
    expect(() => dist.task(() => a.sum())).toThrow("a is not defined");
    expect(() => dist.task(async () => 0)).toThrow("must not be async");
    expect(() => dist.task(() => 0, { args: { a } })).toThrow("list it in reads or writes");
    expect(() => dist.task(() => 0, { writes: [np.ones(2)] })).toThrow(
      "must hold distributed arrays",
    );
    expect(a.sum()).toBe(15);
  });

  test("other functions gather with a warning, up to the limit, and the array stays distributed", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const a = dist.scatter(np.array([3, 1, 2]));
    expect(np.sort(a).tolist()).toEqual([1, 2, 3]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("gathered"), "GatherWarning"]]);
    expect(a.add(1).distribution).toBe(X);
    expect(() => np.sort(np.ones(200, { distribution: X }))).toThrow("past the gatherLimit");
    warn.mockRestore();
  });

  test("dropped arrays are freed on the ranks", () => {
    let a = np.ones(3e6, { distribution: X });
    for (let step = 0; step < 60; step++) {
      a = dist.redistribute(a.add(1), X);
    }
    np.memory();
    expect(Math.max(...dist.task(() => np.memory().used))).toBeLessThan(4 * 8e6);
    expect(a.max()).toBe(61);
  });

  test("a profile has a lane for each rank, with its messages", () => {
    const a = np.ones([30, 30], { distribution: X });
    const { traceEvents } = profile(() => a.add(a.T)).toChromeTrace();
    const lanes = traceEvents.filter(({ ph }) => ph === "M");
    expect(lanes.map(({ args }) => args.name).sort()).toEqual([
      "cpu",
      "rank 0",
      "rank 1",
      "rank 2",
    ]);
    expect(
      traceEvents.filter(({ cat }) => cat === "message").map(({ args }) => args.bytes),
    ).toEqual([1600, 1600, 1600]);
  });
});

test("a rank that runs out of memory before an exchange leaves none waiting", async () => {
  vi.stubEnv("WARPBOOK_MEMORY_LIMIT", "40M");
  await dist.init({ ranks: 2, threads: 1 });
  vi.unstubAllEnvs();
  const a = np.ones(36e5, { distribution: X });
  expect(() =>
    dist.redistribute(
      a,
      new dist.Box([
        [[0], [0]],
        [[0], [36e5]],
      ]),
    ),
  ).toThrow(/^rank 1: unable to allocate/);
  expect(() => np.sync(a.add(a.get("::-1")))).toThrow(
    expect.objectContaining({ name: "MemoryError" }),
  );
  expect(a.sum()).toBe(36e5);
  dist.shutdown();
  expect(() => a.sum()).toThrow("their arrays are gone");
});
