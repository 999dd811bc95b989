/** Everything that compiled code calls. language/emit.ts names these members. */
import { Figure } from "../../display/figures/figure.js";
import { currentCell, resumed } from "./attribution.js";
import { display } from "./display.js";
import { importBindings, importFromCell } from "./imports.js";
import * as operators from "./operators.js";
import { thrown } from "./traceback.js";
import { declare, peek, variable } from "./variables.js";

export const runtime = {
  ...operators,
  variable,
  declare,
  peek,
  import: importFromCell,
  importBindings,
  thrown,
  currentCell,
  resumed,
  isView: ArrayBuffer.isView,

  /** Wraps a `plot` call whose value is not used. */
  discarded(value: unknown): void {
    if (value instanceof Figure) {
      display(value);
    }
  },
};
