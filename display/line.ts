import { bind } from "../numeric/core/arguments.js";
import { ValueError } from "../numeric/core/errors.js";
import type { ArrayLike } from "../numeric/core/types.js";
import { np } from "../numeric/index.js";
import { Figure, type Labels } from "./figure.js";
import { LABEL_KEYS, toCoordinates, toLabels } from "./inputs.js";

const MOST_LINES = 100;

/**
 * Draws `y` against its positions, or against `x`. Each column of a matrix is a line.
 * @example plot.line([0, 1, 2], [0, 1, 4], { title: "Squares" })
 */
export function line(y: ArrayLike, options?: Labels): Figure;
export function line(x: ArrayLike, y: ArrayLike, options?: Labels): Figure;
export function line(first: unknown, ...rest: unknown[]): Figure {
  const given = bind("line", rest, ["y"], LABEL_KEYS);
  const y = toCoordinates(given.y ?? first, "y", [1, 2]);
  const x = toCoordinates(given.y === undefined ? np.arange(y.length) : first, "x", [1]);
  if (x.length !== y.length) {
    throw new ValueError(`x has ${x.length} points, but y has ${y.length}`);
  }
  if (y.ndim === 2 && y.shape[1] > MOST_LINES) {
    throw new ValueError(
      `y has ${y.shape[1]} columns, and at most ${MOST_LINES} lines can be drawn; try y.T`,
    );
  }
  const columns = y.ndim === 1 ? [y] : [...y.T];
  return new Figure(
    columns.map((column) => ({ x, y: column })),
    toLabels(given),
  );
}
