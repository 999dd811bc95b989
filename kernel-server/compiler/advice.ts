/** Rewords the checker's complaints where there is a right spelling to give. */
import type TS from "typescript";
import {
  adviseOnMember,
  adviseOnVariable,
  assignmentAdvice,
  type MembersOf,
} from "../python-names.js";
import { involvesArray } from "./array-types.js";
import type { History } from "./history.js";
import { isAssignment, isReference, scopeOf, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";
import { type Checked, isOwnFile } from "./workspace.js";

const UNKNOWN_NAME = [2304, 2552, 18004];
const UNKNOWN_MEMBER = 2339;
const MISSPELT_MEMBER = 2551;
const READ_ONLY = 2540;
const NO_OVERLAP = 2367;

function membersAt(checker: TS.TypeChecker, place: TS.Node): MembersOf {
  return (path) => {
    const [first, ...keys] = path.split(".");
    const found = keys.reduce(
      (symbol, key) => symbol && checker.getTypeOfSymbol(symbol).getProperty(key),
      checker.resolveName(first, place, ts.SymbolFlags.Value, false),
    );
    const members = found && checker.getTypeOfSymbol(found).getApparentProperties();
    return members?.map(({ name }) => name) ?? [];
  };
}

/** The user's variables and those that every cell has, without Node's many globals. */
function variablesAt({ checker, file }: Checked, place: TS.Node): string[] {
  const isOffered = (source: TS.SourceFile): boolean =>
    source === file || isOwnFile(source.fileName);
  return checker
    .getSymbolsInScope(place, ts.SymbolFlags.Value | ts.SymbolFlags.Alias)
    .filter(({ declarations }) => declarations?.some((node) => isOffered(node.getSourceFile())))
    .map(({ name }) => name);
}

export function withAdvice(
  checked: Checked,
  code: number,
  node: TS.Node,
  message: string,
  history: History,
): string {
  const { checker } = checked;
  const { parent } = node;
  const name = node.getText();
  const plain = message.replace(/ Did you mean .*/, "");
  if (UNKNOWN_NAME.includes(code) && ts.isIdentifier(node) && isReference(node)) {
    const variables = [...variablesAt(checked, node), ...history.names];
    const advised = adviseOnVariable(plain, name, variables, membersAt(checker, node));
    const isLocal = writerOf(node) !== undefined && !ts.isSourceFile(scopeOf(node));
    return isLocal
      ? `${advised} A function's own variable needs a declaration: write let ${name}`
      : advised;
  }
  if (code === NO_OVERLAP && message.includes("DType<")) {
    return 'these are never equal: compare a dtype with a dtype\'s name by == or !=, as in a.dtype == "float64"';
  }
  if (parent === undefined || !ts.isPropertyAccessExpression(parent) || parent.name !== node) {
    return message;
  }
  const owner = parent.expression.getText();
  if (
    (code === UNKNOWN_MEMBER || code === MISSPELT_MEMBER) &&
    /^(?:np|plot|cuda|dist)(?:\.\w+)*$/.test(owner)
  ) {
    return adviseOnMember(
      `${owner}.${name} does not exist.`,
      owner,
      name,
      membersAt(checker, node),
    );
  }
  if (code === UNKNOWN_MEMBER && ts.isIdentifier(parent.expression)) {
    return adviseOnMember(message, owner, name, membersAt(checker, node));
  }
  const writer = code === READ_ONLY ? writerOf(parent) : undefined;
  if (
    writer &&
    isAssignment(writer) &&
    involvesArray(checker.getTypeAtLocation(parent.expression))
  ) {
    return assignmentAdvice(name, owner, writer.right.getText()) ?? message;
  }
  return message;
}
