import { expect, test } from "vitest";
import { bundleOf } from "../../dist/display/bundle.js";
import * as plot from "../../dist/display/plot.js";
import { np } from "../../dist/numeric/index.js";
import { decoded, PLOTLY } from "../support/jupyter.ts";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const drawn = (figure) => bundleOf(figure)[PLOTLY];
const numbers = ({ series: [{ x, y }] }) => [x, y];

test.each([64, 65])("the spectrum of %i samples agrees with SciPy's periodogram", async (size) => {
  const real = `import scipy.signal\nf, p = scipy.signal.periodogram(s, 50, scaling="spectrum")
f, np.sqrt(p * np.where(np.isclose(f, 25), 1, 2))`;
  await agree(
    real,
    ({ s }) => numbers(plot.spectrum(s, { sampleRate: 50 })),
    { s: sample("float64", [size]) },
    { scaled: 64 },
  );
  const complex = `import scipy.signal\nf, p = scipy.signal.periodogram(s, scaling="spectrum")
np.fft.fftshift(f), np.fft.fftshift(np.sqrt(p))`;
  await agree(
    complex,
    ({ s }) => numbers(plot.spectrum(s)),
    { s: sample("complex128", [size]) },
    { scaled: 64 },
  );
});

test("each column is a line, and later writes do not change it", () => {
  const y = np.array([
    [1, 2],
    [3, 4],
  ]);
  const figure = plot.line([10, 20], y);
  y.fill(0);
  expect(drawn(figure).data.map((line) => [decoded(line.x), decoded(line.y)])).toEqual([
    [
      [10, 20],
      [1, 3],
    ],
    [
      [10, 20],
      [2, 4],
    ],
  ]);
});

test("a long line is thinned without losing a peak", () => {
  const y = np.zeros(1000003);
  y.set([12345, 12346, 1000001], [5, NaN, -7]);
  const [line] = drawn(plot.line(y)).data;
  const [xs, ys] = [decoded(line.x), decoded(line.y)];
  expect(ys.length).toBeLessThan(10000);
  expect([xs[ys.indexOf(5)], xs[ys.indexOf(-7)], xs.at(-1)]).toEqual([12345, 1000001, 1000002]);
});

test("labels stay text", () => {
  expect(drawn(plot.line([1], { title: "<b>a & b" })).layout.title.text).toBe("&lt;b&gt;a &amp; b");
});

test("bad input says why", () => {
  expect(() => plot.line([1, 2], [1])).toThrow("x has 2 points, but y has 1");
  expect(() => plot.line([np.complex(1, 1)])).toThrow(/np\.abs/);
  expect(() => plot.spectrum([1, NaN])).toThrow("sample 1 of the signal is NaN");
  expect(() => plot.spectrum([])).toThrow("(0,)");
  expect(() => plot.spectrum([1], { sampleRate: 0 })).toThrow(/sampleRate/);
});
