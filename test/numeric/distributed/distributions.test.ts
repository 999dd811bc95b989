import { expect, test } from "vitest";
import { dist, np } from "../../../dist/numeric/index.js";

const { Slab, Box } = dist;

test("the first n % P ranks hold one more plane", () => {
  const shapes = (slab, shape, ranks) =>
    Array.from({ length: ranks }, (_, rank) => slab.shape(rank, shape, { ranks }));
  expect(shapes(Slab.Y, [2, 10], 4)).toEqual([
    [2, 3],
    [2, 3],
    [2, 2],
    [2, 2],
  ]);
  expect(shapes(new Slab(3), [1, 1, 1, 2], 3).map((shape) => shape[3])).toEqual([1, 1, 0]);
});

test("slabs and boxes convert to each other", () => {
  const boxes = Slab.Y.to(Box, { shape: [2, 5], ranks: 2 });
  expect(boxes.bounds).toEqual([
    { lower: [0, 0], upper: [2, 3] },
    { lower: [0, 3], upper: [2, 5] },
  ]);
  expect(boxes.shape(1)).toEqual([2, 2]);
  expect(boxes.to(Slab)).toBe(Slab.Y);
  expect(Slab.X.to(Slab, { ndim: 3 }).ndim).toBe(3);
});

test.each([
  [
    () =>
      new Box([
        [[0], [1]],
        [[1], [4]],
      ]).to(Slab),
    "not how a slab divides",
  ],
  [
    () =>
      new Box([
        [[0], [2]],
        [[1], [4]],
      ]),
    "ranks 0 and 1 overlap",
  ],
  [
    () =>
      new Box([
        [[0], [1]],
        [[2], [4]],
      ]).to(Slab),
    "do not cover",
  ],
  [() => new Box([[[3], [1]]]), "not a box"],
  [() => new Box([1, 2]), "pair of corners"],
  [() => Slab.Z.shape(0, [4, 4], { ranks: 2 }), "cannot divide the shape (4, 4)"],
  [() => Slab.X.shape(2, [4], { ranks: 2 }), "no rank 2"],
  [() => Slab.X.to(Box), "needs the array's shape"],
  [() => new Slab(-1), "must not be negative"],
  [() => np.zeros(4, { distribution: Slab.X }), "dist.init"],
])("%s is refused", (work, message) => {
  expect(work).toThrow(message);
});

test.each([
  [{ ranks: 0 }, "from 1 to 256"],
  [{ ranks: 2, hosts: ["a; rm x"] }, "not the name of a host"],
  [{ ranks: 2, device: "tpu" }, "device must be one of"],
  [{ rank: 2 }, "unexpected keyword"],
  [{ ranks: 2, launcherArgs: ["--no-such-flag"] }, "no-such-flag"],
])("init(%j) is refused", async (options, message) => {
  await expect(dist.init(options)).rejects.toThrow(message);
});
