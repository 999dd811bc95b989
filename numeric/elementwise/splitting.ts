/** Ufuncs that take numbers apart, and `ldexp`, which puts one back together. */

import { bind } from "../core/arguments.js";
import type { DTypeName } from "../core/dtype.js";
import { float64, int32 } from "../core/dtype.js";
import type { NDArray } from "../core/ndarray.js";
import { OPERATIONS } from "../core/operations.js";
import type { ArrayLike, Common, DTypeOf, Elementwise, Floating, Or } from "../core/types.js";
import { arrayOf } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { toPositions } from "../indexing/along.js";
import { NodeBuilder } from "./builder.js";
import { op } from "./op.js";
import { shapeOf, toNodes } from "./operands.js";
import { deliver } from "./output.js";
import { either } from "./selection.js";
import type { Arity, Ruled } from "./signatures.js";
import { applyUfunc, asUfunc } from "./ufunc.js";

type Outs = { out?: readonly [NDArray | null, NDArray | null] };

interface Splitter<Second extends DTypeName = never> extends Arity<1, 2> {
  <X extends ArrayLike>(
    x: X,
    options?: Outs,
  ): [Elementwise<Floating<DTypeOf<X>>, X>, Elementwise<Or<Second, Floating<DTypeOf<X>>>, X>];
}

interface Divider extends Arity<2, 2> {
  <X extends ArrayLike, Y extends ArrayLike>(
    x1: X,
    x2: Y,
    options?: Outs,
  ): [
    quotient: Elementwise<Ruled<"arithmetic", Common<X, Y>>, X, Y>,
    remainder: Elementwise<Ruled<"arithmetic", Common<X, Y>>, X, Y>,
  ];
}

interface Scaler extends Arity<2> {
  <X extends ArrayLike, Y extends ArrayLike>(
    x1: X,
    x2: Y,
    out?: NDArray | { out?: NDArray | null },
  ): Elementwise<Floating<DTypeOf<X>>, X, Y>;
}

function withTwoResults<Signature>(
  name: string,
  nin: number,
  compute: (...operands: unknown[]) => NDArray[],
): Signature {
  return asUfunc(name, nin, 2, (...given) => {
    const {
      out1,
      out2,
      out = [out1, out2],
    } = bind(name, given.slice(nin), ["out1", "out2"], ["out"]);
    if (given.length < nin || !Array.isArray(out) || out.length !== 2) {
      throw new TypeError(`${name}() takes ${nin} operands, and as out a list of two arrays`);
    }
    return compute(...given.slice(0, nin)).map((result, at) => deliver(name, result, out[at]));
  });
}

function toFloats(name: string, x: unknown): NDArray {
  const array = toArray(x);
  if (array.dtype.kind === "c") {
    throw new TypeError(`ufunc '${name}' is not supported for ${array.dtype}`);
  }
  return toArray(array, OPERATIONS.sqrt.input([array.dtype]));
}

export function splitFraction(values: NDArray): NDArray[] {
  const whole = op.trunc(values);
  return [op.copysign(either(op.isinf(values), 0, op.subtract(values, whole)), values), whole];
}

export function splitExponent(values: NDArray): NDArray[] {
  const logarithm = op.logb(values);
  const exponent = toArray(either(op.isfinite(logarithm), op.add(logarithm, 1), 0), int32);
  return [scaledByTwos(values, op.negative(exponent)), exponent];
}

/** `x` times 2 to whole powers. */
export function scaledByTwos(x: NDArray, powers: NDArray): NDArray {
  const shape = shapeOf([x, powers]);
  const limited =
    powers.dtype === int32 ? powers : op.minimum(op.maximum(toArray(powers, float64), -1e5), 1e5);
  return arrayOf(
    new NodeBuilder(x.dtype, shape).apply(
      "ldexp",
      ...toNodes([x, limited], [x.dtype, int32], shape),
    ),
  );
}

/**
 * `floor_divide` and `remainder` together.
 * @example const [quotient, rest] = np.divmod([7, -7], 3)
 */
export const divmod: Divider = withTwoResults("divmod", 2, (...operands) => [
  applyUfunc("floor_divide", operands),
  applyUfunc("remainder", operands),
]);

/**
 * The fractional and the whole part, both with the number's sign.
 * @example const [fraction, whole] = np.modf([1.5, -2.25])
 */
export const modf: Splitter = withTwoResults("modf", 1, (x) => splitFraction(toFloats("modf", x)));

/**
 * A mantissa from ½ up to 1 in size, and the power of 2 that scales it back.
 * @example const [mantissa, exponent] = np.frexp([8, 0.3])
 */
export const frexp: Splitter<"int32"> = withTwoResults("frexp", 1, (x) =>
  splitExponent(toFloats("frexp", x)),
);

/**
 * `x1` times 2 to the whole power `x2`.
 * @example np.ldexp(0.75, [1, 4])
 */
export const ldexp: Scaler = asUfunc("ldexp", 2, 1, (x1, x2, ...rest) =>
  deliver(
    "ldexp",
    scaledByTwos(toFloats("ldexp", x1), toPositions(x2, "the exponents of ldexp()")),
    bind("ldexp", rest, ["out"]).out,
  ),
);
