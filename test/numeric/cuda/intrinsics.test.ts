/** The intrinsics of the CUDA Math API in users' kernels, against their definitions in Python. */
import { expect, test } from "vitest";
import { cuda, np } from "../../../dist/numeric/index.js";
import { numpy } from "../../support/oracle.ts";
import { sample, specials } from "../../support/samples.ts";

/** Compares C expressions of a, b and c with Python's, in one kernel. */
async function compare(table, inputs, result, preamble) {
  const entries = Object.entries(table);
  const got = np.zeros([entries.length, inputs[0].size], result);
  const body = entries.map(([code], at) => `out[${at} * _size + i] = ${code};`).join("\n");
  const headers = "#include <cuda_fp16.h>\n#include <cuda_bf16.h>";
  cuda.elementwise("T a, T b, T c", "raw U out", body, { preamble: headers })(...inputs, got);
  for (const [at, [code, exact]] of entries.entries()) {
    const wanted = await numpy(
      `${preamble}\nnp.array([${exact} for a, b, c in zip(*(x.tolist() for x in inputs))], "${result}")`,
      { inputs },
    );
    expect(got.get(at).tolist(), code).toEqual(wanted);
  }
}

const WORDS = [1, 2, 3].map((seed) =>
  np.concatenate([
    np.roll(specials("uint32"), seed),
    np.array([0x80008000, 0x7f80ff01], "uint32"),
    sample("uint32", [50], seed, 2 ** 32),
  ]),
);

const LANES = `
def signed(v, bits=32): return v - (v >> (bits - 1) << bits)
def lanes(count, is_signed, *words):
    bits = 32 // count
    parts = [[w >> (bits * k) & (2**bits - 1) for w in words] for k in range(count)]
    return [[signed(v, bits) if is_signed else v for v in part] for part in parts]
def packed(count, values): return sum(int(v) % 2**(32 // count) << (32 // count * k) for k, v in enumerate(values))
def saturated(count, is_signed, v):
    top = 2**(32 // count - is_signed)
    return min(max(v, -top * is_signed), top - 1)`;

test.each([2, 4])("the SIMD intrinsics of %i lanes", (count) => {
  const table = {};
  const define = (name, isSigned, lane, operands = "a, b") => {
    table[`__v${name}${count}(${operands})`] =
      `packed(${count}, [${lane} for x, y in lanes(${count}, ${isSigned}, a, b)])`;
  };
  for (const [letter, isSigned] of [
    ["u", 0],
    ["s", 1],
  ]) {
    for (const [name, lane] of Object.entries({
      absdiff: "abs(x - y)",
      max: "max(x, y)",
      min: "min(x, y)",
      avg: "(x + y + (x + y >= 0)) >> 1",
    })) {
      define(name + letter, isSigned, lane);
    }
    for (const [name, sign] of Object.entries({ ge: ">=", gt: ">", le: "<=", lt: "<" })) {
      define(`cmp${name}${letter}`, isSigned, `-(x ${sign} y)`);
      define(`set${name}${letter}`, isSigned, `x ${sign} y`);
    }
    define(`add${letter}s`, isSigned, `saturated(${count}, ${isSigned}, x + y)`);
    define(`sub${letter}s`, isSigned, `saturated(${count}, ${isSigned}, x - y)`);
    table[`__vsad${letter}${count}(a, b)`] =
      `sum(abs(x - y) for x, y in lanes(${count}, ${isSigned}, a, b))`;
  }
  for (const [name, lane] of Object.entries({
    add: "x + y",
    sub: "x - y",
    haddu: "(x + y) >> 1",
    cmpeq: "-(x == y)",
    setne: "x != y",
  })) {
    define(name, 0, lane);
  }
  for (const [name, lane] of Object.entries({
    abs: "abs(x)",
    neg: "-x",
    absss: `saturated(${count}, 1, abs(x))`,
    negss: `saturated(${count}, 1, -x)`,
  })) {
    define(name, 1, lane, "a");
  }
  return compare(table, WORDS, "uint32", LANES);
});

test("the integer intrinsics", () =>
  compare(
    {
      "__brev(a)": "int(f'{a:032b}'[::-1], 2)",
      "__clz(a)": "32 - a.bit_length()",
      "__ffs(a)": "(a & -a).bit_length()",
      "__popc(a)": "bin(a).count('1')",
      "__umulhi(a, b)": "a * b >> 32",
      "__mulhi(a, b)": "(signed(a) * signed(b) >> 32) % 2**32",
      "__umul24(a, b)": "a % 2**24 * (b % 2**24) % 2**32",
      "__uhadd(a, b)": "(a + b) >> 1",
      "__rhadd(a, b)": "((signed(a) + signed(b) + 1) >> 1) % 2**32",
      "__usad(a, b, c)": "(abs(a - b) + c) % 2**32",
      "__funnelshift_l(a, b, c)": "((b << 32 | a) << c % 32 >> 32) % 2**32",
      "__funnelshift_rc(a, b, c)": "((b << 32 | a) >> min(c, 32)) % 2**32",
      "__byte_perm(a, b, c)":
        "packed(4, [(b << 32 | a) >> 8 * (c >> 4 * k & 7) for k in range(4)])",
      "__dp4a(a, b, c)": "(c + sum(x * y for x, y in lanes(4, 0, a, b))) % 2**32",
      "__vimax3_s16x2_relu(a, b, c)": "packed(2, [max(0, *part) for part in lanes(2, 1, a, b, c)])",
      "__viaddmin_u16x2(a, b, c)":
        "packed(2, [min((x + y) % 2**16, z) for x, y, z in lanes(2, 0, a, b, c)])",
    },
    WORDS,
    "uint32",
    LANES,
  ));

const ROUNDING =
  "def to(bits, mode, exact):\n    with mp.workprec(300): value = mp.mpf(exact())\n    return float(mp.fadd(value, 0, prec=bits, rounding=mode))";

test.each([
  ["rn", "n", "round"],
  ["rz", "d", "int"],
  ["ru", "c", "math.ceil"],
  ["rd", "f", "math.floor"],
])("rounding and casts in mode %s", async (mode, letter, whole) => {
  const to = (bits, exact) => `to(${bits}, "${letter}", lambda: ${exact})`;
  for (const [dtype, prefix, bits] of [
    ["float32", "f", 24],
    ["float64", "d", 53],
  ]) {
    const casts =
      prefix === "d"
        ? {
            [`__double2float_${mode}(a)`]: to(24, "a"),
            [`__double2ll_${mode}(a)`]: `${whole}(a)`,
            [`__ll2float_${mode}(a * 0x1p40)`]: to(24, "int(a * 2**40)"),
          }
        : {
            [`__float2int_${mode}(a)`]: `${whole}(a)`,
            [`__half2float(__float2half_${mode}(a))`]: to(11, "a"),
            [`__bfloat162float(__float2bfloat16_${mode}(a))`]: to(8, "a"),
            [`__half2int_${mode}(__float2half_rn(a))`]: `${whole}(float(np.float16(a)))`,
          };
    await compare(
      {
        [`__${prefix}add_${mode}(a, b)`]: to(bits, "mp.mpf(a) + b"),
        [`__${prefix}mul_${mode}(a, b)`]: to(bits, "mp.mpf(a) * b"),
        [`__${prefix}div_${mode}(a, b)`]: to(bits, "mp.mpf(a) / b"),
        [`__${prefix}rcp_${mode}(a)`]: to(bits, "1 / mp.mpf(a)"),
        [`__${prefix}sqrt_${mode}(fabs(a))`]: to(bits, "mp.sqrt(abs(a))"),
        [`__fma${prefix === "f" ? "f" : ""}_${mode}(a, b, c)`]: to(bits, "mp.mpf(a) * b + c"),
        ...casts,
      },
      [1, 2, 3].map((seed) => sample(dtype, [60], seed, 100)),
      "float64",
      ROUNDING,
    );
  }
});

test("a kernel of the user's computes in float128", () => {
  const root = cuda.elementwise("float128 x", "float128 y", "y = __nv_fp128_sqrt(x)");
  // The digits of √2 are mpmath's, at 113 bits.
  expect(String(root(np.array("2", "float128")))).toBe("1.414213562373095048801688724209698");
});
