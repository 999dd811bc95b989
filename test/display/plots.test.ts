import { expect, test } from "vitest";
import { bundlesOf } from "../../dist/display/bundle.js";
import * as plot from "../../dist/display/plot.js";
import { np } from "../../dist/numeric/index.js";
import { decoded, PLOTLY } from "../support/jupyter.ts";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const drawn = (figure) => bundlesOf(figure)[0][PLOTLY];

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
  expect(drawn(plot.line([1], { title: "<b>a & b" })).layout.annotations[0].text).toBe(
    "&lt;b&gt;a &amp; b",
  );
});

test("bad input says why", () => {
  expect(() => plot.line([1, 2], [1])).toThrow("x has 2 points, but y has 1");
  expect(() => plot.line([np.complex(1, 1)])).toThrow(/np\.abs/);
  expect(() => plot.spectrum([1, NaN])).toThrow("sample 1 of the signal is NaN");
  expect(() => plot.spectrum([])).toThrow("(0,)");
  expect(() => plot.spectrum([1], { sampleRate: 0 })).toThrow(/sampleRate/);
});

test("a curve that turns back keeps its extremes along both axes", () => {
  const [x, y] = [np.zeros(100000), np.arange(100000).mod(2n)];
  x.set(777, 9);
  expect(decoded(drawn(plot.line(x, y)).data[0].x)).toContain(9);
});

test("on a log axis, or inside xlim, the visible part keeps its detail", () => {
  const y = np.arange(200000).mod(3n);
  const xsOf = (options) => decoded(drawn(plot.line(y, options)).data[0].x);
  expect(xsOf({ logx: true }).filter((x) => x < 50)).toHaveLength(49);
  expect(xsOf({ xlim: [1000, 1100] })).toHaveLength(103);
  expect(xsOf({ xlim: [1000.25, 1000.75] })).toEqual([1000, 1001]);
});

test("a large cloud keeps its outliers", () => {
  const [x, y] = [1, 2].map((seed) => np.random.default_rng(seed).standard_normal(100000));
  x.set([5, 6], [40, NaN]);
  const xs = decoded(drawn(plot.scatter(x, y)).data[0].x);
  expect(xs.length).toBeLessThan(16000);
  expect(xs).toContain(40);
});

test("inside its limits, a large cloud keeps its detail", () => {
  const x = np.arange(100000);
  const xsOf = (options) => decoded(drawn(plot.scatter(x, x, options)).data[0].x);
  expect(xsOf({ xlim: [10, 14] })).toEqual([10, 11, 12, 13, 14]);
  expect(xsOf({ ylim: [20, 22] })).toEqual([20, 21, 22]);
  expect(xsOf({ xlim: [-2, -1] })).toEqual([]);
});

test("a large heat map keeps its peaks and pits", () => {
  const z = np.zeros([701, 603]);
  z.set([3, 700, 9], [5, 602, 9], [8, -6, NaN]);
  expect(drawn(plot.heatmap(z)).data[0]).toMatchObject({ zmin: -6, zmax: 8 });
});

test("a histogram's numbers are NumPy's, without what is not finite", () => {
  const a = sample("float64", [30, 40]);
  a.set([1, 2], 0, [NaN, Infinity]);
  const ours = ({ a }) => {
    const { series, edges } = plot.hist(a, { bins: 13 });
    return [series[0].y.astype("int64"), edges];
  };
  return agree("np.histogram(a[np.isfinite(a)], 13)", ours, { a });
});
