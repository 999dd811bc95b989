import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { DEVICE, withEngine } from "../support/engine.ts";
import { agree, agreeOnCall } from "../support/oracle.ts";
import { sample, specials } from "../support/samples.ts";

/** On both sides of the small sorts, a block, and threading. */
const LENGTHS = DEVICE === "cpu" ? [2, 17, 65, 257, 2049, 33000, 300001] : [2, 257, 5000];

function patterns(dtype, length) {
  const plain = sample(dtype, [length], length, 2e9);
  return [
    plain,
    np.resize(specials(dtype), length),
    np.sort(plain).get("::-1"),
    sample(dtype, [length], 3, 3).astype("int8").astype(dtype),
    np.concatenate([plain.get(":1"), sample(dtype, [length], 4, 900).div(7).astype(dtype)]),
  ];
}

test.each(["float64", "float32", "int64", "uint64", "int32", "uint32"])(
  "sorts, partitions and searches of %s",
  async (dtype) => {
    for (const length of LENGTHS) {
      for (const a of patterns(dtype, length)) {
        const k = Math.floor(length / 3);
        const ours = () => {
          const [sorted, parted] = [np.sort(a), np.partition(a, k)];
          return [
            sorted,
            np.argsort(a),
            parted.get(k),
            np.sort(parted.get(`:${k}`)),
            np.sort(a.get(np.argpartition(a, k).get(`${k}:`))),
            np.searchsorted(sorted, a, "right"),
          ];
        };
        await agree(
          "s = np.sort(a)\ns, np.argsort(a, stable=True), s[k], s[:k], s[k:], np.searchsorted(s, a, 'right')",
          () => withEngine({ threads: 3 }, ours),
          { a, k },
          { anyZero: true },
        );
      }
    }
  },
);

test.each([[[700, 9]], [[3, 2500]], [[40, 5, 30]]])(
  "each line of %j sorts on its own",
  async (shape) => {
    const a = sample("float32", shape);
    await agree(
      "np.sort(a), np.argsort(a, 0, stable=True), np.median(a, -1)",
      () => [np.sort(a), np.argsort(a, 0), np.median(a, -1)],
      { a },
    );
  },
);

test("isin of many values, among few members, a short range of them, or a long one", async () => {
  const spread = sample("int64", [17_000], 1, 100);
  const extremes = np.array([-(2n ** 63n), 2n ** 63n - 1n, -1n], "int64");
  const members = sample("int64", [40], 2, 60);
  for (const dtype of ["int64", "uint64", "int8", "float32"]) {
    const values = np.concatenate([spread, extremes]).astype(dtype);
    const lists = [
      members.get(":3"),
      members,
      members.astype("uint8"),
      members.mul(10n ** 9n),
      values.get("-20:"),
      members.div(2),
    ];
    for (const list of lists) {
      await agreeOnCall("isin", [values, list]);
    }
  }
});
