/** Everything that compiled code calls. compiler/emit.ts names these members. */

import { Figure } from "../../display/figures/figure.js";
import { Profile, Timing } from "../../numeric/entries/cells.js";
import { currentCell, resumed } from "./attribution.js";
import { display } from "./display.js";
import { asRuntime, expressions } from "./expressions.js";
import { importBindings, importFromCell } from "./imports.js";
import { thrown } from "./traceback.js";
import { declare, peek, variable } from "./variables.js";

export const runtime = asRuntime({
  ...expressions,
  variable,
  declare,
  peek,
  import: importFromCell,
  importBindings,
  thrown,
  currentCell,
  resumed,

  /** Wraps a call of `plot`, `profile` or `timeit` whose value is not used. */
  discarded(value: unknown): void {
    if (value instanceof Figure || value instanceof Profile || value instanceof Timing) {
      display(value);
    }
  },
});
