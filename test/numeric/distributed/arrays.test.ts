/** Distributed results against those of one process, which other tests compare with NumPy. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dist, np } from "../../../dist/numeric/index.js";
import { withEngine } from "../../support/engine.ts";
import { scratchFolder } from "../../support/folders.ts";
import { numpy } from "../../support/oracle.ts";
import { bytesSent, expectSame, useRanks, wholeNumbers } from "../../support/ranks.ts";

const { X, Y, Z } = dist.Slab;
const folder = scratchFolder();

/** Uneven boxes that cut two axes, in no order. A fourth rank gets nothing. */
function boxesFor([rows, columns, ...rest], ranks) {
  const box = (top, left, bottom, right) => [
    [top, left, ...rest.map(() => 0)],
    [bottom, right, ...rest],
  ];
  const [down, across] = [Math.ceil(rows / 3), columns >> 1];
  const choices = [
    [box(0, 0, rows, columns)],
    [box(down, 0, rows, columns), box(0, 0, down, columns)],
    [
      box(down, across, rows, columns),
      box(0, 0, down, columns),
      box(down, 0, rows, across),
      box(0, 0, 0, 0),
    ].slice(0, ranks),
  ];
  return new dist.Box(choices[Math.min(ranks, 3) - 1]);
}

/** Each works on arrays of shapes (5, 3, 7), (5, 3, 7) and (7), and may write to the first. */
const PROGRAMS = {
  "fused work with broadcasting": (a, b, v) => [
    np.sqrt(np.abs(a)).mul(b).add(v),
    a.get(0).sub(b),
    np.where(a.gt(0), v, b.get(":, :1")),
    a.astype("int8").mul(3n),
  ],
  "local operands": (a) => [
    a.mul(np.arange(7)),
    a.add(np.arange(105).reshape(7, 3, 5).T),
    np.add(a, [[1], [2], [3]]),
  ],
  reductions: (a) => [
    a.sum(),
    a.max(),
    a.sum(0),
    a.min(1),
    a.sum([0, 2]),
    a.T.sum({ axis: 2, keepdims: true }),
    a.gt(8).any(),
    a.argmax(),
    a.argmin(0),
    a.mean(1),
    a.get(":2, :2").prod(0),
  ],
  "empty views": (a) => [a.get(":0").add(1), a.get(":, :0").sum(1), a.get("3:3").sum()],
  elements: (a) => {
    a.set(4, 2, 6, 99);
    return [a.get(4, 2, 6), a.get(1, 0, 3), a.get("..., 2").get(3), a];
  },
  "a stencil in place": (a) => {
    for (let step = 0; step < 3; step++) {
      a.set(
        "1:-1, :, 1:-1",
        a.get(":-2, :, 1:-1").add(a.get("2:, ::-1, 1:-1")).sub(a.get("1:-1, :, :-2")),
      );
    }
    return [a];
  },
  "overlapping and strided writes": (a, b) => {
    const before = a.mul(2);
    a.set("1:", a.get(":-1"));
    a.set("::-2, :, 1::3", b.get(":3, :, :2"));
    np.add(a, a.get("::-1"), { out: a });
    a.set(a.gt(9), 0);
    return [a, before];
  },
  "transposes and reshapes": (a, b) => {
    a.reshape(-1).set("4:90:5", 7);
    return [
      a.T.add(b.T),
      np.swapaxes(a, 0, 1).copy(),
      a.reshape(15, 7).add(1),
      a.ravel().get("2:").sum(),
      a.T.reshape(21, 5).max(0),
      np.diagonal(a, 0, 0, 2).add(1),
    ];
  },
  "complex parts": (a, b) => {
    const z = a.add(b.mul(np.complex(0, 1)));
    z.imag.set("1:", a.get(":-1"));
    return [z, z.real.add(z.imag), z.get(3, 1, 4), z.imag.get(2, 2, 2), z.sum(0)];
  },
  "views of another dtype": (a, b) => {
    const z = a.add(b.mul(np.complex(0, 1)));
    return [z.add(1).real.add(z), z.real.sum(0), np.zeros_like(z.real), a.view("int64").max(0)];
  },
  products: (a, b, v) => [
    np.matmul(a, b.mT),
    np.matmul(a.mT, b),
    a.get(":, 0").T.dot(b.get(":, 1")),
    a.get(":, 0").dot(b.get(":, 2").T),
    np.dot(a, v),
    v.dot(v),
    np.matmul(np.eye(5), a.get(":, 1")),
  ],
};

describe.each([
  [1, "cpu"],
  [2, "cpu"],
  [3, "cpu"],
  [4, "cpu"],
  [2, "sim"],
])("%i ranks on %s", (ranks, device) => {
  useRanks({ ranks, device });
  const isSimulated = device === "sim";
  const shape = [5, 3, 7];
  const inputs = () => [wholeNumbers(shape, 1), wholeNumbers(shape, 2), wholeNumbers([7], 3)];

  test.each(Object.entries(PROGRAMS))("%s", (_, program) => {
    const expected = program(...inputs());
    const pairs = [
      [Y, X],
      [X, X],
      [Z, Y],
      [boxesFor(shape, ranks), Z],
    ];
    for (const [at, [first, second]] of pairs.slice(0, isSimulated ? 1 : 4).entries()) {
      const [a, b, v] = inputs();
      const results = withEngine({ deferSize: at % 2 === 0 ? 1 : 4096 }, () =>
        program(dist.scatter(a, first), dist.scatter(b, second), dist.scatter(v)),
      );
      results.forEach((result, which) => {
        expectSame(result, expected[which], `result ${which} of ${first} and ${second}`);
      });
    }
  });

  test("a long expression is one kernel on each rank, and sends nothing", () => {
    const [a, b] = [1, 2].map((seed) => dist.scatter(wholeNumbers([64, 128], seed), Y));
    const work = () => np.abs(a.mul(b)).add(a).div(4);
    expect(bytesSent(work)).toBe(0);
    expect(work().distribution).toBe(Y);
    expect(work().device).toBe(device);
    expectSame(
      work(),
      np
        .abs(dist.gather(a).mul(dist.gather(b)))
        .add(dist.gather(a))
        .div(4),
    );
  });

  test("a stencil sends one row each way across each cut", () => {
    const u = np.ones([128, 100], { distribution: X });
    expect(
      bytesSent(() =>
        u.set("1:-1, 1:-1", u.get(":-2, 1:-1").add(u.get("2:, 1:-1")).add(u.get("1:-1, 2:"))),
      ),
    ).toBe(2 * (ranks - 1) * 98 * 8);
  });

  test("transforms match NumPy's and end in the complementary slab", async () => {
    const real = wholeNumbers([5, 3, 8]);
    const z = real.add(wholeNumbers([5, 3, 8], 2).mul(np.complex(0, 1)));
    const cases = [
      ["fftn", z, {}],
      ["ifftn", z, { norm: "ortho" }],
      ["rfftn", real, {}],
      ["irfftn", z, {}],
      ["fftn", z, { s: [7, 2], axes: [0, 1] }],
    ];
    for (const [name, input, options] of cases) {
      const expected = np.array(await numpy(`np.fft.${name}(a, **options)`, { a: input, options }));
      for (const [from, to] of [
        [X, Y],
        [Y, X],
        [Z, options.axes ? Z : X],
      ]) {
        const result = np.fft[name](dist.scatter(input, from), options);
        expect(result.distribution, `${name} from ${from}`).toBe(to);
        expect(np.abs(dist.gather(result).ravel().sub(expected)).max()).toBeLessThan(1e-12);
      }
    }
    const plane = real.get(":, 0");
    const back = np.fft.irfft2(
      np.fft.rfft2(dist.scatter(plane, Y), { distribution: boxesFor([5, 5], ranks) }),
      { distribution: Y },
    );
    expect(back.distribution).toBe(Y);
    expect(np.abs(back.sub(plane)).max()).toBeLessThan(1e-13);
  });

  test("a transform sends each element at most once, also in long rows", () => {
    const local = wholeNumbers([12, 12, 2048], 1, "complex128");
    const z = dist.scatter(local);
    expect(bytesSent(() => np.fft.fftn(z))).toBe((z.nbytes * (ranks - 1)) / ranks);
    expect(np.abs(np.fft.fftn(z).sub(np.fft.fftn(local))).max()).toBeLessThan(1e-10);
  });

  test("creation and random numbers give the same values, and send nothing", () => {
    const rng = () => np.random.default_rng(5);
    const makers = [
      (options) => np.full([70, 90], 2.5, options),
      (options) => np.eye(90, { k: 2, ...options }),
      (options) => np.arange(3, 9000, 2, options),
      (options) => np.linspace(0, 1, 5000, options),
      (options) => rng().random([7, 3], options),
      (options) => rng().integers(0, 3n << 60n, [9, 11], options),
      ...(isSimulated
        ? []
        : [
            (options) => rng().gamma(0.5, 2, [9, 11], options),
            (options) => rng().poisson(40, [9, 11], options),
            (options) => rng().standard_normal([2, 3], "float32", options),
          ]),
    ];
    for (const make of makers) {
      const distribution = make({}).ndim > 1 ? Y : X;
      expect(make({ distribution }).distribution).toBe(distribution);
      expectSame(make({ distribution }), make({}), String(make));
    }
    expect(
      bytesSent(() =>
        [makers[0], makers[1], makers[2], makers[4]].map((make) => make({ distribution: X })),
      ),
    ).toBe(0);
    expect(np.zeros_like(np.ones([2, 3], { distribution: Y })).distribution).toBe(Y);
    const [one, other] = [rng(), rng()];
    one.random(5, { distribution: X });
    other.random(5);
    expect(one.random()).toBe(other.random());
  });

  test("files are written and read by the ranks", async () => {
    const local = wholeNumbers(shape, 4, "int16");
    const path = (name) => join(folder, `${name}.npy`);
    np.save(path("local"), local);
    np.save(path("spread"), dist.scatter(local, Z));
    expect(readFileSync(path("spread"))).toEqual(readFileSync(path("local")));
    await numpy('np.save(path, np.asfortranarray(a).astype(">i2"))\n0', {
      path: path("fortran"),
      a: local,
    });
    for (const name of ["spread", "fortran"]) {
      for (const distribution of [X, Y, boxesFor(shape, ranks)]) {
        const loaded = np.load(path(name), { distribution });
        expectSame(loaded, local);
        expect(loaded.distribution.to(dist.Box, { shape })).toEqual(
          distribution.to(dist.Box, { shape }),
        );
      }
    }
  });

  test("any view reads and writes as in one process", () => {
    const slice = fc
      .tuple(fc.option(fc.integer({ min: -3, max: 3 })), fc.constantFrom(1, 1, -1, 2, -3))
      .map(([start, step]) => `${start ?? ""}::${step}`);
    const regroupings = fc.constantFrom(
      [4, 6, 5],
      [24, 5, 1],
      [2, 12, 5],
      [8, 3, 5],
      [1, 4, 30],
      [10, 3, 4],
    );
    fc.assert(
      fc.property(
        fc.constantFrom(X, Y, Z, boxesFor([4, 6, 5], ranks)),
        regroupings,
        fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
        fc.tuple(slice, slice, slice),
        (distribution, regrouped, axes, slices) => {
          const run = (a) => {
            const view = a.reshape(regrouped).transpose(axes).get(slices.join());
            const total = view.sum(1);
            view.set("...", view.get("::-1").mul(2));
            return [total, view, a];
          };
          const local = wholeNumbers([4, 6, 5]);
          const results = run(dist.scatter(local, distribution));
          run(local).forEach((expected, at) => {
            expectSame(results[at], expected);
          });
        },
      ),
      { seed: ranks, numRuns: isSimulated ? 3 : 60 },
    );
  });
});
