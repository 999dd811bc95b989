/** Copies a nested `var` that functions use into its box, each time that its declaration gives it a value. */
import type TS from "typescript";
import { make, sequence } from "./emit.js";
import type { Names } from "./names.js";
import { boundNames, isFileVar } from "./syntax.js";
import { ts } from "./typescript.js";

function isForEach(node: TS.Node): node is TS.ForInOrOfStatement {
  return ts.isForInStatement(node) || ts.isForOfStatement(node);
}

function copiesOf(names: Names, declaration: TS.VariableDeclaration): TS.Expression[] {
  return boundNames(declaration.name)
    .filter(({ text }) => names.isSharedVar(text))
    .map(({ text }) => make.createAssignment(names.box(text), make.createIdentifier(text)));
}

/** A further declarator makes the copy, since the head of a `for` has no room for a statement. */
function afterDeclarators(
  names: Names,
  list: TS.VariableDeclarationList,
): TS.VariableDeclarationList {
  const declarations = list.declarations.flatMap((declaration) => {
    const copies = declaration.initializer === undefined ? [] : copiesOf(names, declaration);
    return copies.length === 0
      ? declaration
      : [
          declaration,
          make.createVariableDeclaration("$copied", undefined, undefined, sequence(...copies)),
        ];
  });
  return make.updateVariableDeclarationList(list, declarations);
}

function beforeBody(names: Names, loop: TS.ForInOrOfStatement): TS.Statement {
  const { initializer, expression, statement } = loop;
  const [declaration] = (initializer as TS.VariableDeclarationList).declarations;
  const copies = copiesOf(names, declaration).map((copy) => make.createExpressionStatement(copy));
  const body = copies.length === 0 ? statement : make.createBlock([...copies, statement]);
  return ts.isForInStatement(loop)
    ? make.updateForInStatement(loop, initializer, expression, body)
    : make.updateForOfStatement(loop, loop.awaitModifier, initializer, expression, body);
}

/** `rewritten` is `original` with its children rewritten. */
export function withSharedVars<T extends TS.Node>(names: Names, original: T, rewritten: T): T;
export function withSharedVars(names: Names, original: TS.Node, rewritten: TS.Node): TS.Node {
  if (isFileVar(original) && !isForEach(original.parent)) {
    return afterDeclarators(names, rewritten as TS.VariableDeclarationList);
  }
  return isForEach(original) && isFileVar(original.initializer)
    ? beforeBody(names, rewritten as TS.ForInOrOfStatement)
    : rewritten;
}
