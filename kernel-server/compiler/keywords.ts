/**
 * Types a call that gives required arguments by name, such as `np.full(2, { fill_value: 7 })`. Once
 * no signature has fitted, those arguments are put in their positions and the call is tried again.
 * So the library needs no overloads for them, and the result has its dtype.
 */
import { fileURLToPath } from "node:url";
import type TS from "typescript";
import { type HookContext, hooks, ts } from "./typescript.js";

const NUMERIC_FOLDER = fileURLToPath(new URL("../../numeric/", import.meta.url));
/** What is in these folders is not NumPy's, and takes its required arguments by position. */
const NOT_NUMPY = /^(?:backends|cuda|dist|profiling)\//;

/** The keys that have become positional arguments, and so are not unknown options. */
const placed = new WeakSet<TS.Node>();

interface Keyword {
  readonly value: TS.Expression;
  readonly declaration?: TS.Node;
}

function keywordsIn(context: HookContext, options: TS.Expression): [string, Keyword][] {
  if (!ts.isObjectLiteralExpression(options)) {
    const type = context.checker.getTypeAtLocation(options);
    const isPlain =
      (type.symbol?.flags ?? 0) & (ts.SymbolFlags.ObjectLiteral | ts.SymbolFlags.TypeLiteral);
    return (isPlain ? type.getProperties() : []).map((key) => [
      key.name,
      { value: context.standIn(options, context.checker.getTypeOfSymbol(key)) },
    ]);
  }
  return options.properties.flatMap((declaration): [string, Keyword][] => {
    if (ts.isSpreadAssignment(declaration)) {
      return keywordsIn(context, declaration.expression);
    }
    const { name } = declaration;
    if (!ts.isIdentifier(name) && !ts.isStringLiteral(name)) {
      return [];
    }
    const value = ts.isPropertyAssignment(declaration)
      ? declaration.initializer
      : ts.isShorthandPropertyAssignment(declaration)
        ? name
        : context.standIn(name, context.checker.getAnyType());
    return [[name.text, { value, declaration }]];
  });
}

/** The names of a library function's required parameters. Any other function has none. */
function requiredNames({ checker }: HookContext, signature: TS.Signature): string[] {
  const file = signature.declaration?.getSourceFile().fileName ?? "";
  if (!file.startsWith(NUMERIC_FOLDER) || NOT_NUMPY.test(file.slice(NUMERIC_FOLDER.length))) {
    return [];
  }
  return signature.getParameters().flatMap((parameter) => {
    const declaration = parameter.valueDeclaration;
    if (declaration === undefined || !ts.isParameter(declaration) || declaration.questionToken) {
      return [];
    }
    if (!declaration.dotDotDotToken) {
      // `function` cannot be a parameter's name.
      return parameter.name === "function_" ? "function" : parameter.name;
    }
    const type = checker.getTypeOfSymbol(parameter);
    const tuple = checker.isTupleType(type) ? (type as TS.TupleTypeReference).target : undefined;
    const labels = tuple?.labeledElementDeclarations?.slice(0, tuple.minLength) ?? [];
    return labels.map((label) => label?.name.getText() ?? "");
  });
}

function isVariadic({ checker }: HookContext, signature: TS.Signature): boolean {
  const last = signature.getParameters().at(-1);
  const declaration = last?.valueDeclaration;
  const isRest = declaration && ts.isParameter(declaration) && declaration.dotDotDotToken;
  return Boolean(last && isRest && checker.getTypeOfSymbol(last).isUnion());
}

hooks.keywords = (context, call, signatures) => {
  const given = ts.isCallExpression(call) ? call.arguments.slice(0, -1) : [];
  const options = ts.isCallExpression(call) ? call.arguments.at(-1) : undefined;
  const wanted = signatures.map((signature) => requiredNames(context, signature));
  if (
    options === undefined ||
    [...given, options].some(ts.isSpreadElement) ||
    wanted.every((names) => names.length <= given.length)
  ) {
    return undefined;
  }
  const keywords = new Map(keywordsIn(context, options));
  const count = keywords.size;
  for (;;) {
    const name = wanted.map((names) => names[given.length]).find((key) => keywords.has(key)) ?? "";
    const keyword = keywords.get(name);
    if (keyword === undefined) {
      break;
    }
    given.push(keyword.value);
    placed.add(keyword.declaration ?? keyword.value);
    keywords.delete(name);
  }
  if (keywords.size === count) {
    return undefined;
  }
  // Where any key names an array, as in `savez`, the keys that were placed would be taken for arrays.
  const others = signatures.some((signature) => isVariadic(context, signature))
    ? context.standIn(options, context.checker.getAnyType())
    : options;
  return keywords.size === 0 ? given : [...given, others];
};

hooks.excess = (_, key) =>
  (key.valueDeclaration !== undefined && placed.has(key.valueDeclaration)) || undefined;
