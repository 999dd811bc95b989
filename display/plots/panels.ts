/** From series on a device to the few points of a panel. */
import { type NDArray, np } from "../../numeric/index.js";
import { type Axis, type Marks, NO_DATA, type Panel } from "../figures/drawing.js";
import type { Series } from "../figures/figure.js";
import { formatCount } from "../markup.js";
import { toHost } from "./devices.js";
import { keptOfCloud, keptOfLine, MOST_POINTS } from "./thinning.js";

type Frame = Omit<Panel, "traces">;

/** Values as their axis spaces them. What cannot be placed is not finite. */
export function placed(values: NDArray, { isLog }: Axis): NDArray {
  return isLog ? np.log10(values) : values;
}

/** The part of a long line that reaches into `xlim` gets all the points. */
function lineInView({ x, y }: Series, { range }: Axis): Series {
  if (range === undefined || x.size <= MOST_POINTS) {
    return { x, y };
  }
  const [starts, ends] = [x.get(":-1"), x.get("1:")];
  const isSeen = np.fmax(starts, ends).ge(range[0]).and(np.fmin(starts, ends).le(range[1]));
  const slice = `${Number(isSeen.argmax())}:${x.size - Number(isSeen.get("::-1").argmax())}`;
  return { x: x.get(slice), y: y.get(slice) };
}

/** Where a point of a cloud lies along an axis, or NaN if that is outside the axis's range. */
function placedInView(values: NDArray, axis: Axis): NDArray {
  const { range } = axis;
  return range === undefined
    ? placed(values, axis)
    : np.where(values.ge(range[0]).and(values.le(range[1])), placed(values, axis), np.nan);
}

function isDrawn({ x, y }: Series, frame: Frame): NDArray {
  return np.isfinite(placed(x, frame.x)).and(np.isfinite(placed(y, frame.y)));
}

/** Brings the points to draw to the host, with NaN for those that cannot be. */
export function reduced(
  whole: Series,
  frame: Frame,
  most: number,
  isCloud: boolean,
): { x: Float64Array; y: Float64Array; kept: NDArray | null; hidden: number } {
  const hidden = whole.x.size - Number(isDrawn(whole, frame).sum());
  const series = isCloud ? whole : lineInView(whole, frame.x);
  const heights = (): NDArray => {
    const all = placed(series.y, frame.y);
    return hidden > 0 ? np.where(isDrawn(series, frame), all, np.nan) : all;
  };
  const kept = isCloud
    ? keptOfCloud(placedInView(series.x, frame.x), placedInView(series.y, frame.y), most)
    : keptOfLine(series.x, heights(), most, frame.x.isLog === true);
  const [across, down] = [series.x, series.y].map((values) =>
    toHost(kept === null ? values : values.get(kept)),
  );
  const isGood = (value: number, { isLog }: Axis): boolean =>
    Number.isFinite(value) && (value > 0 || !isLog);
  return {
    x: across.map((value) => (isGood(value, frame.x) ? value : Number.NaN)),
    y: down.map((value, at) =>
      isGood(value, frame.y) && isGood(across[at], frame.x) ? value : Number.NaN,
    ),
    kept,
    hidden,
  };
}

export function remarkOn(
  series: readonly Series[],
  hidden: number,
  { x, y }: Frame,
): string | undefined {
  const total = series.reduce((sum, { y: values }) => sum + values.size, 0);
  const why =
    x.isLog || y.isLog ? "NaN, infinite, or not positive on a log axis" : "NaN or infinite";
  return total === 0
    ? NO_DATA
    : hidden > 0
      ? `${formatCount(hidden)} of ${formatCount(total)} points not drawn: ${why}`
      : undefined;
}

/** `names` has an entry for each series. */
export function marksPanel(
  kind: "line" | "points",
  series: readonly Series[],
  frame: Frame,
  names: readonly (string | undefined)[] = [],
): Panel {
  np.sync(...series.flatMap(({ x, y }) => [x, y]));
  const parts = series.map((one) =>
    reduced(one, frame, MOST_POINTS / series.length, kind === "points"),
  );
  const traces = parts.map(({ x, y }, at): Marks => {
    // A line needs two points in a row to show at all.
    const hasSegment = y.some(
      (value, position) => position > 0 && !Number.isNaN(value + y[position - 1]),
    );
    return { kind: hasSegment ? kind : "points", x, y, name: names[at] };
  });
  return {
    ...frame,
    traces,
    remark: remarkOn(
      series,
      parts.reduce((sum, { hidden }) => sum + hidden, 0),
      frame,
    ),
  };
}
