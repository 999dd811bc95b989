/** How `cuda.math` takes its arguments: as float64, or as float128 if one is. */

import type { DTypeName } from "../../base/dtype.js";
import { float64, float128, refuseQuad } from "../../base/dtype.js";
import { isScalar } from "../../base/scalar.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Elementwise, Item } from "../../engine/types.js";
import { arrayOf } from "../../engine/values.js";
import { toArray } from "../../np/creation/convert.js";
import { NodeBuilder, ON_QUADS } from "../../np/elementwise/builder.js";
import { shapeOf, toNodes } from "../../np/elementwise/operands.js";

type Precise<X> = [DTypeOf<X>] extends ["float128"] ? "float128" : "float64";
type Result<X, D extends DTypeName = Precise<X>> = Elementwise<D, X>;

export type OfOne = <X extends ArrayLike>(x: X) => Result<X>;
export type OfTwo = <X extends ArrayLike, Y extends ArrayLike>(
  x: X,
  y: Y,
) => Elementwise<"float128" extends Precise<X> | Precise<Y> ? "float128" : "float64", X, Y>;
export type OfThree = <X extends ArrayLike>(x: X, y: ArrayLike, z: ArrayLike) => Item<Precise<X>>;
export type OfFour = (a: ArrayLike, b: ArrayLike, c: ArrayLike, d: ArrayLike) => Item<"float64">;
export type OfVectors = (p: ArrayLike) => Item<"float64">;
export type ToInteger<D extends DTypeName> = <X extends ArrayLike>(x: X) => Result<X, D>;
export type ToPair = <X extends ArrayLike>(x: X) => [Result<X>, Result<X>];
export type ToParts = <X extends ArrayLike>(x: X) => [Result<X>, Result<X, "int32">];
export type ToQuotient = (
  x: ArrayLike,
  y: ArrayLike,
) => [remainder: Item<"float64">, quotient: Item<"int32">];

export function toReals(name: string, values: readonly unknown[]): NDArray[] {
  const arrays = values.map((value) => toArray(value));
  if (arrays.some(({ dtype }) => dtype.kind === "c")) {
    throw new TypeError(`cuda.math.${name}() takes real numbers; np has the complex functions`);
  }
  const dtype = arrays.some((array) => array.dtype === float128) ? float128 : float64;
  return arrays.map((array) => toArray(array, dtype));
}

/** An operation of the back ends', without NumPy's short cuts and special values. */
export function apply(name: string, operation: string, values: readonly unknown[]): NDArray {
  const operands = values.some((value) => !isScalar(value))
    ? values
    : values.map((value) => toArray(value));
  const arrays = toReals(
    name,
    operands.filter((value) => !isScalar(value)),
  );
  const { dtype } = arrays[0];
  const all = operands.map((value) => (isScalar(value) ? value : (arrays.shift() as NDArray)));
  // float128 has one version of each function.
  const chosen =
    dtype === float128 && !ON_QUADS.has(operation)
      ? operation.replace(/^c_/, "").replace(/^a(?=tanh)/, "arc")
      : operation;
  if (!ON_QUADS.has(chosen)) {
    refuseQuad(`cuda.math.${name}()`, dtype);
  }
  const shape = shapeOf(all);
  return arrayOf(
    new NodeBuilder(dtype, shape).apply(
      chosen,
      ...toNodes(
        all,
        all.map(() => dtype),
        shape,
      ),
    ),
    shape,
  );
}

/** The public function. Its caller supplies the type. */
export function define<Signature>(
  name: string,
  arity: number,
  compute: string | ((...values: unknown[]) => NDArray | NDArray[]),
): Signature {
  const call = (...values: unknown[]): unknown => {
    if (values.length !== arity) {
      throw new TypeError(
        `cuda.math.${name}() takes ${arity} argument${arity === 1 ? "" : "s"}, not ${values.length}`,
      );
    }
    const result = typeof compute === "string" ? apply(name, compute, values) : compute(...values);
    return Array.isArray(result) ? result.map(unwrap) : unwrap(result);
  };
  return Object.defineProperty(call, "name", { value: name }) as Signature;
}
