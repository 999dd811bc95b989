/** Cuts a long series down, on its device, to what a screen can show. */
import { type NDArray, np } from "../../numeric/index.js";
import { runsOf } from "./blocks.js";

/** A figure holds about this many points at most, shared among its series. */
export const MOST_POINTS = 16_000;

/** The lowest and the highest position of each of about `stretches` stretches, in order. */
function extremes(
  keys: readonly NDArray[],
  start: number,
  end: number,
  stretches: number,
): NDArray[] {
  const width = Math.ceil((end - start) / stretches);
  return runsOf(start, end, width).flatMap(([from, to, length]) =>
    keys.flatMap((key) => {
      const rows = key.get(`${from}:${to}`).reshape(-1, length);
      const starts = np.arange(from, to, length);
      const isDrawn = np.isfinite(rows);
      return [
        np.where(isDrawn, rows, np.inf).argmin(1),
        np.where(isDrawn, rows, -np.inf).argmax(1),
      ].map((found) => starts.add(found));
    }),
  );
}

function sortedPositions(parts: NDArray[]): NDArray {
  const positions = new Set(np.concatenate(parts).tolist() as number[]);
  return np.array(Float64Array.from(positions).sort(), "int64");
}

/**
 * The positions to draw of a line: both ends, and the lowest and highest point of each stretch, so
 * that no peak is lost. On a log axis the stretches double in length. Null means all.
 */
export function keptOfLine(x: NDArray, y: NDArray, most: number, isLogX: boolean): NDArray | null {
  const { size } = y;
  if (size <= most) {
    return null;
  }
  // A curve that turns back has peaks along x too.
  const keys = x.get("1:").ge(x.get(":-1")).all() ? [y] : [x, y];
  const stretches = most / (4 * keys.length);
  const bounds = [size];
  while (isLogX && bounds[0] > 64) {
    bounds.unshift(Math.ceil(bounds[0] / 2));
  }
  const found = bounds.flatMap((end, at) =>
    extremes(keys, bounds[at - 1] ?? 0, end, Math.ceil(stretches / bounds.length)),
  );
  return sortedPositions([np.array([0, size - 1], "int64"), ...found]);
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
