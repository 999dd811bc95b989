/** Chains give NumPy's bits at each SIMD level, as machine code and interpreted. */
import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";
import { sample, seeded, specials } from "../support/samples.ts";

const SHARED = ["add", "subtract", "multiply", "maximum", "minimum"];
const OF_FLOATS = { binary: [...SHARED, "divide"], unary: ["negative", "abs", "square"] };
const OF_INTEGERS = {
  binary: [...SHARED, "bitwise_and", "bitwise_or", "bitwise_xor"],
  unary: ["square"],
};
const DTYPES = ["float64", "float32", "int64", "int32", "uint8"];
/** In bytes, around the sizes of both vectors. */
const ROW_SIZES = [24, 32, 40, 56, 64, 72, 128, 136, 200, 1000];
const ROWS = 3;

/** A Python expression and our own way to it, over `count` leaves. */
function randomTree(next, { binary, unary }, count, leaf) {
  const pick = (list) => list[Math.floor(next() * list.length)];
  const grow = (leaves) => {
    if (leaves === 1) {
      return leaf();
    }
    const split = next() < 0.5 ? leaves - 1 : 1 + Math.floor(next() * (leaves - 1));
    const [name, [left, first], [right, second]] = [
      pick(binary),
      grow(split),
      grow(leaves - split),
    ];
    const [code, ours] = [`np.${name}(${left}, ${right})`, (x) => np[name](first(x), second(x))];
    const outer = next() < 0.2 && pick(unary);
    return outer ? [`np.${outer}(${code})`, (x) => np[outer](ours(x))] : [code, ours];
  };
  return grow(count);
}

test.each(DTYPES)("random chains of %s write their rows, and nothing else", async (dtype) => {
  const next = seeded(dtype.length + dtype.charCodeAt(0));
  const operations = dtype.startsWith("f") ? OF_FLOATS : OF_INTEGERS;
  const { itemsize } = np.zeros(1, dtype);
  for (const bytes of ROW_SIZES) {
    const length = bytes / itemsize;
    const x = sample(dtype, [17, ROWS, length + 9], bytes, 100);
    // With many leaves, the registers run out: for rows' addresses, or for repeated elements.
    for (const [leaves, repeated] of [
      [2, 0.3],
      [6, 0.3],
      [16, 0],
      [16, 0.8],
    ]) {
      const window = (plane, rows, width) => {
        const start = Math.floor(next() * 9);
        return `${plane}, ${rows}, ${start}:${start + width}`;
      };
      const target = window(0, ":", length);
      let plane = 0;
      const [code, ours] = randomTree(next, operations, leaves, () => {
        const [rows, width] = [next() < 0.2 ? ":1" : ":", next() < repeated ? 1 : length];
        const key = plane++ === 1 ? target : window(plane, rows, width);
        return [`x[${key}]`, (values) => values.get(key)];
      });
      await agree(
        `y = ${code}\nx = x.copy()\nx[${target}] = y\n[y, x]`,
        ({ x }) => {
          const written = x.copy();
          np.sync(written);
          written.set(target, ours(written));
          return [ours(x), written];
        },
        { x },
      );
    }
  }
});

test.each(DTYPES)("extremes of %s keep NaN and the range's ends, on either side", async (dtype) => {
  const a = specials(dtype);
  const names = { a: np.tile(a, 8), b: a.get(":, None") };
  for (const name of ["maximum", "minimum"]) {
    const ours = ({ a, b }) => [np[name](a.mul(a).sub(a), b), np[name](b, a.mul(a).sub(a))];
    const code = `[np.${name}(a * a - a, b), np.${name}(b, a * a - a)]`;
    await agree(code, ours, names, { anyZero: true });
  }
});

test.each(["float64", "complex64", "bool"])(
  "a %s copy or fill is whole across tasks and planes",
  async (dtype) => {
    for (const shape of [
      [1, 2, 50_001],
      [7, 300, 35],
    ]) {
      const ours = ({ x }) => {
        const y = np.zeros_like(x);
        y.set(":, 1:, 1:", x.get(":, :-1, :-1"));
        y.set(":, :1, 2:", x.get(":, 1:2, 3:4"));
        return y;
      };
      const code =
        "y = np.zeros_like(x)\ny[:, 1:, 1:] = x[:, :-1, :-1]\ny[:, :1, 2:] = x[:, 1:2, 3:4]\ny";
      await agree(code, ours, { x: sample(dtype, shape) });
    }
  },
);

test("a result that is written past the cache is whole", async () => {
  const ours = () => {
    const x = np.arange(2_700_003, { dtype: "float64" });
    np.sync(x);
    const y = x.get("1:").mul(3).sub(x.get(":-1"));
    np.sync(y);
    return [y.get(":20"), y.get("-20:"), y.sum()];
  };
  await agree(
    "x = np.arange(2_700_003.0)\ny = x[1:] * 3 - x[:-1]\n[y[:20], y[-20:], y.sum()]",
    ours,
  );
});
