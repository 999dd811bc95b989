/** The engine's faster ways give NumPy's results. */
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { withEngine } from "../support/engine.ts";
import { agree, agreeOnCall, float } from "../support/oracle.ts";
import { ALL, sample, specials } from "../support/samples.ts";

test.each(["float64", "float32"])("chains of %s arithmetic round at every step", async (dtype) => {
  const x = sample(dtype, [40, 4099]);
  // A full tree has more sources than one chain can read, and sets the most values aside.
  const tree = (low, high, leaf, join) =>
    high - low === 1
      ? leaf(low)
      : join(
          ["add", "multiply", "subtract", "divide"][((low + high) % 7) % 4],
          tree(low, (low + high) >> 1, leaf, join),
          tree((low + high) >> 1, high, leaf, join),
        );
  for (const leaves of [3, 16, 17, 32, 40]) {
    const code = tree(
      0,
      leaves,
      (at) => `x[${at}]`,
      (name, a, b) => `np.${name}(${a}, ${b})`,
    );
    const ours = () =>
      tree(
        0,
        leaves,
        (at) => x.get(at),
        (name, a, b) => np[name](a, b),
      );
    await agree(`np.sqrt(abs(-${code}))`, () => np.sqrt(np.abs(np.negative(ours()))), { x });
  }
});

test.each([3, -2, -0.5, 1.5, -1.5, 2.5])("the power %d", async (exponent) => {
  const sizes = [0, 5e-324, 1e-210, 1e-160, 1e-30, 0.3, 1, 7, 1e20, 1e123, 1e160, 1e210, 1e308];
  const values = [...sizes, Number.POSITIVE_INFINITY, Number.NaN].flatMap((size) => [size, -size]);
  for (const dtype of ["float64", "float32"]) {
    const x = np.concatenate([np.array(values), sample("float64", [500])]).astype(dtype);
    await agreeOnCall("power", [x, float(exponent)], { ulp: 3 });
  }
});

test("a float16 to the power 0.5 is its square root, as with any float", async () => {
  await agree("x ** 0.5", ({ x }) => x.pow(0.5), { x: specials("float16") });
});

test.each(["float16", "float64", "complex64"])("a %s sum of nothing but -0 is 0", async (dtype) => {
  const ours = ({ x }) => [x.sum(), x.sum(0), x.sum(1), np.matmul(x.get(0), np.abs(x.get(0)))];
  for (const side of [3, 600]) {
    const x = np.zeros([side, side], dtype).neg();
    await agree("[x.sum(), x.sum(0), x.sum(1), x[0] @ abs(x[0])]", ours, { x });
  }
});

test("the first extreme of a long array", async () => {
  const size = 64 * 4096 + 9;
  for (const places of [[0], [4095, 4096], [70000, size - 1], [size - 2, size - 1]]) {
    for (const value of [9, Number.NaN]) {
      const x = np.zeros(size, "float32");
      x.set(places, value);
      const y = x.neg();
      np.sync(x, y);
      expect([x.argmax(), y.argmin()]).toEqual([places[0], places[0]]);
    }
  }
  await agreeOnCall("argmax", [sample("int16", [600, 500]), { keepdims: true }]);
});

test("scattered elements that a broadcast repeats", async () => {
  const ours = ({ p }) => {
    const table = p.get("::-1, 1").sub(p.get(":, 2, None"));
    return [table, table.max(0), p.T.get(":, None, ::2").mul(p.get(":60, 0, None"))];
  };
  const code = "t = p[::-1, 1] - p[:, 2, None]\n[t, t.max(0), p.T[:, None, ::2] * p[:60, 0, None]]";
  await agree(code, ours, { p: sample("float64", [201, 3]) });
});

test("a small program serves other values than those that it was made for", async () => {
  for (const dtype of ["float64", "float32", "int8", "uint64"]) {
    const x = np.abs(sample(dtype, [2, 5], 1, 3)).add(1n);
    for (const scalar of [2n, 1n, 0n, 3n, -1n, 300n, float(0.5), float(0.7), float(2), true]) {
      for (const name of ["power", "less", "subtract"]) {
        await agreeOnCall(name, [x, scalar], { ulp: 3 });
        await agreeOnCall(name, [scalar, x], { ulp: 3 });
      }
    }
  }
});

test("tiny float64 arithmetic has the native loops' bits", async () => {
  const x = specials("float64");
  const work = () =>
    x
      .tolist()
      .flatMap((value, at) => [
        ...[np.add, np.subtract, np.multiply, np.divide].map((f) => f(x, x.get(`${at}:${at + 1}`))),
        np.divide(value, x.get("::-1")),
      ]);
  const texts = (arrays) => arrays.map((array) => inspect(array.tolist()));
  expect(texts(work())).toEqual(withEngine({ deferSize: 1 }, () => texts(work())));
  for (const name of ["negative", "absolute", "sqrt", "square"]) {
    await agreeOnCall(name, [x]);
  }
  await agree("np.signbit([-x, abs(-x)])", () => np.signbit([x.neg(), np.abs(x.neg())]), { x });
  const patterns = np.array([0x7ff0000000000001n, -1n, 0x7ff7fffffff7ffffn]);
  expect(patterns.view("float64").copy().view("int64").tolist()).toEqual(patterns.tolist());
});

test.each(["uint8", "float16", "float32", "complex128"])(
  "a mask over a long %s array",
  async (dtype) => {
    const x = sample(dtype, [3, 23000]);
    const u = np.abs(sample("float64", [3, 23000], 2, 1));
    const ours = () => [
      ...[-1, 0.001, 0.5, 2].map((share) => x.get(u.lt(share))),
      x.get("1:").get(u.get("1:").lt(0.5)),
    ];
    await agree("[*(x[u < share] for share in (-1, 0.001, 0.5, 2)), x[1:][u[1:] < 0.5]]", ours, {
      x,
      u,
    });
  },
);

test.each(ALL)("a whole %s array reduces as it does through the graph", async (dtype) => {
  for (const x of [
    sample(dtype, []),
    sample(dtype, [3, 1, 5]),
    sample(dtype, [70001]).get("::-2"),
  ]) {
    const work = (array) => [
      ...[np.sum, np.prod, np.max, np.min, np.any, np.all].map((f) => f(array())),
      np.dot(array().ravel(), x.ravel()),
      np.matmul(array().ravel(), np.ones(x.size, "int8")),
    ];
    const deferred = () => withEngine({ deferSize: 1 }, () => np.where(true, x, x));
    expect(work(() => x)).toEqual(work(deferred));
    await agree("[x.max(), x.min(), x.any(), x.all()]", () => work(() => x).slice(2, 6), { x });
  }
});

test.each(["float64", "int32", "complex128", "uint8"])(
  "a mask of any density picks the right %s elements",
  async (dtype) => {
    const [x, chance] = [sample(dtype, [3001]), np.abs(sample("float64", [3001], 2, 1))];
    for (const density of [0.02, 0.1, 0.5, 0.98, 1]) {
      const ours = ({ x, mask }) => [x.get(mask), np.flatnonzero(mask)];
      await agree("[x[mask], np.flatnonzero(mask)]", ours, { x, mask: chance.le(density) });
    }
  },
);
