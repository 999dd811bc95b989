/** From series on a device to the few points of a panel. */
import { type NDArray, np } from "../../numeric/index.js";
import type { Axis, Marks, Panel, Range } from "../figures/drawing.js";
import type { Series } from "../figures/figure.js";
import { BREAK } from "./curves.js";
import { toHost } from "./devices.js";
import { remarkOnHidden, remarkOnReduced } from "./remarks.js";
import { keptOfCloud, keptOfLine, MOST_POINTS } from "./thinning.js";

export type Frame = Omit<Panel, "traces">;

/** With fewer points for each of many series, their shapes would suffer. */
const FEWEST_KEPT = 1000;

/** Values as their axis spaces them. What cannot be placed is not finite. */
export function placed(values: NDArray, { isLog }: Axis): NDArray {
  return isLog ? np.log10(values) : values;
}

export function placedView({ range, isLog }: Axis): Range | undefined {
  return range && isLog ? [Math.log10(range[0]), Math.log10(range[1])] : range;
}

/** The part of a long line that reaches into `xlim` gets all the points. */
function lineInView({ x, y }: Series, { range }: Axis, most: number): Series {
  if (range === undefined || x.size <= most) {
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

export function isDrawn({ x, y }: Series, frame: Frame): NDArray {
  return np.isfinite(placed(x, frame.x)).and(np.isfinite(placed(y, frame.y)));
}

export function countHidden(series: Series, frame: Frame): number {
  return series.x.size - Number(isDrawn(series, frame).sum());
}

export function countPoints(series: readonly Series[]): number {
  return series.reduce((sum, { y }) => sum + y.size, 0);
}

type Points = Pick<Marks, "x" | "y">;

/** Brings points to the host, with NaN for those that cannot be drawn. Null means all. */
export function pointsAt(series: Series, frame: Frame, kept: NDArray | null): Points {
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
  };
}

function cloudOf(series: Series, frame: Frame, most: number): Points {
  const kept = keptOfCloud(placedInView(series.x, frame.x), placedInView(series.y, frame.y), most);
  return pointsAt(series, frame, kept);
}

function lineOf(whole: Series, frame: Frame, most: number, hasGaps: boolean): Points {
  const series = lineInView(whole, frame.x, most);
  const heights = placed(series.y, frame.y);
  const line = {
    x: placed(series.x, frame.x),
    y: hasGaps ? np.where(isDrawn(series, frame), heights, np.nan) : heights,
    views: [frame.x, frame.y].map(placedView),
    hasGaps,
    isLogX: frame.x.isLog === true,
  };
  const kept = keptOfLine(line, most);
  const { x, y } = pointsAt(series, frame, kept && np.array(kept, "int64"));
  return { x, y: y.map((value, at) => (kept?.[at] === BREAK ? Number.NaN : value)) };
}

/** A line needs two points in a row to show at all. */
function hasSegment(series: Series, frame: Frame): boolean {
  const flags = isDrawn(series, frame);
  return Boolean(flags.get("1:").and(flags.get(":-1")).any());
}

/** `names` has an entry for each series. */
export function marksPanel(
  kind: "line" | "points",
  series: readonly Series[],
  frame: Frame,
  names: readonly (string | undefined)[] = [],
): Panel {
  np.sync(...series.flatMap(({ x, y }) => [x, y]));
  const most = Math.max(MOST_POINTS / series.length, FEWEST_KEPT);
  const hidden = series.map((one) => countHidden(one, frame));
  const traces = series.map((one, at): Marks => {
    const hasGaps = hidden[at] > 0;
    return kind === "line" && (hasGaps ? hasSegment(one, frame) : one.x.size > 1)
      ? { kind, ...lineOf(one, frame, most, hasGaps), name: names[at] }
      : { kind: "points", ...cloudOf(one, frame, most), name: names[at] };
  });
  const total = countPoints(series);
  const how = kind === "line" ? "keeping the outline" : "so density is lost";
  const isReduced = traces.some(({ x }, at) => x.length < series[at].x.size);
  const remarks = [
    ...remarkOnHidden(
      hidden.reduce((sum, count) => sum + count, 0),
      total,
      frame,
    ),
    ...(isReduced ? [remarkOnReduced(total, "points", traces, how)] : []),
  ];
  return { ...frame, traces, remarks };
}
