/** `np.testing`: checks that throw an `AssertionError` saying where arrays differ. */

import { float64 } from "../../base/dtype.js";
import { AssertionError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import { formatShape, sameShape } from "../../base/shape.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { closeness, equalOrBothNan } from "../elementwise/closeness.js";
import { op } from "../elementwise/op.js";
import { getItem } from "../indexing/access.js";
import { numbersOf, planeOf } from "../indexing/along.js";
import { argwhere } from "../indexing/take.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { represent } from "../printing/format.js";
import { max } from "../reduction/totals.js";

interface Reporting {
  /** Put at the start of the error's message. */
  err_msg?: string;
  /** False leaves the arrays out of the message. */
  verbose?: Flag;
  /** True also demands the same dtype, and does not broadcast a single number. */
  strict?: Flag;
}

function check(
  heading: string,
  values: unknown[],
  given: Partial<Record<keyof Reporting, unknown>>,
  agree: (a: NDArray, b: NDArray) => NDArray,
): void {
  const [actual, desired] = values.map((value) => toArray(value));
  const fail = (problem: string): never => {
    const arrays = toFlag(given.verbose, "verbose", true)
      ? [` ACTUAL: ${represent(actual)}`, ` DESIRED: ${represent(desired)}`]
      : [];
    throw new AssertionError(
      [given.err_msg, heading, problem, ...arrays].filter(Boolean).join("\n"),
    );
  };
  const isStrict = toFlag(given.strict, "strict", false);
  if (
    !sameShape(actual.layout.shape, desired.layout.shape) &&
    (isStrict || (actual.ndim > 0 && desired.ndim > 0))
  ) {
    fail(
      `The shapes ${formatShape(actual.layout.shape)} and ${formatShape(desired.layout.shape)} differ`,
    );
  }
  if (isStrict && actual.dtype !== desired.dtype) {
    fail(`The dtypes ${actual.dtype} and ${desired.dtype} differ`);
  }
  const differs = op.invert(agree(actual, desired));
  const places = argwhere(differs);
  if (places.length > 0) {
    const first = numbersOf(planeOf(places, 0, 0));
    const [got, wanted] = [actual, desired].map((array) =>
      String(getItem(broadcastTo(array, differs.layout.shape), first)),
    );
    const wide = toArray(actual, promote([actual.dtype, float64]));
    const gaps = op.absolute(op.subtract(wide, desired));
    fail(
      `${places.length} of ${differs.size} elements differ, by up to ${max(gaps, { where: differs, initial: 0 })}. At [${first.join(", ")}], ${got} is not ${wanted}`,
    );
  }
}

/**
 * Throws unless `|actual - desired| <= atol + rtol * |desired|` everywhere. `rtol` is 1e-7 and
 * `atol` 0 by default, and NaN equals NaN.
 * @example np.testing.assert_allclose(np.sqrt([2]), [1.41421356])
 */
export function assert_allclose(
  actual: ArrayLike,
  desired: ArrayLike,
  ...rest: Rest<
    [rtol: NumberLike, atol: NumberLike, equal_nan: Flag, err_msg: string, verbose: Flag],
    Reporting & { rtol?: NumberLike; atol?: NumberLike; equal_nan?: Flag }
  >
): void {
  const {
    rtol = 1e-7,
    atol = 0,
    equal_nan = true,
    ...given
  } = bind(
    "assert_allclose",
    rest,
    ["rtol", "atol", "equal_nan", "err_msg", "verbose"],
    ["strict"],
  );
  check(`Not equal to tolerance rtol=${rtol}, atol=${atol}`, [actual, desired], given, (a, b) =>
    closeness("assert_allclose", a, b, [rtol, atol, equal_nan]),
  );
}

/**
 * Throws unless two arrays have the same shape and equal elements. NaN equals NaN.
 * @example np.testing.assert_array_equal([1, NaN], [1, NaN])
 */
export function assert_array_equal(
  actual: ArrayLike,
  desired: ArrayLike,
  ...rest: Rest<[err_msg: string, verbose: Flag], Reporting>
): void {
  check(
    "Arrays are not equal",
    [actual, desired],
    bind("assert_array_equal", rest, ["err_msg", "verbose"], ["strict"]),
    equalOrBothNan,
  );
}
