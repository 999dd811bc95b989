/** Questions about dtypes: their families, and which converts to which. */

import type { DTypeLike, DTypeSpelling, Spelt } from "../../base/dtype.js";
import { DType, toDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Casting } from "../../base/promotion.js";
import { CASTINGS, canCast, promote } from "../../base/promotion.js";
import { takingLiterals } from "../../base/scalar.js";
import { bind, toChoice } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Promote } from "../../engine/types.js";
import { filled } from "../creation/filled.js";
import { classify } from "../elementwise/operands.js";

/** A family of dtypes, such as `np.floating`. */
class Category {
  readonly name: string;
  /** @internal */
  readonly kinds: string;

  /** @internal */
  constructor(name: string, kinds: string) {
    this.name = name;
    this.kinds = kinds;
    Object.freeze(this);
  }
}

/**
 * Every dtype but bool.
 * @example np.issubdtype("int8", np.number)
 */
export const number: Category = new Category("number", "iufc");

/**
 * The signed and unsigned integers.
 * @example np.issubdtype("uint8", np.integer)
 */
export const integer: Category = new Category("integer", "iu");

/**
 * int8 to int64.
 * @example np.issubdtype("int8", np.signedinteger)
 */
export const signedinteger: Category = new Category("signedinteger", "i");

/**
 * uint8 to uint64.
 * @example np.issubdtype("uint8", np.unsignedinteger)
 */
export const unsignedinteger: Category = new Category("unsignedinteger", "u");

/**
 * The real and complex floats.
 * @example np.issubdtype("complex64", np.inexact)
 */
export const inexact: Category = new Category("inexact", "fc");

/**
 * The real floats.
 * @example np.issubdtype("float32", np.floating)
 */
export const floating: Category = new Category("floating", "f");

/**
 * complex64 and complex128.
 * @example np.issubdtype("complex64", np.complexfloating)
 */
export const complexfloating: Category = new Category("complexfloating", "c");

const KINDS = {
  bool: "b",
  "signed integer": "i",
  "unsigned integer": "u",
  integral: "iu",
  "real floating": "f",
  "complex floating": "c",
  numeric: "iufc",
};
type KindName = keyof typeof KINDS;

/**
 * The dtype with a name, which may also be a short one such as "f8".
 * @example np.dtype("float32").itemsize
 */
export function dtype<D extends DTypeSpelling>(dtype: DTypeLike<D>): DType<Spelt<D>>;
export function dtype(dtype: string): DType;
export function dtype(name: unknown): DType {
  return toDType(name);
}

/**
 * Whether a dtype, or a whole family, belongs to another.
 * @example np.issubdtype(np.float32, np.floating)
 */
export function issubdtype(arg1: DTypeLike | Category, arg2: DTypeLike | Category): boolean {
  const inner = arg1 instanceof Category ? arg1 : toDType(arg1);
  if (!(arg2 instanceof Category)) {
    return inner === toDType(arg2);
  }
  return [...(inner instanceof Category ? inner.kinds : inner.kind)].every((kind) =>
    arg2.kinds.includes(kind),
  );
}

/**
 * Whether a dtype is one of those given, or of a kind that the Array API names.
 * @example np.isdtype(np.int8, ["integral", "bool"])
 */
export function isdtype(
  dtype: DTypeLike,
  kind: DType | KindName | readonly (DType | KindName)[],
): boolean {
  const given = toDType(dtype);
  return [kind]
    .flat()
    .map((wanted) =>
      wanted instanceof DType
        ? wanted === given
        : KINDS[toChoice(wanted, "kind", Object.keys(KINDS) as KindName[], "bool")].includes(
            given.kind,
          ),
    )
    .includes(true);
}

/**
 * Whether a casting rule, "safe" by default, allows a conversion.
 * @example np.can_cast("int32", "float32")
 */
export function can_cast(
  from_: DTypeLike | NDArray,
  to: DTypeLike,
  casting?: Casting | { casting?: Casting },
): boolean;
export function can_cast(from: unknown, ...rest: unknown[]): boolean {
  const { to, casting } = bind("can_cast", rest, ["to", "casting"]);
  return canCast(
    from instanceof NDArray ? from.dtype : toDType(from),
    toDType(to),
    toChoice(casting, "casting", CASTINGS, "safe"),
  );
}

/**
 * The narrowest dtype that holds two others.
 * @example np.promote_types("int8", "uint8")
 */
export function promote_types<A extends DTypeSpelling, B extends DTypeSpelling>(
  type1: DTypeLike<A>,
  type2: DTypeLike<B>,
): DType<Promote<Spelt<A>, Spelt<B>>>;
export function promote_types(type1: unknown, type2: unknown): DType {
  return promote([toDType(type1), toDType(type2)]);
}

/**
 * The dtype in which arrays, dtypes and single numbers would meet.
 * @example np.result_type(np.zeros(2, "float32"), 2.5)
 */
export function result_type(...operands: (ArrayLike | DTypeLike)[]): DType {
  if (operands.length === 0) {
    throw new ValueError("result_type() needs at least one array or dtype");
  }
  const values = operands.map((operand) =>
    typeof operand === "string" || operand instanceof DType
      ? filled([0], 0, toDType(operand))
      : operand,
  );
  return promote(classify(values, false).types);
}
takingLiterals(result_type);
