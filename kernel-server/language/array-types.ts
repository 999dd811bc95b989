/** Teaches the checker what operators and brackets do on arrays. */
import { fileURLToPath } from "node:url";
import type TS from "typescript";
import {
  arrayOperator,
  isArrayPrefix,
  isComma,
  keysOf,
  spellingOf,
  wrapped,
  writerOf,
} from "./syntax.js";
import { type HookContext, hooks, ts } from "./typescript.js";

const F = ts.TypeFlags;

export const OPERATOR_TYPES = fileURLToPath(new URL("operator-types.d.ts", import.meta.url));
const NUMERIC_FOLDER = fileURLToPath(new URL("../../numeric/", import.meta.url));

type Alias = "AnyArray" | "Float" | "Binary" | "ViewOf" | "ItemOf";
export type Widening = "any" | "array";

/** What the hooks need from the workspace that is being checked. */
export const checking: {
  operatorTypes?: TS.SourceFile;
  /** Variables that hold more than their first value suggests, by file and position. */
  widened: Map<string, Map<number, Widening>>;
} = { widened: new Map() };

function isFromLibrary(declaration: TS.Node | undefined): boolean {
  return declaration?.getSourceFile().fileName.startsWith(NUMERIC_FOLDER) ?? false;
}

export function isLibraryFunction(type: TS.Type): boolean {
  return type.getCallSignatures().some(({ declaration }) => isFromLibrary(declaration));
}

function isClass(type: TS.Type, name: string): boolean {
  const symbol = type.getSymbol();
  return symbol?.name === name && isFromLibrary(symbol.valueDeclaration);
}

function hasPart(type: TS.Type, test: (part: TS.Type) => boolean): boolean {
  if (type.isUnionOrIntersection()) {
    return type.types.some((part) => hasPart(part, test));
  }
  const constraint = type.flags & F.Instantiable ? type.getConstraint() : undefined;
  return constraint === undefined || constraint === type ? test(type) : hasPart(constraint, test);
}

/** Surely an array, and not perhaps an element of one. */
export function isArray(type: TS.Type): boolean {
  return isClass(type, "NDArray");
}

export function involvesArray(type: TS.Type): boolean {
  return hasPart(type, isArray);
}

/** Whether the type mentions an array or a complex number. */
export function isNumeric(type: TS.Type): boolean {
  return hasPart(type, (part) => isArray(part) || isClass(part, "Complex"));
}

export function isUnknown(type: TS.Type): boolean {
  return (type.flags & (F.Any | F.Unknown)) !== 0;
}

const PRIMITIVE =
  F.NumberLike | F.StringLike | F.BooleanLike | F.BigIntLike | F.ESSymbolLike | F.VoidLike | F.Null;

export function isPrimitive(type: TS.Type): boolean {
  if (type.isUnion()) {
    return type.types.every(isPrimitive);
  }
  return hasPart(type, (part) => (part.flags & PRIMITIVE) !== 0) && !isNumeric(type);
}

function alias({ checker, instantiate }: HookContext, name: Alias, ...types: TS.Type[]): TS.Type {
  const module = checking.operatorTypes && checker.getSymbolAtLocation(checking.operatorTypes);
  const symbol = module && checker.tryGetMemberInModuleExports(name, module);
  if (symbol === undefined) {
    throw new Error(`${OPERATOR_TYPES} is missing; run \`warpbook setup\``);
  }
  return types.length === 0 ? checker.getDeclaredTypeOfSymbol(symbol) : instantiate(symbol, types);
}

function operandType(context: HookContext, node: TS.Expression, type: TS.Type): TS.Type {
  const spelling = spellingOf(node);
  return spelling === "i"
    ? context.checker.getBigIntType()
    : spelling === "f"
      ? alias(context, "Float")
      : type;
}

function isIndexList(node: TS.Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  return isComma(parent)
    ? isIndexList(parent)
    : ts.isElementAccessExpression(parent) && parent.argumentExpression === outer;
}

hooks.binary = (context, token, left, right) => {
  const node = token.parent;
  const { checker } = context;
  if (node === undefined || !ts.isBinaryExpression(node) || node.operatorToken !== token) {
    return undefined;
  }
  if (isComma(node) && isIndexList(node)) {
    return right;
  }
  if (token.kind === ts.SyntaxKind.InstanceOfKeyword && left.isIntersection()) {
    return checker.getBooleanType();
  }
  const operator = arrayOperator(node);
  const isText = (type: TS.Type): boolean =>
    hasPart(type, (part) => (part.flags & F.StringLike) !== 0);
  if (operator === undefined || isText(left) || isText(right)) {
    return undefined;
  }
  if (operator.assigns && isArray(left)) {
    return left;
  }
  if (isNumeric(left) || isNumeric(right)) {
    const operands = [
      operandType(context, node.left, left),
      operandType(context, node.right, right),
    ];
    return alias(context, "Binary", checker.getStringLiteralType(operator.rule), ...operands);
  }
  // TypeScript takes `x * 2` for a number even when `x` could be anything, an array included.
  return (left.flags | right.flags) & F.Any ? checker.getAnyType() : undefined;
};

hooks.unary = (_, node, operand) =>
  isArrayPrefix(node) && (isNumeric(operand) || operand.flags & F.Any) ? operand : undefined;

hooks.element = (context, node, target, key) => {
  const { checker } = context;
  if (target.flags & F.Any && (involvesArray(key) || checker.isArrayType(key))) {
    return target;
  }
  const isMember =
    key.flags & F.ESSymbolLike || (key.isStringLiteral() && target.getProperty(key.value));
  if (!involvesArray(target) || isMember) {
    return undefined;
  }
  if (writerOf(node) !== undefined) {
    return checker.getAnyType();
  }
  const keepsAxis = (index: TS.Expression): boolean => {
    if (ts.isStringLiteralLike(index) || ts.isTemplateExpression(index)) {
      return /:|None|\.\.\./.test(index.getText());
    }
    return index.kind === ts.SyntaxKind.NullKeyword || isArray(checker.getTypeAtLocation(index));
  };
  return alias(context, keysOf(node).some(keepsAxis) ? "ViewOf" : "ItemOf", target);
};

hooks.variable = (context, declaration) => {
  if (
    !ts.isVariableDeclaration(declaration) &&
    !ts.isBindingElement(declaration) &&
    !ts.isParameter(declaration)
  ) {
    return undefined;
  }
  const widening = checking.widened.get(declaration.getSourceFile().fileName)?.get(declaration.pos);
  if (widening === undefined) {
    return undefined;
  }
  return widening === "any" ? context.checker.getAnyType() : alias(context, "AnyArray");
};

function dtypesOf({ checker }: HookContext, array: TS.Type): readonly TS.Type[] {
  const [dtype] = checker.getTypeArguments(array as TS.TypeReference);
  return dtype?.isUnion() ? dtype.types : [dtype];
}

/** Where rank or dtype is uncertain, what might fit is let through. */
hooks.assignable = (context, source, target) => {
  if (target.isIntersection() && target.types.some(isArray)) {
    const array = target.types.find(isArray) as TS.Type;
    const scalars = target.types.filter((part) => part !== array);
    const fitsScalar =
      isPrimitive(source) &&
      scalars.some((part) => context.checker.isTypeAssignableTo(source, part));
    return (
      fitsScalar ||
      (isArray(source) && context.checker.isTypeAssignableTo(source, array)) ||
      undefined
    );
  }
  if (target.flags & source.flags & F.Object && isArray(target) && isArray(source)) {
    const wanted = dtypesOf(context, target);
    return dtypesOf(context, source).some((dtype) => wanted.includes(dtype)) || undefined;
  }
  return undefined;
};
