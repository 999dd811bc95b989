/** Cuts a long line down to what a screen can show. */
import { np } from "../numeric/index.js";
import type { Series } from "./figure.js";

const MOST_POINTS = 20_000;
const BUCKETS = 4000;

/** Keeps both ends, and the lowest and highest point of each stretch, so no peak is lost. */
export function thinned({ x, y }: Series): Series {
  const { size } = y;
  if (size <= MOST_POINTS) {
    return { x, y };
  }
  const width = Math.ceil(size / BUCKETS);
  const whole = size - (size % width);
  const parts = [
    y.get(`:${whole}`).reshape(-1, width),
    y.get(`${whole}:`).reshape(1, size - whole),
  ];
  const extremes = parts
    .filter((rows) => rows.size > 0)
    .map((rows, part) => {
      const missing = np.isnan(rows);
      const lowest = np.where(missing, np.inf, rows).argmin(1);
      const highest = np.where(missing, -np.inf, rows).argmax(1);
      const starts = np
        .arange(rows.length)
        .mul(width)
        .add(part * whole);
      const pairs = np.stack([np.minimum(lowest, highest), np.maximum(lowest, highest)], 1);
      return pairs.add(starts.get(":, None")).ravel();
    });
  const kept = np.concatenate([[0n], ...extremes, [BigInt(size - 1)]]);
  return { x: x.get(kept), y: y.get(kept) };
}
