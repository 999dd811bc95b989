/** The types of the ufuncs. */
import type { DTypeName } from "../core/dtype.js";
import type { NDArray } from "../core/ndarray.js";
import type {
  ArrayLike,
  Common,
  DTypeOf,
  Elementwise,
  Floating,
  Inexact,
  Or,
  Promote,
  RealOf,
} from "../core/types.js";
import type { UfuncOptions } from "./ufunc.js";

/** How a result's dtype follows from that of the operands. */
interface Rules<D extends DTypeName> {
  same: D;
  arithmetic: Promote<D, D extends "bool" ? "int8" : "bool">;
  inexact: Inexact<D>;
  floating: Floating<D>;
  widest: Promote<D, "float64">;
  real: RealOf<D>;
  bool: "bool";
}
export type Rule = keyof Rules<DTypeName>;
export type Ruled<R extends Rule, D extends DTypeName> = Rules<D>[R];

/** An array to write the result into, alone or among the options. */
export type Into<O extends NDArray> = O | (UfuncOptions & { out: O });

export interface Unary<R extends Rule> {
  <X extends ArrayLike, D extends DTypeName = never>(
    x: X,
    options?: UfuncOptions<D> & { out?: null },
  ): Elementwise<Or<D, Ruled<R, DTypeOf<X>>>, X>;
  <O extends NDArray>(x: ArrayLike, out: Into<O>): O;
}

export interface Binary<R extends Rule> {
  <X extends ArrayLike, Y extends ArrayLike, D extends DTypeName = never>(
    x1: X,
    x2: Y,
    options?: UfuncOptions<D> & { out?: null },
  ): Elementwise<Or<D, Ruled<R, Common<X, Y>>>, X, Y>;
  <O extends NDArray>(x1: ArrayLike, x2: ArrayLike, out: Into<O>): O;
}
