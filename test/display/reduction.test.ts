/** A reduced line or set of bars looks like the whole. SciPy measures how far apart they lie. */
import { expect, test } from "vitest";
import { bundlesOf } from "../../dist/display/bundle.js";
import * as plot from "../../dist/display/plot.js";
import { np } from "../../dist/numeric/index.js";
import { decoded, PLOTLY } from "../support/jupyter.ts";
import { numpy } from "../support/oracle.ts";

const SIZE = 30_001;
const traceOf = (figure) => bundlesOf(figure)[0][PLOTLY].data[0];
const made = (value, size = SIZE) => Float64Array.from({ length: size }, (_, at) => value(at));
const wobble = (at) => Math.sin(at * at);

/** Paints both lines on a grid over the view, and gives the most cells from ink of one to ink of the other. */
const DISTANCE = `
from scipy.ndimage import distance_transform_edt
def ink(across, down):
    points = (np.stack([across, down], 1) - view[0]) / (view[1] - view[0]) * 400
    starts, steps = points[:-1], np.diff(points, axis=0)
    counts = np.ceil(np.nan_to_num(np.abs(steps).max(1) + 1.5)).astype(int)
    counts[np.abs(starts - 200).max(1) > 200 + counts] = 0
    owner = np.repeat(np.arange(counts.size), counts)
    share = (np.arange(owner.size) - (np.cumsum(counts) - counts)[owner]) / (counts[owner] - 1)
    cells = np.rint(starts[owner] + steps[owner] * share[:, None]).astype(int)
    grid = np.zeros((401, 401), bool)
    grid[tuple(cells[((cells >= 0) & (cells <= 400)).all(1)].T)] = True
    return grid
whole, drawn = ink(x, y), ink(drawn_x, drawn_y)
str(max(distance_transform_edt(~a)[b].max() for a, b in [(whole, drawn), (drawn, whole)]))`;

function walk(step) {
  let place = 0;
  return made((at) => {
    place += step(at);
    return place;
  });
}

const turns = (wave) => made((at) => wave((at * Math.PI) / 100), 200_001);

// biome-ignore format: one case a line
test.each([
  ["a circle, gone round 1,000 times", () => [turns(Math.cos), turns(Math.sin)]],
  ["a Lissajous figure", () => [made((at) => Math.cos(at * 0.3)), made((at) => Math.sin(at * 0.2))]],
  ["a spiral", () => [Math.cos, Math.sin].map((wave) => made((at) => at * wave(at / 300)))],
  ["part of a spiral", () => [Math.cos, Math.sin].map((wave) => made((at) => at * wave(at / 9))), { xlim: [5000, 6000], ylim: [0, 1000] }],
  ["a random walk", () => [walk(wobble), walk((at) => wobble(at + 0.37))]],
  ["an orbit with gaps", () => [made((at) => Math.cos(at / 8)), made((at) => (Math.cos(at / 8) > 0.5 ? NaN : Math.sin(at / 8)))]],
  ["noise along a falling x", () => [made((at) => -at), made((at) => at / 3000 + wobble(at))]],
  ["a wave along an uneven x", () => [made((at) => 1.01 ** (at - SIZE)), made((at) => Math.sin(60 * 1.01 ** (at - SIZE)))]],
  ["a jump across a gap of one point", () => [made((at) => at), made((at) => (at === 15_003 ? NaN : Math.sign(at - 15_003) + at / 1e6))]],
  ["steps across very many gaps", () => [made((at) => at), made((at) => (at % 3 === 0 ? NaN : Math.floor(at / 3) % 2))]],
])("%s is drawn within a hundredth of the view", async (_, make, options = {}) => {
  const [x, y] = make().map((values) => np.array(values));
  const trace = traceOf(plot.line(x, y, options));
  const [drawn_x, drawn_y] = [trace.x, trace.y].map((values) => np.array(decoded(values), "float64"));
  const ends = (values) => [np.nanmin(values), np.nanmax(values)];
  const view = np.array([options.xlim ?? ends(x), options.ylim ?? ends(y)], "float64").T;
  expect(drawn_x.size).toBeLessThanOrEqual(16_000);
  expect(Number(await numpy(DISTANCE, { x, y, drawn_x, drawn_y, view }))).toBeLessThan(4);
});

test("merged bars keep those that stand alone, in any order", () => {
  const x = made((at) => (at % 5000 === 1 ? at : wobble(at)));
  const trace = traceOf(
    plot.bar(
      x,
      made((at) => (at % 5000 === 1 ? -at : 1)),
    ),
  );
  const [places, heights] = [trace.x, trace.y].map(decoded);
  const alone = [1, 5001, 10_001, 15_001, 20_001, 25_001];
  expect(heights.filter((height) => height < 0)).toEqual(alone.map((at) => -at));
  for (const at of alone) {
    expect(Math.abs(places[heights.indexOf(-at)] - at)).toBeLessThan(25_001 / 800);
  }
});

test("among very many bins, a wide one keeps its width", () => {
  const bins = np.append(np.linspace(0, 1, 5001), 3);
  const trace = traceOf(plot.hist([0.5, 2, 2], { bins }));
  const at = decoded(trace.y).indexOf(2);
  expect([decoded(trace.x)[at], decoded(trace.width)[at]]).toEqual([2, 2]);
});
