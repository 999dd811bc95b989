/** Cuts down a line of any shape, such as an orbit, by what it would paint on a grid. */
import { shareOf } from "../figures/colors.js";
import { isFlat, type Range } from "../figures/drawing.js";

/** Among the positions to draw, it lifts the pen. */
export const BREAK = -1;
/** The cells along each side of the first grid. Coarser ones follow until the line fits. */
const FINEST = 1024;
const COARSENING = 1.3;

/** Coordinates that go from 0 to 1 across the view. */
interface Curve {
  readonly across: Float64Array;
  readonly down: Float64Array;
}

type Visit = (from: number, to: number) => boolean;

/**
 * Visits chords that stay near the curve, until `visit` gives false. A chord grows while the points
 * go onward in a strip, of `tolerance` to each side, along its first direction.
 */
function visitChords({ across, down }: Curve, tolerance: number, visit: Visit): boolean {
  let [start, tip] = [BREAK, BREAK];
  let [cosine, sine, reach] = [0, 0, 0];
  for (let at = 0; at <= across.length; at++) {
    if (!Number.isFinite(across[at] + down[at])) {
      const isClosed = start === BREAK || tip === start || visit(start, tip);
      if (!isClosed || (start !== BREAK && tip < at - 1 && !visit(tip, at - 1))) {
        return false;
      }
      start = BREAK;
      continue;
    }
    if (start === BREAK) {
      start = at;
      tip = at;
    }
    if (tip !== start) {
      const x = across[at] - across[start];
      const y = down[at] - down[start];
      const along = x * cosine + y * sine;
      if (Math.abs(y * cosine - x * sine) <= tolerance && along >= reach - tolerance) {
        tip = along > reach ? at : tip;
        reach = Math.max(along, reach);
        continue;
      }
      if (!visit(start, tip)) {
        return false;
      }
      start = tip;
    }
    const x = across[at] - across[start];
    const y = down[at] - down[start];
    reach = Math.sqrt(x * x + y * y);
    if (reach > tolerance) {
      tip = at;
      cosine = x / reach;
      sine = y / reach;
    }
  }
  return true;
}

/** Gives a function that paints the part of a chord in view, and says whether any cell was new. */
function painterOf({ across, down }: Curve, side: number): Visit {
  const isPainted = new Uint8Array((side + 1) ** 2);
  return (from, to) => {
    const [x, y] = [across[from], down[from]];
    const [width, height] = [across[to] - x, down[to] - y];
    // The shares of the chord at which it crosses the view's edges; infinite if it runs along them.
    const [left, right] = width === 0 ? edgesAlong(x) : [-x / width, (1 - x) / width];
    const [low, high] = height === 0 ? edgesAlong(y) : [-y / height, (1 - y) / height];
    const first = Math.max(0, Math.min(left, right), Math.min(low, high));
    const last = Math.min(1, Math.max(left, right), Math.max(low, high));
    if (!(first <= last)) {
      return false;
    }
    const length = Math.max(Math.abs(width), Math.abs(height)) * (last - first);
    const steps = Math.min(Math.ceil(length * side) || 1, side);
    const stride = (last - first) / steps;
    let seen = 1;
    for (let step = 0; step <= steps; step++) {
      const share = first + step * stride;
      const cell =
        (((y + share * height) * side) | 0) * (side + 1) + (((x + share * width) * side) | 0);
      seen &= isPainted[cell];
      isPainted[cell] = 1;
    }
    return seen === 0;
  };
}

function edgesAlong(place: number): Range {
  return [place >= 0 && place <= 1 ? -Infinity : Infinity, Infinity];
}

/** Null if the chords that `isWanted` accepts take more than `most` positions. */
function pathOf(curve: Curve, side: number, most: number, isWanted: Visit): number[] | null {
  const path: number[] = [];
  const fits = visitChords(curve, 0.5 / side, (from, to) => {
    if (isWanted(from, to)) {
      path.push(...(path.length === 0 ? [from] : path.at(-1) === from ? [] : [BREAK, from]), to);
    }
    return path.length <= most;
  });
  return fits ? path : null;
}

/** Scales in place. `view` is by default the values' own range. */
function scaled(values: Float64Array, view: Range | undefined): Float64Array {
  let [low, high] = view ?? [Infinity, -Infinity];
  for (let at = 0; view === undefined && at < values.length; at++) {
    if (!Number.isNaN(values[at])) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
  }
  const range = [low, high];
  const isPoint = isFlat([low, high]);
  for (let at = 0; at < values.length; at++) {
    values[at] = isPoint ? values[at] * 0 : shareOf(values[at], range);
  }
  return values;
}

/**
 * The positions to draw, with breaks. The curve is straightened within a cell of the grid. If that
 * leaves too much, what only goes over earlier parts of it is dropped. `x` and `y` have NaN in the
 * gaps, and are overwritten.
 */
export function keptOfCurve(
  x: Float64Array,
  y: Float64Array,
  views: readonly (Range | undefined)[],
  most: number,
): number[] {
  const curve = { across: scaled(x, views[0]), down: scaled(y, views[1]) };
  let path = pathOf(curve, FINEST, most, () => true);
  for (let side = FINEST; path === null; side = Math.floor(side / COARSENING)) {
    path = pathOf(curve, side, most, painterOf(curve, side));
  }
  return path;
}
