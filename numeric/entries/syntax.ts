/** What the cell compiler shares with the engine. It loads no array code. */

export type { NDArray } from "../engine/ndarray.js";
export {
  bitFor,
  FLOAT,
  FROM_ARRAY,
  MOST_ARGUMENTS,
  type Origin,
  RESULT_WANTED,
  shiftFor,
} from "../engine/origin.js";
export type { Common, DTypeOf, Elementwise, FloatLiteral, Item } from "../engine/types.js";
export type { Rule, Ruled } from "../np/elementwise/signatures.js";
export {
  type Bound,
  FUNCTIONS,
  type Indexing,
  type Key,
  MATH,
  MATH_KEEPING,
  MATH_ROUNDINGS,
  METHODS,
  PROPERTIES,
  type Term,
  UFUNCS,
  UFUNCS_KEEPING,
  VIEWS,
} from "../np/plans/terms.js";
