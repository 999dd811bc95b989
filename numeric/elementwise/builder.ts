/** Builds the nodes of elementwise operations from the table. */
import { bool, type DType, int64, uint64 } from "../core/dtype.js";
import { cast, constant, Node } from "../core/graph.js";
import { type Builder, OPERATIONS, type OperationName } from "../core/operations.js";
import type { Scalar } from "../core/scalar.js";
import type { Shape } from "../core/shape.js";

export class NodeBuilder implements Builder<Node> {
  readonly dtype: DType;
  readonly #shape: Shape;

  constructor(dtype: DType, shape: Shape) {
    this.dtype = dtype;
    this.#shape = shape;
  }

  apply(operation: string, ...operands: Node[]): Node {
    return new Node(operation, this.dtype, this.#shape, operands);
  }

  test(operation: string, ...operands: Node[]): Node {
    return new Node(operation, bool, this.#shape, operands);
  }

  constant(value: Scalar, dtype = this.dtype): Node {
    return constant(value, dtype);
  }

  known(operand: Node): Scalar | undefined {
    return operand.shape.length === 0 && operand.operation === "constant" && !operand.deferred
      ? operand.value
      : undefined;
  }

  /** The named operation on operands that have this builder's dtype. */
  build(name: OperationName, operands: readonly Node[]): Node {
    const { expand, output } = OPERATIONS[name];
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
