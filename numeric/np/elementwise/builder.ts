/** Builds the nodes of elementwise operations from the table. */
import {
  bool,
  computedAs,
  type DType,
  float32,
  float128,
  int64,
  isHalf,
  refuseQuad,
  uint64,
} from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import type { Shape } from "../../base/shape.js";
import { cast, constant, Node } from "../../engine/graph.js";
import { type Builder, OPERATIONS, type OperationName } from "../../engine/operations.js";

/** What float128 has: arithmetic, and the functions of NVIDIA's for it. */
export const ON_QUADS: ReadonlySet<string> = new Set(
  `add subtract multiply divide remainder fmod power float_power negative positive absolute fabs sign
  square reciprocal conjugate maximum minimum fmax fmin floor ceil trunc rint copysign sqrt hypot exp
  exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arccosh
  arctanh logb ldexp expit logit equal not_equal less less_equal greater greater_equal isnan isinf
  isfinite signbit c_exp10 c_fdim c_fma c_remainder c_round`.split(/\s+/),
);

function widened(node: Node): Node {
  return cast(node, computedAs(node.dtype));
}

/** Work on 16-bit floats is done in float32, and rounded after each operation. */
export class NodeBuilder implements Builder<Node> {
  readonly dtype: DType;
  readonly #shape: Shape;

  constructor(dtype: DType, shape: Shape) {
    this.dtype = dtype;
    this.#shape = shape;
  }

  apply(operation: string, ...operands: Node[]): Node {
    const node = new Node(operation, computedAs(this.dtype), this.#shape, operands.map(widened));
    return cast(node, this.dtype);
  }

  test(operation: string, ...operands: Node[]): Node {
    return new Node(operation, bool, this.#shape, operands.map(widened));
  }

  constant(value: Scalar, dtype = this.dtype): Node {
    return constant(value, dtype);
  }

  known(operand: Node): Scalar | undefined {
    const isWidened = operand.operation === "cast" && isHalf(operand.arguments[0].dtype);
    const { shape, operation, deferred, value } = isWidened ? operand.arguments[0] : operand;
    return shape.length === 0 && operation === "constant" && !deferred ? value : undefined;
  }

  /** The named operation on operands that have this builder's dtype. */
  build(name: OperationName, operands: readonly Node[]): Node {
    const { expand, output } = OPERATIONS[name];
    if (this.dtype === float128 && !ON_QUADS.has(name)) {
      refuseQuad(`${name}()`, this.dtype);
    }
    if (isHalf(this.dtype) && name !== "nextafter") {
      return cast(
        new NodeBuilder(float32, this.#shape).build(name, operands.map(widened)),
        output(this.dtype),
      );
    }
    return (
      expand?.(this, operands[0], operands[1]) ??
      new Node(name, output(this.dtype), this.#shape, operands)
    );
  }
}

/** Compares int64 with uint64 exactly, which their common dtype, float64, cannot. */
export function compareMixed(name: OperationName, operands: readonly Node[], shape: Shape): Node {
  const signed = new NodeBuilder(int64, shape);
  const signedFirst = operands[0].dtype === int64;
  const isNegative = signed.test("less", operands[signedFirst ? 0 : 1], signed.constant(0));
  const stand = (signedFirst ? [-1, 0] : [0, -1]).map((value) => signed.constant(value));
  const unsigned = operands.map((operand) => cast(operand, uint64));
  return signed.test(
    "where",
    isNegative,
    signed.build(name, stand),
    new NodeBuilder(uint64, shape).build(name, unsigned),
  );
}
