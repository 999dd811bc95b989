/** Complaints that are right for TypeScript, but not for a cell, which may be plain JavaScript. */
import type TS from "typescript";
import { SCALAR_METHODS, SCALAR_PARTS } from "../evaluator/scalar-names.js";
import { involvesArray, isArray, isNumeric, isUnknown } from "./array-types.js";
import { fieldsAssignedIn } from "./assignments.js";
import type { History } from "./history.js";
import { ownSignatures } from "./signatures.js";
import { arrayOperator, isAssignment, unwrapped, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

interface Complaint extends Checked {
  readonly node: TS.Node;
  readonly text: string;
  readonly history: History;
}

/** `a += 1` changes an array in place, and leaves the variable as it is. */
function isInPlace({ checker, node }: Complaint): boolean {
  const writer = writerOf(node);
  const symbol = checker.getSymbolAtLocation(node);
  const type = symbol && checker.getTypeOfSymbol(symbol);
  const isCompound =
    writer &&
    ts.isBinaryExpression(writer) &&
    unwrapped(writer.left) === node &&
    arrayOperator(writer);
  return Boolean(isCompound && type && (involvesArray(type) || isUnknown(type)));
}

/** The type of `a`, where `node` is the `b` of `a.b`. */
function ownerOf(checker: TS.TypeChecker, node: TS.Node): TS.Type | undefined {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.name === node
    ? checker.getTypeAtLocation(parent.expression)
    : undefined;
}

/** In JavaScript, an object or a class has the fields that are assigned to it. */
function isAddedField({ checker, node, history, file }: Complaint): boolean {
  const declaration = ownerOf(checker, node)?.getSymbol()?.valueDeclaration;
  if (declaration === undefined || declaration.getSourceFile().isDeclarationFile) {
    return false;
  }
  const name = node.getText();
  const isEmpty = ts.isObjectLiteralExpression(declaration) && declaration.properties.length === 0;
  return isEmpty || history.assignedFields.has(name) || fieldsAssignedIn(file).has(name);
}

function isWrittenOut(node: TS.Node): boolean {
  return ts.isObjectLiteralExpression(node)
    ? node.properties.every((one) => ts.isPropertyAssignment(one) && isWrittenOut(one.initializer))
    : ts.isLiteralExpression(node) || ts.isArrayLiteralExpression(node);
}

/**
 * Text in a variable is typed `string` and a list `number[]`, which is too vague for a choice such as
 * `"same"` or for a pair. Warpbook's functions check those when they run.
 */
function isVagueArgument({ checker, node, text }: Complaint): boolean {
  const call = ts.findAncestor(node, ts.isCallExpression);
  if (
    call === undefined ||
    ownSignatures(checker.getTypeAtLocation(call.expression)).length === 0
  ) {
    return false;
  }
  const value = ts.isPropertyAssignment(node.parent) ? node.parent.initializer : node;
  return (
    !isWrittenOut(value) && /ype '(?:string|number\[\])(?:\[\])*' is not assignable/.test(text)
  );
}

/** The compiler gives plain numbers and booleans the members of NumPy's scalars. */
function isScalarMember({ checker, node }: Complaint): boolean {
  const owner = ownerOf(checker, node);
  const scalar = ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike;
  return (
    owner !== undefined &&
    [...SCALAR_METHODS, ...SCALAR_PARTS].includes(node.getText()) &&
    (owner.isUnion() ? owner.types : [owner]).every(
      (part) => part.flags & scalar || isNumeric(part),
    )
  );
}

/** A generator's `next().value` may be nothing, and parsed JSON may be anything. */
function isOfVagueOwner({ checker, node }: Complaint): boolean {
  const owner = ownerOf(checker, node);
  const parts = owner?.isUnion() ? owner.types : [];
  return (
    (owner !== undefined && isUnknown(owner)) ||
    (parts.length > 0 &&
      parts.every((part) => part.flags & ts.TypeFlags.Void || part.getProperty(node.getText())))
  );
}

/** A field that has no written type may be given an array of another dtype. */
function changesDType({ checker, node }: Complaint): boolean {
  const writer = ts.findAncestor(node, isAssignment);
  if (writer === undefined || writer.getStart() !== node.getStart()) {
    return false;
  }
  const field = checker.getSymbolAtLocation(writer.left)?.valueDeclaration;
  const isInferred =
    field !== undefined &&
    (ts.isObjectLiteralElement(field) || (ts.isPropertyDeclaration(field) && !field.type));
  return (
    isInferred &&
    [writer.left, writer.right].every((side) => isArray(checker.getTypeAtLocation(side)))
  );
}

/** An untyped parameter is optional if its function looks whether it was given. */
function leavesOutOptional({ checker, node }: Complaint): boolean {
  const call = ts.findAncestor(node, ts.isCallOrNewExpression);
  const callee = call && checker.getResolvedSignature(call)?.declaration;
  const missing = [...(callee?.parameters ?? [])].slice(call?.arguments?.length);
  const isLookedAt = (parameter: TS.Node): boolean => {
    const name = ts.isParameter(parameter) && !parameter.type ? parameter.name.getText() : "";
    const test = String.raw`(?<![\w$.])${name} *(?:[=!]==? *(?:undefined|null)|\?|\|\||&&)|(?:if \(!?|typeof )${name}\b`;
    return /^\w+$/.test(name) && new RegExp(test).test(parameter.parent.getText());
  };
  return (
    missing.length > 0 &&
    missing.every((one) => ("initializer" in one && one.initializer) || isLookedAt(one))
  );
}

/** A cell compares shapes by value under `==`, whether or not they have been given names. */
function comparesShape({ checker, node }: Complaint): boolean {
  const isLoose = (outer: TS.Node): outer is TS.BinaryExpression =>
    ts.isBinaryExpression(outer) && arrayOperator(outer)?.rule === "bool";
  const comparison = ts.findAncestor(node, isLoose);
  const isShape = (side: TS.Node): boolean => {
    const declaration = checker.getSymbolAtLocation(side)?.valueDeclaration;
    const value = declaration && ts.isVariableDeclaration(declaration) ? declaration : side;
    return /shape|strides/i.test(value.getText());
  };
  return comparison !== undefined && [comparison.left, comparison.right].some(isShape);
}

function isCaseOfConstant({ checker, node }: Complaint): boolean {
  const subject = ts.findAncestor(node, ts.isSwitchStatement)?.expression;
  return subject !== undefined && checker.getTypeAtLocation(subject).isLiteral();
}

const ALLOWANCES: readonly [codes: number[], applies: (complaint: Complaint) => boolean][] = [
  // A module that has no types, or that only Node's own resolver can find, may still load.
  [[2307, 2882, 7016], () => true],
  // `f(...list)`, where the length of the list is not known.
  [[2556], () => true],
  // A variable that is used before its declaration may have a value from an earlier cell.
  [[2448], ({ node, history }) => history.has(node.getText())],
  // An assignment to a constant or an import.
  [[2588, 2632], isInPlace],
  // A missing property.
  [[2339], isAddedField],
  [[2339, 2551], isScalarMember],
  [[2339], isOfVagueOwner],
  // `const { extra = 2 } = options`
  [[2339], ({ node }) => ts.isBindingElement(node.parent) && node.parent.initializer !== undefined],
  // A `var` that is declared again holds both types (see widening.ts); `resolve()` with no value.
  [[2403, 2794], () => true],
  // A value that does not fit its place.
  [[2322], changesDType],
  // A comparison with a list that is written out.
  [[2839], comparesShape],
  // Too few arguments.
  [[2554], leavesOutOptional],
  // A `case` that cannot be chosen.
  [[2678], isCaseOfConstant],
  // An argument or an option that does not fit.
  [[2322, 2345, 2769], isVagueArgument],
];

export function isAllowed(
  checked: Checked,
  { code, messageText }: TS.Diagnostic,
  node: TS.Node,
  history: History,
): boolean {
  const text = ts.flattenDiagnosticMessageText(messageText, "\n");
  return ALLOWANCES.some(
    ([codes, applies]) => codes.includes(code) && applies({ ...checked, node, text, history }),
  );
}
