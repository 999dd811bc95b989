/** Complaints that are right for TypeScript, but not for a cell, which may be plain JavaScript. */
import type TS from "typescript";
import { involvesArray, isNumeric, isUnknown } from "./array-types.js";
import { fieldsAssignedIn } from "./assignments.js";
import type { History } from "./history.js";
import { ownSignatures } from "./signatures.js";
import { arrayOperator, unwrapped, writerOf } from "./syntax.js";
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

/** In JavaScript, an object or a class has the fields that are assigned to it. */
function isAddedField({ checker, node, history, file }: Complaint): boolean {
  const { parent } = node;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== node) {
    return false;
  }
  const owner = checker.getApparentType(checker.getTypeAtLocation(parent.expression));
  const declaration = owner.getSymbol()?.valueDeclaration;
  if (declaration === undefined || declaration.getSourceFile().isDeclarationFile) {
    return false;
  }
  const name = parent.name.text;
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

/** The members of NumPy's scalars, which the compiler gives to plain numbers and booleans. */
const SCALAR_MEMBER =
  /^(?:real|imag|T|item|tolist|conj(?:ugate)?|copy|round|astype|clip|sum|prod|m(?:ean|in|ax)|any|all|squeeze|reshape|ravel|flatten)$/;

function isScalarMember({ checker, node }: Complaint): boolean {
  const owner =
    ts.isPropertyAccessExpression(node.parent) && checker.getTypeAtLocation(node.parent.expression);
  const scalar = ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike | ts.TypeFlags.BigIntLike;
  return (
    owner &&
    SCALAR_MEMBER.test(node.getText()) &&
    (owner.isUnion() ? owner.types : [owner]).every(
      (part) => part.flags & scalar || isNumeric(part),
    )
  );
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
