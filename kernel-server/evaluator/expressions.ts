/** What compiled expressions call wherever they run: in the notebook, or in a task on a rank. */
import * as brackets from "./brackets.js";
import { chained, doubt, identical, judged, optional } from "./edges.js";
import * as marks from "./marks.js";
import * as operators from "./operators.js";
import * as origins from "./origins.js";
import { scalar } from "./scalars.js";
import { methodSpelling, spelling } from "./spelling.js";
import * as statements from "./statements.js";

export const expressions = {
  ...operators,
  ...brackets,
  ...origins,
  ...marks,
  ...statements,
  spelling,
  methodSpelling,
  chained,
  doubt,
  identical,
  judged,
  optional,
  scalar,
  isView: ArrayBuffer.isView,
};

/**
 * The object that compiled code gets. V8 would keep this many members in a dictionary, but on a
 * prototype they are constants, and calls of them are inlined.
 */
export function asRuntime<Members extends object>(members: Members): Members {
  return Object.create(members);
}
