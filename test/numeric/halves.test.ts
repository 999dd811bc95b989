import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const bits = np.arange(65536, { dtype: "uint16" });

test.each(["float16", "bfloat16"])(
  "every %s widens exactly, and every tie rounds to even",
  async (dtype) => {
    await agree(
      `bits.view("${dtype}").astype("float32")`,
      () => bits.view(dtype).astype("float32"),
      { bits },
    );
    const values = bits.view(dtype).astype("float64");
    const ties = values.get(":-1").add(values.get("1:")).div(2).astype("float32");
    const x = np.concatenate([ties, np.nextafter(ties, 0), np.nextafter(ties, Infinity)]);
    await agree(
      `x.astype("${dtype}"), x.astype("${dtype}"), x[::97].astype("${dtype}")`,
      () => [
        x.astype(dtype),
        x.astype("float64").astype(dtype),
        np.array(x.get("::97").tolist(), dtype),
      ],
      { x },
    );
  },
);

test("float64 is rounded once", () => {
  const x = np.array([1 + 2 ** -11 + 2 ** -40, 2 ** -25 + 2 ** -70, 65519.99999]);
  return agree('x.astype("float16")', () => x.astype("float16"), { x });
});

test("bfloat16 computes as ml_dtypes does", () => {
  const [a, b] = [sample("bfloat16", [5000]), sample("bfloat16", [5000], 2)];
  return agree(
    "(a * b + a) / b, np.sqrt(abs(a)), a < b, a + b.astype('float32'), np.sort(a.astype('f4')).astype(a.dtype), a.astype('f4').sum().astype(a.dtype)",
    () => [
      a.mul(b).add(a).div(b),
      np.sqrt(np.abs(a)),
      a.lt(b),
      a.add(b.astype("float32")),
      np.sort(a),
      a.sum(),
    ],
    { a, b },
  );
});
