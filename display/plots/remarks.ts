/** What a figure says about the data that it leaves out, or reduces. */
import { type NDArray, np } from "../../numeric/index.js";
import { NO_DATA, type Panel } from "../figures/drawing.js";
import { formatCount } from "../markup.js";

/** As in "2 of 40 points not drawn", or nothing if `count` is 0. */
export function remarkOnSome(count: number, total: number, fate: string): string[] {
  return count > 0 ? [`${formatCount(count)} of ${formatCount(total)} ${fate}`] : [];
}

export function remarkOnHidden(
  hidden: number,
  total: number,
  { x, y }: Pick<Panel, "x" | "y">,
): string[] {
  const why =
    x.isLog || y.isLog ? "NaN, infinite, or not positive on a log axis" : "NaN or infinite";
  return total === 0 ? [NO_DATA] : remarkOnSome(hidden, total, `points not drawn: ${why}`);
}

export function remarkOnMissing(values: NDArray): string[] {
  const hidden = values.dtype.kind === "f" ? values.size - Number(np.isfinite(values).sum()) : 0;
  return remarkOnSome(hidden, values.size, "values not drawn: NaN or infinite");
}

/** `drawn` are the traces that stand for `total` points or bars. */
export function remarkOnReduced(
  total: number,
  what: string,
  drawn: readonly { readonly y: Float64Array }[],
  how: string,
): string {
  const count = drawn.reduce((sum, { y }) => sum + y.filter(Number.isFinite).length, 0);
  return `Reduced from ${formatCount(total)} ${what} to ${formatCount(count)}, ${how}`;
}

/** Nothing if each of a matrix's blocks is one value. */
export function remarkOnBlocks(
  [rows, columns]: readonly number[],
  steps: readonly number[],
  kept: string,
): string[] {
  return steps.every((step) => step === 1)
    ? []
    : [
        `Reduced from ${formatCount(rows)} × ${formatCount(columns)} to the ${kept} of each ${steps.map(formatCount).join("×")} block`,
      ];
}
