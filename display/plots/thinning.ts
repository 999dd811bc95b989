/** Cuts a long series down, on its device where it can, to what a screen can show. */
import { type NDArray, np } from "../../numeric/index.js";
import type { Range } from "../figures/drawing.js";
import { rangeOf, runsOf } from "./blocks.js";
import { keptOfCurve } from "./curves.js";
import { toHost } from "./devices.js";

/** A figure holds about this many points at most, shared among its series. */
export const MOST_POINTS = 16_000;

/** Coordinates as their axes space them. `y` is NaN wherever a point cannot be drawn. */
export interface Line {
  readonly x: NDArray;
  readonly y: NDArray;
  /** The ends of each axis, if they are fixed. */
  readonly views: readonly (Range | undefined)[];
  readonly hasGaps: boolean;
  readonly isLogX: boolean;
}

/** The lowest and the highest position of each of about `stretches` stretches. */
function extremes(values: NDArray, start: number, end: number, stretches: number): NDArray[] {
  const width = Math.ceil((end - start) / stretches);
  return runsOf(start, end, width).flatMap(([from, to, length]) => {
    const rows = values.get(`${from}:${to}`).reshape(-1, length);
    const starts = np.arange(from, to, length);
    const isDrawn = np.isfinite(rows);
    return [
      np.where(isDrawn, rows, np.inf).argmin(1),
      np.where(isDrawn, rows, -np.inf).argmax(1),
    ].map((found) => starts.add(found));
  });
}

/** The positions on both sides of each end of a gap. */
function edgesOfGaps(y: NDArray): NDArray[] {
  const isDrawn = np.isfinite(y);
  const before = np.flatnonzero(isDrawn.get("1:").ne(isDrawn.get(":-1")));
  return [before, before.add(1n)];
}

/**
 * For a line that goes one way along x: both ends, those of its gaps, and the lowest and highest
 * point of each stretch. On a log axis the stretches double in length. Null for any other line,
 * and for one whose stretches are not all narrow on the axis.
 */
function keptOfGraph({ x, y, views, hasGaps, isLogX }: Line, most: number): number[] | null {
  const { size } = y;
  const [earlier, later] = [x.get(":-1"), x.get("1:")];
  if (!later.ge(earlier).all() && !later.le(earlier).all()) {
    return null;
  }
  const edges = hasGaps ? edgesOfGaps(y) : [];
  if (edges.some((found) => found.size > most / 4)) {
    return null;
  }
  const stretches = most / 4;
  const bounds = [size];
  while (isLogX && bounds[0] > 64) {
    bounds.unshift(Math.ceil(bounds[0] / 2));
  }
  const found = bounds.flatMap((end, at) =>
    extremes(y, bounds[at - 1] ?? 0, end, Math.ceil(stretches / bounds.length)),
  );
  const all = np.concatenate([np.array([0, size - 1], "int64"), ...edges, ...found]);
  const kept = [...new Set(toHost(all).sort())];
  const places = toHost(x.get(np.array(kept, "int64")));
  const [low, high] = views[0] ?? rangeOf(places);
  const widest = (4 * (high - low)) / stretches;
  const skipsTooFar = (position: number, at: number): boolean =>
    position - kept[at - 1] > 1 && Math.abs(places[at] - places[at - 1]) > widest;
  return kept.some(skipsTooFar) ? null : kept;
}

/** The positions to draw of a line, among which may be breaks. Null means all. */
export function keptOfLine(line: Line, most: number): number[] | null {
  const { x, y, views } = line;
  if (y.size <= most) {
    return null;
  }
  return (
    keptOfGraph(line, most) ??
    keptOfCurve(toHost(np.where(np.isnan(y), np.nan, x)), toHost(y), views, most)
  );
}

/** The positions to draw of a cloud: one point for each cell of a grid that has any. Null means all. */
export function keptOfCloud(x: NDArray, y: NDArray, most: number): NDArray | null {
  if (x.size <= most) {
    return null;
  }
  const isDrawn = np.isfinite(x).and(np.isfinite(y));
  const side = Math.floor(Math.sqrt(most * 0.8));
  const [across, down] = [x, y].map((values) => {
    const half = values.mul(0.5);
    const low = Number(np.where(isDrawn, half, np.inf).min());
    const high = Number(np.where(isDrawn, half, -np.inf).max());
    return np.minimum(
      np.floor(
        half
          .sub(low)
          .div(high - low || 1)
          .mul(side),
      ),
      side - 1,
    );
  });
  const owners = np.full(side * side + 1, -1, "int64");
  owners.set(
    np.where(isDrawn, down.mul(side).add(across), side * side).astype("int32"),
    np.arange(x.size),
  );
  const inCells = owners.get(":-1");
  return inCells.get(inCells.ge(0));
}
