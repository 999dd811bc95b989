import { describe, ValueError } from "../../numeric/base/errors.js";
import { bind, toInteger } from "../../numeric/entries/figures.js";
import { Figure } from "../figures/figure.js";
import { toLabel } from "./inputs.js";

const MOST_COLUMNS = 4;
const MOST_PANELS = 36;

/**
 * Puts figures in a grid, two to a row unless `columns` says otherwise.
 * @example plot.subplots([plot.line([1, 2, 4]), plot.bar([1, 2, 4])], { title: "Doubling" })
 */
export function subplots(
  figures: readonly Figure[],
  options?: { columns?: number; title?: string },
): Figure;
export function subplots(figures: unknown, ...rest: unknown[]): Figure {
  const given = bind("subplots", rest, [], ["columns", "title"]);
  if (
    !Array.isArray(figures) ||
    figures.length === 0 ||
    !figures.every((figure) => figure instanceof Figure && figure.raw === undefined)
  ) {
    throw new TypeError(
      `subplots() takes a list of figures, other than those of plot.figure, not ${describe(figures)}`,
    );
  }
  const columns = toInteger(given.columns ?? 2, "columns");
  const panels = (figures as Figure[]).flatMap(({ drawing }) => drawing.rows.flat());
  if (columns < 1 || columns > MOST_COLUMNS || panels.length > MOST_PANELS) {
    throw new ValueError(
      `a figure can have ${MOST_PANELS} panels in 1 to ${MOST_COLUMNS} columns, not ${panels.length} in ${columns}`,
    );
  }
  const rows = Array.from({ length: Math.ceil(panels.length / columns) }, (_, row) =>
    panels.slice(row * columns, (row + 1) * columns),
  );
  return new Figure(
    { rows, title: toLabel(given.title, "title") },
    (figures as Figure[]).flatMap(({ series }) => series),
  );
}
