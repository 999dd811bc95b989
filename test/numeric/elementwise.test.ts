import { describe, expect, test } from "vitest";
import { Literal } from "../../dist/numeric/base/scalar.js";
import { np } from "../../dist/numeric/index.js";
import { agree, agreeOnCall, float } from "../support/oracle.ts";
import { ALL, REAL, sample, specials, THRESHOLD_SIZES, VIEWS } from "../support/samples.ts";

const words = (text) => text.trim().split(/\s+/);
const EXACT_UNARY =
  words(`negative positive absolute fabs sign square reciprocal conjugate floor ceil
  trunc rint sqrt isnan isinf isfinite signbit logical_not invert real imag`);
const ROUNDED_UNARY =
  words(`cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan
  sinh cosh tanh arcsinh arccosh arctanh deg2rad rad2deg`);
const EXACT_BINARY = words(`add subtract multiply divide floor_divide remainder fmod maximum minimum
  fmax fmin gcd lcm copysign nextafter heaviside equal not_equal less less_equal greater
  greater_equal logical_and logical_or logical_xor bitwise_and bitwise_or bitwise_xor left_shift
  right_shift`);
const ROUNDED_BINARY = words("power float_power hypot arctan2 logaddexp logaddexp2");

/**
 * Both sides may be 4 ulp from the truth; accuracy.test.ts measures ours. NumPy's complex loops use
 * fused multiply-add on some processors, and which zero its `maximum` returns varies too.
 */
function tolerance(name, ...dtypes) {
  const isComplex = dtypes.some((dtype) => String(dtype).startsWith("complex"));
  const isRounded = ROUNDED_UNARY.includes(name) || ROUNDED_BINARY.includes(name);
  const ulp = isComplex && /power/.test(name) ? 200 : isRounded || isComplex ? 8 : 0;
  return { ulp, anyZero: isComplex || /max|min/.test(name) };
}

describe("every dtype, with ordinary and special values", () => {
  test.each([...EXACT_UNARY, ...ROUNDED_UNARY])("%s", async (name) => {
    for (const dtype of ALL) {
      for (const x of [sample(dtype, [200]), sample(dtype, [50], 2, 1), specials(dtype)]) {
        // NumPy's integer reciprocal of 0 converts an infinity, which C leaves undefined.
        const defined = name === "reciprocal" && /int|bool/.test(dtype) ? x.get(x.ne(0n)) : x;
        await agreeOnCall(name, [defined], tolerance(name, dtype));
      }
    }
  });

  test.each([...EXACT_BINARY, ...ROUNDED_BINARY])("%s", async (name) => {
    for (const dtype of ALL) {
      const edges = specials(dtype);
      await agreeOnCall(
        name,
        [sample(dtype, [200]), sample(dtype, [200], 2)],
        tolerance(name, dtype),
      );
      await agreeOnCall(name, [edges.get(":, None"), edges], tolerance(name, dtype));
    }
  });

  test("integer powers wrap", async () => {
    for (const dtype of ["int8", "int32", "int64"]) {
      await agreeOnCall("power", [specials(dtype).get(":, None"), np.arange(0, 70, 3, dtype)]);
    }
  });

  test("erf and angle", async () => {
    for (const dtype of ["float32", "float64", "int32", "complex128"]) {
      for (const x of [sample(dtype, [200], 1, 3), specials(dtype)]) {
        await agreeOnCall("angle", [x], { ulp: 8 });
        if (dtype !== "complex128") {
          await agreeOnCall("special.erf", [x], { ulp: 8 });
        }
      }
    }
  });
});

describe("promotion", () => {
  test.each(["add", "divide", "less", "arctan2", "left_shift", "floor_divide"])(
    "%s on each pair of dtypes",
    async (name) => {
      for (const left of ALL) {
        for (const right of ALL) {
          await agreeOnCall(
            name,
            [sample(left, [9]), sample(right, [9], 2)],
            tolerance(name, left, right),
          );
        }
      }
    },
  );

  test.each(["add", "divide", "power", "less", "equal", "hypot", "bitwise_and"])(
    "%s beside weak scalars",
    async (name) => {
      const scalars = [
        true,
        2n,
        -1n,
        300n,
        2n ** 63n,
        new Literal(3, "int"),
        float(2),
        0.5,
        np.complex(1, 2),
      ];
      for (const dtype of ALL) {
        // Whole floats would count as integers in a bitwise operation.
        const x = np.full(3, name === "bitwise_and" ? 1.5 : 1, dtype);
        for (const scalar of scalars) {
          await agreeOnCall(name, [x, scalar], { ulp: 8, anyZero: true });
          await agreeOnCall(name, [scalar, x], { ulp: 8, anyZero: true });
        }
      }
    },
  );

  test("int64 and uint64 compare exactly", async () => {
    for (const name of ["less", "equal", "greater_equal", "not_equal"]) {
      const wide = np.array([2n ** 63n - 1n, 2n ** 63n, 2n ** 63n - 2n, 0n], "uint64");
      await agreeOnCall(name, [specials("int64").get(":, None"), wide]);
      await agreeOnCall(name, [wide.get(":, None"), specials("int64")]);
    }
  });

  test("a whole number is an int only beside int32 or int64, in place, or on bits", () => {
    const dtypeOf = (array) => String(array.dtype);
    const bytes = np.array([200, 100], "uint8");
    expect(dtypeOf(bytes.add(1))).toBe("float64");
    expect(dtypeOf(np.arange(3).add(1))).toBe("int64");
    expect(dtypeOf(np.arange(3, { dtype: "int32" }).mul(2))).toBe("int32");
    expect(dtypeOf(bytes.and(15))).toBe("uint8");
    expect(bytes.add(100, bytes).tolist()).toEqual([44, 200]);
  });

  test("astype between all dtypes", async () => {
    for (const from of ALL) {
      for (const to of ALL) {
        // A float outside an integer's range converts differently from one processor to the next.
        const risky = /float|complex/.test(from) && /int/.test(to);
        const x = risky ? np.abs(sample(from, [70], 1, 80)).astype(from) : specials(from);
        await agree("x.astype(to)", () => x.astype(to), { x, to });
      }
    }
  });
});

describe("shapes and strides", () => {
  test.each(THRESHOLD_SIZES)("a fused expression on %i elements", async (size) => {
    for (const dtype of ["float64", "float32", "int8", "complex128"]) {
      const names = { a: sample(dtype, [size]), b: sample(dtype, [size], 2) };
      await agree(
        "np.where(a > b, a + b, -a) - b[::-1]",
        ({ a, b }) => np.where(a.gt(b), a.add(b), a.neg()).sub(b.get("::-1")),
        names,
      );
    }
  });

  test.each([[[7, 9]], [[300, 16]], [[40, 127]], [[40, 130]], [[150, 515]]])(
    "views of %j",
    async (shape) => {
      for (const dtype of ["float64", "int16"]) {
        const names = { a: sample(dtype, shape), b: sample(dtype, [...shape].reverse(), 2) };
        for (const view of VIEWS) {
          await agree(
            `a[${view}] * b.T[${view}] - a[${view}][:, :1]`,
            ({ a, b }) => a.get(view).mul(b.T.get(view)).sub(a.get(view).get(":, :1")),
            names,
          );
        }
      }
    },
  );

  test("broadcasting, with empty and 0-d arrays", async () => {
    const shapes = [[], [0], [1], [3], [4], [2, 1], [0, 3], [2, 1, 3], [70, 1, 1], [1, 90, 3]];
    for (const left of shapes) {
      for (const right of shapes) {
        await agreeOnCall("subtract", [sample("float64", left), sample("float32", right, 2)]);
      }
    }
  });
});

describe("options", () => {
  test("out casts within its kind, and broadcasts the inputs", async () => {
    for (const dtype of ["bool", "uint8", "int32", "float32", "complex128"]) {
      for (const shape of [[3], [2, 3], [2]]) {
        const names = { x: sample("int16", [3]), out: sample(dtype, shape) };
        await agree(
          "np.add(x, x, out=out)",
          ({ x, out }) => np.add(x, x, { out: out.copy() }),
          names,
        );
      }
    }
  });

  test("where keeps the rest of out", async () => {
    const names = { x: sample("float64", [5000]), out: sample("float64", [5000], 2) };
    await agree(
      "np.sqrt(x, out=out, where=x > 0)",
      ({ x, out }) => np.sqrt(x, { out: out.copy(), where: x.gt(0) }),
      names,
    );
  });

  test("dtype chooses the loop", async () => {
    for (const from of ["int8", "float64"]) {
      for (const dtype of ["int64", "float32", "complex128"]) {
        await agreeOnCall("multiply", [
          sample(from, [9], 1, 100),
          sample(from, [9], 2, 100),
          { dtype },
        ]);
      }
    }
  });

  test("an unknown key throws", () => {
    expect(() => np.add(1, 2, { outt: null })).toThrow(/unexpected keyword argument 'outt'/);
  });
});

test("where", async () => {
  for (const dtype of ALL) {
    const [test, x] = [sample("bool", [4, 1]), sample(dtype, [5])];
    await agreeOnCall("where", [test, x, 1n]);
    await agreeOnCall("where", [x, 0.5, sample("int8", [5])]);
    await agreeOnCall("where", [x]);
  }
});

test("clip", async () => {
  for (const dtype of REAL.slice(1)) {
    for (const limits of [
      [1n, 5n],
      [null, 2.5],
      [2n, null],
      [5n, 1n],
      [-1000n, 1000n],
      [NaN, 3.5],
      [sample(dtype, [3, 1]), 6n],
    ]) {
      await agreeOnCall("clip", [specials(dtype), ...limits], { anyZero: true });
    }
  }
});

test.each(["float64", "float32"])(
  "remainders of %s are exact beside multiples of the divisor",
  async (dtype) => {
    const [digits, range] = dtype === "float64" ? [53, 1070] : [24, 145];
    const scaled = (seed, powers) => np.ldexp(sample(dtype, [3000], seed, 1), powers);
    const counts = np.rint(scaled(1, sample("uint8", [3000], 2, digits + 4)));
    for (const spread of [3, range]) {
      const b = scaled(3, sample("int32", [3000], 4, spread));
      const near = counts.mul(b);
      const a = np.stack([
        near,
        np.nextafter(near, 0),
        np.nextafter(near, near.mul(2)),
        np.flip(b),
      ]);
      for (const name of ["fmod", "remainder", "floor_divide"]) {
        await agreeOnCall(name, [a, b]);
      }
    }
  },
);

test.each(["int8", "uint8", "int16", "uint16", "int32", "uint32"])(
  "quotients of %s over its whole range",
  (dtype) => {
    const a = sample("int64", [300], 1, 2 ** 32).astype(dtype);
    return agreeOnCall("divmod", [
      a.get(":, None"),
      np.concatenate([a, np.arange(-9, 9).astype(dtype)]),
    ]);
  },
);

test("int64 quotients are exact on both sides of what a float64 holds", async () => {
  const sizes = [1n, 26n, 50n, 51n, 52n, 53n, 54n, 62n].flatMap((bits) =>
    [-1n, 0n, 1n].map((step) => 2n ** bits + step),
  );
  const a = np.array([0n, ...sizes, ...sizes.map((size) => -size)], "int64");
  await agreeOnCall("divmod", [a.get(":, None"), a]);
});

test.each(["complex128", "complex64"])(
  "exp and absolute of %s over the whole range",
  async (dtype) => {
    for (const scale of [1e-200, 1e-25, 1e-3, 80, 700, 1e5, 2e9, 1e25, 1e200]) {
      const z = sample(dtype, [300], 1, scale);
      await agreeOnCall("absolute", [z], { ulp: 2 });
      await agreeOnCall("exp", [z.imag.mul(np.complex(0, 1)).add(sample(dtype, [300]).real)], {
        ulp: 4,
      });
      await agreeOnCall("exp", [z], { ulp: 4, anyZero: true });
    }
  },
);

test("divmod writes over its operands under a mask, and writes nothing if one output is wrong", async () => {
  const names = {
    a: sample("float64", [8]),
    b: sample("float64", [8], 2),
    where: sample("bool", [8]),
  };
  const ours = ({ a, b, where }) => {
    const out = [a.copy(), b.copy()];
    return np.divmod(...out, { out, where });
  };
  await agree("out = a.copy(), b.copy()\nnp.divmod(*out, out=out, where=where)", ours, names);
  const first = np.zeros(8);
  expect(() => np.divmod(names.a, 2, { out: [first, np.zeros(3)] })).toThrow(/shape \(3,\)/);
  expect(first.any()).toBe(false);
});
