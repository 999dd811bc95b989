import { bind, toFlag, toInteger } from "../../numeric/core/arguments.js";
import type { ArrayLike } from "../../numeric/core/types.js";
import { type NDArray, np } from "../../numeric/index.js";
import type { Bars, Range } from "../figures/drawing.js";
import { Figure } from "../figures/figure.js";
import { beside, toHost } from "./devices.js";
import { toCoordinates, toFrame, toRange } from "./inputs.js";
import { placed, reduced, remarkOn } from "./panels.js";
import {
  isListOfArrays,
  MOST_BARS,
  SERIES_KEYS,
  type SeriesLike,
  type SeriesOptions,
  toNames,
} from "./series.js";

export interface HistogramOptions extends SeriesOptions {
  /** A count or the edges. By default it grows with the number of values. */
  bins?: number | ArrayLike;
  range?: Range;
  /** Scales the bars to enclose an area of 1. */
  density?: boolean;
}

/** Each series has the bins' centres as `x` and their counts as `y`. */
export interface Histogram extends Figure {
  readonly edges: NDArray<"float64">;
}

function logEdges([low, high]: Range, bins: number): NDArray {
  const ends = low === high ? [low / 2, high * 2] : [low, high];
  const edges = np.logspace(Math.log10(ends[0]), Math.log10(ends[1]), bins + 1);
  edges.set([0, -1], ends);
  return edges;
}

/** The range that was given, or else that of the values that can be drawn. */
function spanOf(samples: readonly NDArray[], range: unknown, isLog: boolean): Range {
  const ends = samples
    .filter(({ size }) => size > 0)
    .flatMap((values) => {
      const isDrawn = np.isfinite(isLog ? np.log10(values) : values);
      return [
        np.where(isDrawn, values, np.inf).min(),
        np.where(isDrawn, values, -np.inf).max(),
      ].map(Number);
    })
    .filter(Number.isFinite);
  return (
    toRange(range, "range", isLog) ??
    (ends.length === 0 ? [1, 1] : [Math.min(...ends), Math.max(...ends)])
  );
}

/**
 * Draws how values are distributed. An array of any shape is one series; a list of arrays is several.
 * @example plot.hist(np.random.randn(10000), { bins: 50 })
 */
export function hist(values: SeriesLike, options?: HistogramOptions): Histogram;
export function hist(values: unknown, ...rest: unknown[]): Histogram {
  const given = bind("hist", rest, [], [...SERIES_KEYS, "bins", "range", "density"]);
  const density = toFlag(given.density, "density", false);
  const frame = toFrame(given, { ylabel: density ? "Density" : "Count" });
  return beside([values], () => {
    const samples = (isListOfArrays(values) ? values : [values]).map((item) =>
      toCoordinates(np.ravel(item as ArrayLike), "values", [1]),
    );
    const count = samples.reduce((sum, { size }) => sum + size, 0);
    const bins = (given.bins ?? Math.min(Math.max(Math.ceil(2 * Math.cbrt(count)), 10), 100)) as
      | number
      | ArrayLike;
    const range = spanOf(samples, given.range, frame.x.isLog === true);
    const isCount = typeof bins === "number" || typeof bins === "bigint";
    const chosen = frame.x.isLog && isCount ? logEdges(range, toInteger(bins, "bins")) : bins;
    const counted = samples.map((sample) =>
      np.histogram(sample, { bins: chosen, range, density: density && sample.size > 0 }),
    );
    const edges = counted[0][1].astype("float64");
    const [centres, widths] = [
      edges.get(":-1").add(edges.get("1:")).mul(0.5),
      edges.get("1:").sub(edges.get(":-1")),
    ];
    const series = counted.map(([counts]) => ({ x: centres, y: counts.astype("float64") }));
    const names = toNames(given.names, series.length);
    const traces = series.map((one, at): Bars => {
      const { x, y, kept } = reduced(
        one,
        { ...frame, x: { isLog: frame.x.isLog } },
        MOST_BARS / series.length,
        false,
      );
      return {
        kind: "bars",
        x,
        y,
        widths: toHost(kept === null ? widths : widths.get(kept)),
        name: names[at],
        isTranslucent: series.length > 1,
      };
    });
    const hidden = samples.reduce(
      (sum, sample) => sum + sample.size - Number(np.isfinite(placed(sample, frame.x)).sum()),
      0,
    );
    const remark = remarkOn(
      samples.map((y) => ({ x: y, y })),
      hidden,
      { ...frame, y: {} },
    );
    return Object.assign(new Figure({ rows: [[{ ...frame, traces, remark }]] }, series), { edges });
  });
}
