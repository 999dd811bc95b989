/** The features of CUDA C++, one kernel each. All are correct, so `check` must find nothing. */
import { describe, expect, test } from "vitest";
import { cuda, np } from "../../../dist/numeric/index.js";
import { launchCorrect, ONE_THREAD, ONE_WARP } from "../../support/kernels.ts";
import { agree } from "../../support/oracle.ts";
import { sample, specials } from "../../support/samples.ts";

/** What `body` leaves in `out`, an array of ints. */
function intsFrom(body, configuration, size, preamble = "") {
  const { k } = cuda.compile(`${preamble}
    __global__ void k(int* out) { const int t = threadIdx.x; (void)t; ${body} }`);
  const out = np.zeros(size, "int32");
  launchCorrect(k, configuration, out);
  return out;
}

describe("threads make progress by themselves", () => {
  test("a spin lock, contended within warps and across blocks", () => {
    const body = `while (atomicCAS(out, 0, 1) != 0) {}
      __threadfence(); out[1] += 1; __threadfence(); atomicExch(out, 0);`;
    expect(intsFrom(body, { grid: 5, block: 96 }, 2).tolist()).toEqual([0, 480]);
  });

  test("a lane waits for a later one's flag", () => {
    const body = `__shared__ volatile int flag; __shared__ int data;
      if (t == 0) flag = 0;
      __syncthreads();
      if (t == 0) { while (!flag) {} __threadfence_block(); out[0] = data; }
      else if (t % 32 == 31 && t + 1 == blockDim.x) { data = 7; __threadfence_block(); flag = 1; }`;
    for (const block of [32, 128]) {
      expect(intsFrom(body, { grid: 1, block }, 1).tolist()).toEqual([7]);
    }
  });

  test("blocks wait for one another at a barrier of their own making", () => {
    const body = `if (t == 1) out[1 + blockIdx.x] = blockIdx.x + 1;
      __syncthreads();
      if (t == 0) { __threadfence(); atomicAdd(out, 1); while (atomicAdd(out, 0) < gridDim.x) {} __threadfence(); }
      __syncthreads();
      if (t == 2) out[7 + blockIdx.x] = out[6 - blockIdx.x];`;
    expect(intsFrom(body, { grid: 6, block: 32 }, 13).get("7:").tolist()).toEqual([
      6, 5, 4, 3, 2, 1,
    ]);
  });

  test("the last block to finish adds up the others' results", () => {
    const body = `__shared__ bool is_last;
      if (t == 0) { out[2 + blockIdx.x] = blockIdx.x; __threadfence(); is_last = atomicInc((unsigned*)out, 99) == gridDim.x - 1; }
      __syncthreads();
      if (is_last && t < gridDim.x) atomicAdd(out + 1, out[2 + t]);`;
    expect(intsFrom(body, { grid: 20, block: 32 }, 22).get(1)).toBe(190);
  });
});

// biome-ignore format: one case a line
test.each([
  ["__shfl_sync(~0u, t * t, 3, 8)", "(t // 8 * 8 + 3) ** 2"],
  ["__shfl_up_sync(~0u, t, 2, 16)", "np.where(t % 16 < 2, t, t - 2)"],
  ["__shfl_down_sync(~0u, t, 5)", "np.where(t + 5 > 31, t, t + 5)"],
  ["(int)__shfl_xor_sync(~0u, t * 0.5, 6)", "(t ^ 6) // 2"],
  ["t % 2 ? __shfl_xor_sync(~0u, 100 + t, 1) : -__shfl_xor_sync(~0u, t, 1)", "np.where(t % 2, t - 1, -101 - t)"],
  ["__shfl_sync(t < 16 ? 0xffff : 0xffff0000, t, t & 16)", "t & 16"],
  ["__ballot_sync(~0u, t % 3 == 0)", "t * 0 + sum(1 << i for i in range(0, 32, 3))"],
  ["__all_sync(~0u, t < 31) + 2 * __any_sync(~0u, t == 9) + 4 * __uni_sync(~0u, t < 0)", "t * 0 + 6"],
  ["__match_any_sync(~0u, t / 4)", "15 << (t // 4 * 4)"],
  ["__syncthreads_count(t % 5 == 0) + 100 * !!__syncthreads_or(t == 4) + 1000 * !!__syncthreads_and(t)", "t * 0 + 107"],
  ["__popc(t * 77) + 10 * __clz(t) + 1000 * __ffs(t)", "[bin(i * 77).count('1') + 10 * (32 - i.bit_length()) + 1000 * (i & -i).bit_length() for i in range(32)]"],
  ["__brev(t * 12345)", "[int(f'{i * 12345:032b}'[::-1], 2) for i in range(32)]"],
  ["__byte_perm(0x33221100, 0x77665544, t % 8 * 0x1001)", "t % 8 * 0x11000011"],
  ["__funnelshift_l(0x89abcdef, 0x01234567, t)", "[0x0123456789abcdef << i >> 32 & 0xffffffff for i in range(32)]"],
  ["__mulhi(t - 16, 0x7fffffff) + __mul24(t - 9, 1000) + __sad(t, 9, 1)", "((t - 16) * 0x7fffffff >> 32) + (t - 9) * 1000 + abs(t - 9) + 1"],
  ["(int)__umul64hi(~0ull - t, 0x1234567ull << t)", "[(2**64 - 1 - i) * (0x1234567 << i) >> 64 & 0xffffffff for i in range(32)]"],
  ["__dp4a(t * 0x01010101, (int)0x010203ff, 5)", "5 * t + 5"],
  ["(t - 16) / (t % 3 + 2) * 100 + (t - 16) % (t % 3 + 2)", "np.trunc((t - 16) / (t % 3 + 2)) * 100 + np.fmod(t - 16, t % 3 + 2)"],
  ["__float2int_rn(t / 2.0f) + 100 * __float2int_rd(-t / 4.0f) + (__float2uint_rz(-1.0f * t) > 0)", "np.rint(t / 2) + 100 * np.floor(-t / 4)"],
])("%s", (expression, expected) => {
  const out = intsFrom(`out[t] = ${expression};`, ONE_WARP, 32);
  return agree(`t = np.arange(32)\nnp.array(${expected}).astype('int64').astype('int32')`, () => out);
});

test("lanes that diverge in a loop meet again after it", () => {
  const body =
    "int n = 0; for (int i = 0; i < t; ++i) { if (i % 3) continue; n += out[32]; } out[t] = __activemask() + n;";
  expect(new Set(intsFrom(body, ONE_WARP, 33).get(":32").tolist())).toEqual(new Set([-1]));
});

test("a shuffle is not matched with an earlier one, for which some lanes are late", () => {
  const body = `int value = t;
    if (t < 16) {
      #pragma unroll 1
      for (int i = 0; i < 20; ++i) value += ((volatile int*)out)[t];
      value = 100 + __shfl_xor_sync(0xffff, value, 1);
    }
    out[t] = __shfl_xor_sync(~0u, value, 16);`;
  const out = intsFrom(body, ONE_WARP, 32);
  return agree(
    "t = np.arange(32, dtype='int32')\nnp.where(t < 16, 100 + (t ^ 1), t)[t ^ 16]",
    () => out,
  );
});

test("a warp that is not full counts as 32 threads when it passes a barrier", () => {
  const body = `__shared__ int given;
    if (t == 32) given = 7;
    if (t >= 32) asm volatile("bar.arrive 1, 64;" ::: "memory");
    else asm volatile("bar.sync 1, 64;" ::: "memory");
    if (t == 0) out[0] = given;`;
  expect(intsFrom(body, { grid: 1, block: 48 }, 1).tolist()).toEqual([7]);
});

test("bit-fields are assigned one at a time", () => {
  const preamble = `struct Word { unsigned low : 4, flag : 1; int rest : 27; };
    struct Byte { unsigned char low : 3, high : 5; };`;
  const body = `Word word; word.flag = 0; word.low = t; word.rest = -5;
    __shared__ Byte bytes[32]; bytes[t].high = t; bytes[t].low = 7;
    out[t] = word.low + word.flag + word.rest + bytes[t].low * bytes[t].high;`;
  const out = intsFrom(body, ONE_WARP, 32, preamble);
  return agree("t = np.arange(32, dtype='int32')\nt % 16 - 5 + 7 * t", () => out);
});

test("recursion, structures by value, local arrays, function pointers and virtual calls", () => {
  const preamble = `
    struct Pair { char tag; double value; };
    __device__ __noinline__ int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
    __device__ __noinline__ Pair grown(Pair p, const int* table, int n) { p.value += table[n]; return p; }
    __device__ int twice(int x) { return 2 * x; }
    __device__ int negated(int x) { return -x; }
    __device__ int (*choices[])(int) = {twice, negated};
    struct Base { __device__ virtual int get() const { return 1000; } };
    struct Derived : Base { __device__ int get() const override { return 2000; } };`;
  const body = `int table[8]; for (int i = 0; i < 8; ++i) table[i] = fibonacci(i + t % 3);
    Base base; Derived derived; const Base* object = t % 5 ? &base : &derived;
    Pair pairs[2]; pairs[t % 2] = grown({'a', 0.5}, table, t % 8);
    out[t] = choices[t % 2](2 * pairs[t % 2].value) + object->get();`;
  const code = `
t, f = np.arange(32), np.array([0, 1, 1, 2, 3, 5, 8, 13, 21, 34])
((2 * f[t % 8 + t % 3] + 1) * np.where(t % 2, -1, 2) + np.where(t % 5, 1000, 2000)).astype('int32')`;
  const out = intsFrom(body, ONE_WARP, 32, preamble);
  return agree(code, () => out);
});

test("a dense switch, and the clock", () => {
  const cases = [3, 1, 4, 1, 5, 9, 2, 6].map(
    (value, at) => `case ${at}: ${"atomicAdd(out + t, 1);".repeat(value)} break;`,
  );
  const body = `const long long start = clock64(); while (clock64() - start < 1000) {} switch (t) { ${cases.join(" ")} }`;
  expect(intsFrom(body, { grid: 1, block: 9 }, 9).tolist()).toEqual([3, 1, 4, 1, 5, 9, 2, 6, 0]);
});

test("a __device__ variable keeps its value between launches", () => {
  const { add, get } = cuda.compile(`__device__ int total = 5;
    __global__ void add() { atomicAdd(&total, 1); }
    __global__ void get(int* out) { *out = total; }`);
  const out = np.zeros(1, "int32");
  add.launch({ grid: 3, block: 40 });
  add.launch(ONE_THREAD);
  get.launch(ONE_THREAD, out);
  expect(out.get(0)).toBe(126);
});

test("each atomic, and one made of compare-and-swap", () => {
  const body = `atomicMin(out, t - 7); atomicMax(out + 1, t); atomicOr(out + 2, 1 << t % 8); atomicXor(out + 3, t + 1);
    atomicSub(out + 4, t); atomicInc((unsigned*)out + 5, 9); atomicDec((unsigned*)out + 6, 9);
    int seen = out[7], assumed;
    do { assumed = seen; seen = atomicCAS(out + 7, assumed, assumed + 3); } while (seen != assumed);
    atomicAdd((unsigned long long*)(out + 8), 1ull << 31);`;
  expect(intsFrom(body, { grid: 1, block: 64 }, 10).tolist()).toEqual([
    -7, 63, 255, 64, -2016, 4, 6, 192, 0, 32,
  ]);
});

test("threads write neighbouring bytes, raise one flag, and share through __syncwarp", () => {
  const body = `__shared__ char bytes[32]; bytes[t] = t; __syncwarp(); out[1 + t] = bytes[31 - t]; if (t > 3) out[0] = 1;`;
  expect(intsFrom(body, ONE_WARP, 33).get(":3").tolist()).toEqual([1, 31, 30]);
});

test("a structure's padding may be copied without having been set", () => {
  const body = `__shared__ Padded s[32]; Padded own; own.tag = 1; own.value = 0; s[t].tag = t; s[t].value = 0; __syncthreads();
    ((Padded*)out)[t] = own;
    ((Padded*)out)[32 + t] = s[31 - t];`;
  const out = intsFrom(body, ONE_WARP, 256, "struct Padded { int tag; double value; };");
  expect([out.get(0), out.get(128)]).toEqual([1, 31]);
});

test("threads may return before a barrier", () => {
  const body = `__shared__ int s[40]; if (t >= 40) return; s[t] = t; __syncthreads(); out[t] = s[39 - t];`;
  expect(intsFrom(body, { grid: 1, block: 128 }, 40).get(":2").tolist()).toEqual([39, 38]);
});

test("cooperative groups", () => {
  const preamble =
    "#include <cooperative_groups.h>\n#include <cooperative_groups/reduce.h>\nnamespace cg = cooperative_groups;";
  const body = `auto block = cg::this_thread_block(); auto tile = cg::tiled_partition<16>(block);
    __shared__ int sums[4]; int sum = cg::reduce(tile, t, cg::plus<int>());
    if (tile.thread_rank() == 0) sums[tile.meta_group_rank()] = sum;
    block.sync();
    if (t < 4) out[t] = sums[3 - t];`;
  expect(intsFrom(body, { grid: 1, block: 64 }, 4, preamble).tolist()).toEqual([
    888, 632, 376, 120,
  ]);
});

test("the standard headers, vector types and 96 KiB of dynamic shared memory", () => {
  const preamble = ["stdint.h", "stdio.h", "math.h", "float.h", "cassert", "cuda_runtime.h"]
    .map((name) => `#include <${name}>`)
    .join("\n");
  const body = `extern __shared__ int4 room[]; room[3000 + t] = make_int4(t, (uint8_t)300, M_PI * 100, std::isinf(INFINITY));
    __syncthreads(); ((int4*)out)[t] = room[3031 - t];`;
  expect(
    intsFrom(body, { ...ONE_WARP, shared: 60000 }, 128, preamble)
      .get(":4")
      .tolist(),
  ).toEqual([31, 44, 314, 1]);
});

/** Applies an expression of `a`, `b` and `c` to arrays of one C++ type. */
function mapped(type, expression, a, b = a, c = a, preamble = "") {
  const { k } = cuda.compile(`${preamble}
    __global__ void k(int n, const ${type}* x, const ${type}* y, const ${type}* z, ${type}* out) {
      for (int i = threadIdx.x; i < n; i += blockDim.x) { const ${type} a = x[i], b = y[i], c = z[i]; (void)b, (void)c; out[i] = ${expression}; }
    }`);
  const out = np.empty_like(a);
  launchCorrect(k, { grid: 1, block: 64 }, a.size, a, b, c, out);
  return out;
}

test.each([
  ["float", "float32", "f"],
  ["double", "float64", "d"],
])("%s arithmetic rounds in each direction", async (type, dtype, letter) => {
  const [a, b] = [1, 2].map((seed) => sample(dtype, [100], seed));
  const code = (sign, direction) => `
from fractions import Fraction as F
exact = [F(float(x)) ${sign} F(float(y)) for x, y in zip(a, b)]
near = a ${sign} b
up = np.array([np.nextafter(n, n.dtype.type(np.inf)) if F(float(n)) < e else n for n, e in zip(near, exact)])
down = np.array([np.nextafter(n, n.dtype.type(-np.inf)) if F(float(n)) > e else n for n, e in zip(near, exact)])
dict(u=up, d=down, z=np.where(near > 0, down, up))["${direction}"]`;
  for (const [name, sign, direction] of [
    ["add", "+", "u"],
    ["mul", "*", "d"],
    ["div", "/", "z"],
  ]) {
    const out = mapped(type, `__${letter}${name}_r${direction}(a, b)`, a, b);
    await agree(code(sign, direction), () => out, { a, b });
  }
});

test("the math library, with arguments that need its slow paths", async () => {
  const a = np.concatenate([sample("float64", [60]), [1e10, -3e22, 1e300]]);
  const out = mapped(
    "double",
    "sin(a) + lgamma(fabs(fmod(a, 9.0)) + 3) + erfc(fmin(a, 1.0)) + pow(fabs(a), 0.001) + j0(fmod(a, 5.0))",
    a,
  );
  const code =
    "s = scipy.special\nnp.sin(a) + s.gammaln(abs(np.fmod(a, 9)) + 3) + s.erfc(np.fmin(a, 1)) + abs(a) ** 0.001 + s.j0(np.fmod(a, 5))";
  await agree(code, () => out, { a }, { scaled: 16 });
});

describe("16-bit floats", () => {
  const pairs = np.meshgrid(specials("float32"), specials("float32")).map((grid) => grid.ravel());
  const [a, b] = [0, 1].map((at) =>
    np.concatenate([
      pairs[at],
      sample("float32", [500], at + 1, 300),
      sample("float32", [500], at + 3, 1e-4),
    ]),
  );

  test.each(["+", "*", "/"])("half %s", (sign) => {
    const out = mapped(
      "float",
      `__half2float(__float2half(a) ${sign} __float2half(b))`,
      a,
      b,
      a,
      "#include <cuda_fp16.h>",
    );
    return agree(`(a.astype('float16') ${sign} b.astype('float16')).astype('float32')`, () => out, {
      a,
      b,
    });
  });

  test("half2 multiplies and compares both halves", () => {
    const expression =
      "__high2float(__hmul2(__floats2half2_rn(a, b), __floats2half2_rn(b, b))) + __low2float(__hlt2(__floats2half2_rn(a, b), __floats2half2_rn(b, a)))";
    const out = mapped("float", expression, a, b, a, "#include <cuda_fp16.h>");
    return agree(
      "x, y = a.astype('float16'), b.astype('float16')\n(y * y).astype('float32') + (x < y)",
      () => out,
      { a, b },
    );
  });

  test("bfloat16 rounds to nearest even", () => {
    const out = mapped(
      "float",
      "__bfloat162float(__float2bfloat16(a) * __float2bfloat16(b))",
      a,
      b,
      a,
      "#include <cuda_bf16.h>",
    );
    const code = `
def rounded(x):
    exponent = np.maximum(np.frexp(x)[1], -125) - 8
    return np.ldexp(np.rint(np.ldexp(x, -exponent)), exponent).astype('float32').astype('float64')
rounded(rounded(a.astype('float64')) * rounded(b.astype('float64'))).astype('float32')`;
    return agree(code, () => out, { a, b });
  });

  test("a number is converted for a half parameter", async () => {
    const { k } = cuda.compile(
      "#include <cuda_fp16.h>\n__global__ void k(__half x, __half* out, int i) { out[i] = x; }",
    );
    const values = [
      0.1,
      -2049,
      2051,
      65519,
      65520,
      2 ** -25,
      3 * 2 ** -25,
      6e-5,
      -0,
      1 - 2 ** -12,
      Infinity,
    ];
    const out = np.zeros(values.length, "uint16");
    for (const [at, value] of values.entries()) {
      k.launch(ONE_THREAD, value, out, at);
    }
    await agree("x.astype('float16').view('uint16')", () => out, { x: np.array(values) });
  });
});
