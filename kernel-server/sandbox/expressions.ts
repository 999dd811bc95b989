/** What compiled expressions call wherever they run: in the notebook, or in a task on a rank. */
import { formula } from "./formulas.js";
import * as operators from "./operators.js";

export const expressions = { ...operators, formula, isView: ArrayBuffer.isView };
