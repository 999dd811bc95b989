/** The QR factorisation. */

import { bind, named, toChoice } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Named } from "../../engine/types.js";
import { allocateArray } from "../../engine/values.js";
import { filled } from "../creation/filled.js";
import { triu } from "../creation/matrices.js";
import { assignValue } from "../indexing/access.js";
import { sliceOf } from "../indexing/along.js";
import { matrix_transpose } from "../manipulation/transpose.js";
import { callLapack, columnMajor, dimensionsOf, toMatrices } from "./lapack.js";
import type { Solved } from "./solving.js";

/**
 * Factorises matrices into `Q` with orthonormal columns and upper triangular `R`. "complete"
 * makes `Q` square, "r" gives only `R`, and "raw" gives LAPACK's reflectors and their scales.
 * @example const { Q, R } = np.linalg.qr([[1, 2], [3, 4], [5, 6]])
 */
export function qr<A extends ArrayLike>(
  a: A,
  mode?: "reduced" | "complete" | { mode?: "reduced" | "complete" },
): Named<[Solved<A>, Solved<A>], ["Q", "R"]>;
export function qr<A extends ArrayLike>(a: A, mode: "r" | { mode: "r" }): Solved<A>;
export function qr<A extends ArrayLike>(
  a: A,
  mode: "raw" | { mode: "raw" },
): [h: Solved<A>, tau: Solved<A>];
export function qr(a: unknown, ...rest: unknown[]): NDArray | NDArray[] {
  const mode = toChoice(
    bind("qr", rest, ["mode"]).mode,
    "mode",
    ["reduced", "complete", "r", "raw"],
    "reduced",
  );
  const matrices = toMatrices("qr", a);
  const [batch, m, n] = dimensionsOf(matrices);
  const k = Math.min(m, n);
  const reflectors = columnMajor(matrices);
  const scales = allocateArray([...batch, k], matrices.dtype);
  callLapack("geqrf", reflectors, { vector: scales });
  if (mode === "raw") {
    return [reflectors, scales];
  }
  const kept = mode === "complete" ? m : k;
  const R = triu(sliceOf(matrix_transpose(reflectors), batch.length, 0, kept));
  if (mode === "r") {
    return R;
  }
  const columns = filled([...batch, kept, m], 0, matrices.dtype);
  assignValue(sliceOf(columns, batch.length, 0, k), sliceOf(reflectors, batch.length, 0, k));
  callLapack("orgqr", columns, { k, vector: scales });
  return named({ Q: columnMajor(columns), R });
}
