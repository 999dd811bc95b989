/** Histograms, windows, shifts and the reductions that pass over NaN. */
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { agreeOnCall } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

test.each(["float64", "float32", "int16", "uint8"])("histogram of %s", async (dtype) => {
  // Values on the edges are where scaling alone goes wrong.
  const onEdges = np
    .arange(-100, 101)
    .div(10)
    .astype(dtype === "uint8" ? "float64" : dtype);
  for (const a of [sample(dtype, [50, 40]), onEdges, sample(dtype, [0]), np.ones(3, dtype)]) {
    for (const options of [
      {},
      { bins: 200 },
      { bins: 7, range: [-3, 5.5] },
      { bins: [-9.5, -1, 0, 0, 0.1, 4, 8] },
      { bins: [0.5, 2] },
    ]) {
      await agreeOnCall("histogram", [a, options]);
    }
  }
  await agreeOnCall("histogram", [sample(dtype, [500]), { density: true }], { ulp: 2 });
});

test("histogram of many values, in few bins and in many", async () => {
  for (const bins of [10, 5000]) {
    await agreeOnCall("histogram", [sample("float64", [70001]), bins]);
  }
});

test("histogram's special and bad input", async () => {
  const holed = np.array([1, NaN, 2, Infinity, -Infinity]);
  for (const options of [
    {},
    { range: [0, 3] },
    { range: [3, 0] },
    { bins: 0, range: [0, 1] },
    { bins: [2, 1] },
  ]) {
    await agreeOnCall("histogram", [holed, options]);
  }
  expect(() => np.histogram([np.complex(1, 1)])).toThrow(/real values/);
});

test.each(["hanning", "hamming", "blackman", "bartlett"])("%s", async (name) => {
  for (const length of [-1, 0, 1, 2, 8, 9]) {
    await agreeOnCall(name, [length], { scaled: 4, ...(length === 2 && { ulp: 8 }) });
  }
});

test.each(["fft.fftshift", "fft.ifftshift"])("%s", async (name) => {
  for (const axes of [null, 0, -1, [0, 2]]) {
    await agreeOnCall(name, [sample("int32", [3, 4, 5]), { axes }]);
  }
});

test.each(["nanmin", "nanmax", "nansum", "nanmean"])("%s", async (name) => {
  for (const dtype of ["float64", "float32", "complex128", "int8"]) {
    const a = sample(dtype, [4, 5]);
    if (dtype !== "int8") {
      a.set(1, NaN);
      a.set(2, 3, NaN);
    }
    for (const options of [{}, { axis: 0 }, { axis: 1, keepdims: true }]) {
      await agreeOnCall(name, [a, options], /sum|mean/.test(name) ? { scaled: 8 } : {});
    }
  }
  await agreeOnCall(name, [np.array([NaN, -Infinity])]);
  await agreeOnCall(name, [np.zeros(0)], { fails: /min|max/.test(name) });
});
