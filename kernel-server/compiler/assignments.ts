/** Finds the variables that code assigns, however it does so, and the types that they are given. */
import type TS from "typescript";
import { isAssignment, unwrapped, walk, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";

/** A type that is worked out only when it is needed. */
export type Assigned = (checker: TS.TypeChecker) => TS.Type;
type Visit = (name: TS.Identifier, assigned: Assigned) => void;

export const ANYTHING: Assigned = (checker) => checker.getAnyType();

function iteratedType(checker: TS.TypeChecker, whole: TS.Type): TS.Type | undefined {
  const method = whole.getProperties().find(({ name }) => name.startsWith("__@iterator@"));
  const [signature] = method ? checker.getTypeOfSymbol(method).getCallSignatures() : [];
  const iterator = signature?.getReturnType() as TS.TypeReference | undefined;
  return iterator?.target && checker.getTypeArguments(iterator)[0];
}

/** What destructuring or iteration takes from `whole`, at `key` if that is known. */
function partOf(assigned: Assigned, key: string, isIterated = true): Assigned {
  return (checker) => {
    const whole = assigned(checker);
    const property = whole.getProperty(key);
    const element = isIterated && (whole.getNumberIndexType() ?? iteratedType(checker, whole));
    return property ? checker.getTypeOfSymbol(property) : element || checker.getAnyType();
  };
}

/** Visits each variable in the left side of an assignment, which may be a pattern. */
export function forEachTarget(node: TS.Expression, assigned: Assigned, visit: Visit): void {
  const target = unwrapped(node);
  if (isAssignment(target)) {
    forEachTarget(target.left, assigned, visit);
  } else if (ts.isSpreadElement(target)) {
    forEachTarget(target.expression, ANYTHING, visit);
  } else if (ts.isArrayLiteralExpression(target)) {
    for (const [at, element] of target.elements.entries()) {
      forEachTarget(element, partOf(assigned, String(at)), visit);
    }
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const property of target.properties) {
      const key = property.name && "text" in property.name ? property.name.text : "";
      if (ts.isPropertyAssignment(property)) {
        forEachTarget(property.initializer, partOf(assigned, key, false), visit);
      } else if (ts.isShorthandPropertyAssignment(property)) {
        visit(property.name, partOf(assigned, key, false));
      } else if (ts.isSpreadAssignment(property)) {
        forEachTarget(property.expression, ANYTHING, visit);
      }
    }
  } else if (ts.isIdentifier(target)) {
    visit(target, assigned);
  }
}

/** Visits each variable that an assignment or the head of a loop writes, in the order of the text. */
export function forEachAssigned(file: TS.SourceFile, visit: Visit): void {
  walk(file, (node) => {
    if (isAssignment(node)) {
      const value = node.operatorToken.kind === ts.SyntaxKind.EqualsToken ? node.right : node;
      forEachTarget(node.left, (checker) => checker.getTypeAtLocation(value), visit);
    } else if (ts.isForOfStatement(node) && !ts.isVariableDeclarationList(node.initializer)) {
      const items = partOf((checker) => checker.getTypeAtLocation(node.expression), "");
      forEachTarget(node.initializer, node.awaitModifier ? ANYTHING : items, visit);
    } else if (ts.isForInStatement(node) && !ts.isVariableDeclarationList(node.initializer)) {
      forEachTarget(node.initializer, (checker) => checker.getStringType(), visit);
    }
  });
}

const assignedFields = new WeakMap<TS.SourceFile, Set<string>>();

/** The `name` of each `something.name = …`. */
export function fieldsAssignedIn(file: TS.SourceFile): ReadonlySet<string> {
  const names = assignedFields.get(file) ?? new Set();
  if (!assignedFields.has(file)) {
    walk(file, (node) => {
      if (ts.isPropertyAccessExpression(node) && writerOf(node) !== undefined) {
        names.add(node.name.text);
      }
    });
    assignedFields.set(file, names);
  }
  return names;
}
