import { test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agree, agreeOnCall } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const ROUNDING = { scaled: 32 };
const DTYPES = ["bool", "int16", "float32", "float64", "complex64", "complex128"];
const NORMS = ["backward", "ortho", "forward", "none"].map((norm) => ({ norm }));

test.each(["fft", "ifft", "rfft", "irfft"])("%s", async (name) => {
  const options = [
    {},
    { n: 4 },
    { n: 13 },
    { n: 1 },
    { n: 0 },
    { axis: 0 },
    { axis: 0, n: 8 },
    { axis: 2 },
    ...NORMS,
  ];
  for (const dtype of DTYPES) {
    for (const given of options) {
      // NumPy's irfft of small integers gives float16, where we give float64.
      const input = sample(name === "irfft" && /bool|int/.test(dtype) ? "int32" : dtype, [5, 6]);
      await agreeOnCall(`fft.${name}`, [input, given], ROUNDING);
    }
  }
  for (const shape of [[1], [2], [0], [0, 4], [], [997], [4096], [8759], [70000], [64, 600]]) {
    await agreeOnCall(`fft.${name}`, [sample("float64", shape)], ROUNDING);
  }
});

test.each(["fftn", "ifftn", "rfftn", "irfftn", "fft2", "ifft2", "rfft2", "irfft2"])(
  "%s",
  async (name) => {
    const options = [
      {},
      { axes: [2, 0] },
      { axes: [1] },
      { s: [3, 9], axes: [0, 2] },
      { s: [-1, 4], axes: [0, 1] },
      { s: [3], axes: [0, 1] },
      { axes: [1, 1] },
      { axes: [5] },
      ...NORMS,
    ];
    for (const dtype of DTYPES.slice(2)) {
      for (const given of options) {
        await agreeOnCall(`fft.${name}`, [sample(dtype, [4, 5, 6]), given], ROUNDING);
      }
    }
    await agreeOnCall(`fft.${name}`, [sample("float64", [130, 256])], ROUNDING);
  },
);

test("views are read in place and left unchanged", async () => {
  const ours = ({ z }) => [
    np.fft.fft(z.T.get("::-2")),
    np.fft.rfft(z.imag, { axis: 0 }),
    np.fft.irfft2(z),
    np.fft.ifftn(np.broadcast_to(z.get(0), [3, 80])),
    z,
  ];
  const code =
    "f = np.fft\nf.fft(z.T[::-2]), f.rfft(z.imag, axis=0), f.irfft2(z), f.ifftn(np.broadcast_to(z[0], (3, 80))), z";
  await agree(code, ours, { z: sample("complex128", [70, 80]) }, ROUNDING);
});

test.each(["fftfreq", "rfftfreq"])("%s", async (name) => {
  for (const values of [[1], [8], [9, 0.1], [5001, { d: 3 }]]) {
    await agreeOnCall(`fft.${name}`, values);
  }
});

test.each(["complex128", "complex64"])("many lines and long lines of %s", async (dtype) => {
  const real = dtype === "complex64" ? "float32" : "float64";
  for (const name of ["fft.fftn", "fft.ifftn"]) {
    for (const shape of [[37, 34], [48, 40], [3, 17, 24], [65536], [2, 76800]]) {
      await agreeOnCall(name, [sample(dtype, shape), { norm: "ortho" }], ROUNDING);
    }
  }
  for (const shape of [
    [37, 34],
    [33, 64],
    [2, 17, 2050],
  ]) {
    await agreeOnCall("fft.rfft", [sample(real, shape), { norm: "forward" }], ROUNDING);
  }
  for (const [rows, n] of [
    [2, 131_072],
    [1, 131_074],
  ]) {
    const options = { n, norm: "ortho" };
    await agreeOnCall("fft.rfft", [sample(real, [rows, n]), options], ROUNDING);
    await agreeOnCall("fft.irfft", [sample(dtype, [rows, n / 2 + 1]), options], ROUNDING);
  }
});
