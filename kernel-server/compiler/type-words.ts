/** Says in a few words what a function returns, where its type spells out every rule of promotion. */
import type TS from "typescript";
import { ts } from "./typescript.js";

const F = ts.TypeFlags;
const MOST_LEVELS = 12;
const SCALARS = ["number", "boolean", "bigint", "Complex"];

function typeOfBranch(
  checker: TS.TypeChecker,
  type: TS.ConditionalType,
  node: TS.TypeNode,
): TS.Type {
  const branch = checker.getTypeFromTypeNode(node);
  const at = type.aliasSymbol?.declarations
    ?.find(ts.isTypeAliasDeclaration)
    ?.typeParameters?.findIndex(({ name }) => name.text === node.getText());
  return type.aliasTypeArguments?.[at ?? -1] ?? branch;
}

function tupleWords(
  checker: TS.TypeChecker,
  type: TS.TupleTypeReference,
  level: number,
  names?: string[],
): string {
  const items = checker.getTypeArguments(type).map((item, at) => {
    const label = names?.[at] ?? type.target.labeledElementDeclarations?.[at]?.name.getText();
    const repeats = type.target.elementFlags[at] & ts.ElementFlags.Variable;
    return `${repeats ? "..." : ""}${label ?? wordsFor(checker, [item], level)}`;
  });
  return `[${items.join(", ")}]`;
}

function objectWords(checker: TS.TypeChecker, type: TS.Type, level: number): string {
  if (checker.isTupleType(type)) {
    return tupleWords(checker, type as TS.TupleTypeReference, level);
  }
  if (checker.isArrayType(type)) {
    const item = wordsFor(checker, checker.getTypeArguments(type as TS.TypeReference), level);
    return item.includes(" | ") ? `(${item})[]` : `${item}[]`;
  }
  const template = type.getSymbol()?.declarations?.find(ts.isMappedTypeNode)?.type;
  if (template !== undefined && checker.isArrayLikeType(type)) {
    return `${wordsFor(checker, [checker.getTypeFromTypeNode(template)], level)}[]`;
  }
  const name = type.getSymbol()?.name ?? "__";
  if (!name.startsWith("__")) {
    return name;
  }
  const keys = type.getProperties().map((property) => property.name);
  return type.getCallSignatures().length > 0
    ? "function"
    : keys.length > 0
      ? `{ ${keys.join(", ")} }`
      : "object";
}

/** Each thing that a value of the type can be. */
function choicesOf(checker: TS.TypeChecker, type: TS.Type, level: number): string[] {
  const within = (part: TS.Type): string[] => choicesOf(checker, part, level + 1);
  if (level > MOST_LEVELS || type.flags & F.Never) {
    return [];
  }
  const alias = type.aliasSymbol?.name;
  if (alias === "Item" || alias === "Elementwise") {
    return ["NDArray", "scalar"];
  }
  if (alias === "Nested") {
    return ["list", "scalar"];
  }
  if (type.isUnion()) {
    return type.types.flatMap(within);
  }
  if (type.isIntersection()) {
    // Results that have both positions and names are shown by their names.
    const tuple = type.types.find(checker.isTupleType) as TS.TupleTypeReference | undefined;
    const names = type.types
      .flatMap((part) => (part === tuple ? [] : part.getProperties()))
      .map(({ name }) => name);
    if (tuple !== undefined) {
      return [tupleWords(checker, tuple, level + 1, names)];
    }
    const parts = type.types.flatMap(within);
    return parts.includes("NDArray") ? parts : parts.slice(0, 1);
  }
  if (type.flags & F.Conditional) {
    const conditional = type as TS.ConditionalType;
    const { trueType, falseType } = conditional.root.node;
    return [trueType, falseType].flatMap((node) =>
      within(typeOfBranch(checker, conditional, node)),
    );
  }
  if (type.flags & F.Instantiable) {
    const constraint = checker.getBaseConstraintOfType(type);
    return constraint === undefined || constraint === type ? ["any"] : within(constraint);
  }
  return type.flags & F.Object
    ? [objectWords(checker, type, level + 1)]
    : [checker.typeToString(checker.getBaseTypeOfLiteralType(type))];
}

/** Such as `NDArray | scalar` or `[eigenvalues, eigenvectors]`. */
export function wordsFor(checker: TS.TypeChecker, types: readonly TS.Type[], level = 0): string {
  const choices = [...new Set(types.flatMap((type) => choicesOf(checker, type, level)))];
  const isMixed =
    choices.includes("NDArray") || choices.filter((choice) => SCALARS.includes(choice)).length > 1;
  const merged = choices.map((choice) => (isMixed && SCALARS.includes(choice) ? "scalar" : choice));
  return [...new Set(merged)]
    .sort((a, b) => Number(a === "scalar") - Number(b === "scalar"))
    .join(" | ");
}
