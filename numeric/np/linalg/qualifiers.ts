/** What a user can say about the structure of a matrix in a product. */

import { ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { formatShape } from "../../base/shape.js";
import { bind, isNone, isOptions, toChoice, toFlag } from "../../engine/arguments.js";
import { STRUCTURES } from "../../engine/backend.js";
import type { NDArray } from "../../engine/ndarray.js";
import { filled } from "../creation/filled.js";
import { diag, diagonal, tril, triu } from "../creation/matrices.js";
import { conjugated, op } from "../elementwise/op.js";
import { matrix_transpose } from "../manipulation/transpose.js";
import { mirrored } from "./lapack.js";

const KINDS = ["general", ...STRUCTURES] as const;

export interface QualifierOptions {
  kind?: (typeof KINDS)[number];
  /** The triangle that holds the values, before any transposing. The other is never read. */
  uplo?: "upper" | "lower";
  /** A triangular matrix's diagonal is taken as ones. */
  unit?: boolean;
  transpose?: boolean;
  conjugate?: boolean;
}

export type Qualifier = (typeof KINDS)[number] | QualifierOptions | null;

export interface Qualified {
  readonly kind: (typeof KINDS)[number];
  /** After any transposing. */
  readonly isUpper: boolean;
  readonly isUnit: boolean;
  readonly transposes: boolean;
  readonly conjugates: boolean;
}

export function toQualified(value: unknown): Qualified {
  const given = isOptions(value)
    ? bind("a qualifier", [value], [], ["kind", "uplo", "unit", "transpose", "conjugate"])
    : { kind: value };
  const kind = toChoice(given.kind, "a qualifier", KINDS, "general");
  if (kind === "triangular" && isNone(given.uplo)) {
    throw new ValueError(
      'a triangular matrix needs its triangle: { kind: "triangular", uplo: "lower" }',
    );
  }
  const transposes = toFlag(given.transpose, "transpose", false);
  return {
    kind,
    transposes,
    isUpper: (toChoice(given.uplo, "uplo", ["upper", "lower"], "lower") === "upper") !== transposes,
    isUnit: toFlag(given.unit, "unit", false) && kind === "triangular",
    conjugates: toFlag(given.conjugate, "conjugate", false),
  };
}

/** The shape of the matrix that an operand stands for. A diagonal one may be given as a vector. */
export function qualifiedShape({ shape }: NDArray, { kind, transposes }: Qualified): Shape {
  if (kind === "diagonal" && shape.length === 1) {
    return [shape[0], shape[0]];
  }
  if (kind !== "general" && (shape.length !== 2 || shape[0] !== shape[1])) {
    throw new ValueError(
      `a ${kind} operand must be one square matrix, not of shape ${formatShape(shape)}`,
    );
  }
  return transposes && shape.length > 1
    ? [...shape.slice(0, -2), ...shape.slice(-2).reverse()]
    : shape;
}

/** The operand as a routine reads it. */
export function oriented(array: NDArray, { kind, transposes, conjugates }: Qualified): NDArray {
  const view =
    array.ndim < 2
      ? array
      : kind === "diagonal"
        ? diagonal(array)
        : transposes
          ? matrix_transpose(array)
          : array;
  return conjugates ? conjugated(view) : view;
}

/** The whole matrix that an oriented operand stands for. */
export function expanded(array: NDArray, { kind, isUpper, isUnit }: Qualified): NDArray {
  if (kind === "general" || kind === "diagonal") {
    return kind === "general" ? array : diag(array);
  }
  if (kind !== "triangular") {
    return mirrored(array, isUpper, kind === "hermitian");
  }
  const strict: NDArray = isUpper ? triu(array, 1) : tril(array, -1);
  return op.add(strict, diag(isUnit ? filled([array.length], 1, array.dtype) : diagonal(array)));
}
