/** The names that a cell has without declaring them. */
import { bundleOf } from "../../display/bundle.js";
import { emit } from "./output.js";

export * as plot from "../../display/plot.js";
export { cuda, np } from "../../numeric/index.js";

/**
 * Shows a value below the cell, as the cell's last value is shown.
 * @example display(np.eye(2))
 */
export function display(value: unknown): void {
  emit({ kind: "display", data: bundleOf(value) });
}
