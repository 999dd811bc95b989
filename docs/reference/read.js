/** Reads the public names under `np`, with their signatures and doc comments, from the source. */

import { fileURLToPath } from "node:url";
import ts from "typescript";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const { config } = ts.readConfigFile(`${ROOT}tsconfig.json`, ts.sys.readFile);
export const OPTIONS = ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options;

const program = ts.createProgram([`${ROOT}numeric/np.ts`], OPTIONS);
const checker = program.getTypeChecker();

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const spell = (type) =>
  checker.typeToString(
    type,
    undefined,
    ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
  );
const summaryOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));

function optionsIn(type) {
  const isOptions = (part) =>
    part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
    part.getCallSignatures().length === 0 &&
    !["length", "itemsize", "re", "href", "byteLength", "kinds", "toFixed"].some((key) =>
      part.getProperty(key),
    );
  return (type.isUnion() ? type.types : [type])
    .filter(isOptions)
    .flatMap((part) => part.getProperties());
}

/** A rest parameter of a tuple type counts as its elements. */
function parametersOf(signature) {
  return signature.getParameters().flatMap((parameter) => {
    const type = checker.getTypeOfSymbol(parameter);
    const declaration = parameter.valueDeclaration;
    if (!declaration.dotDotDotToken) {
      return { name: parameter.name + (checker.isOptionalParameter(declaration) ? "?" : ""), type };
    }
    if (!checker.isTupleType(type)) {
      const last = (type.isUnion() ? type.types : [])
        .filter(checker.isTupleType)
        .map((tuple) => ({ name: "options?", type: checker.getTypeArguments(tuple).at(-1) }));
      return [
        { name: `...${parameter.name}`, type },
        ...last.filter((given) => optionsIn(given.type).length > 0),
      ];
    }
    return checker.getTypeArguments(type).map((element, at) => {
      const flags = type.target.elementFlags[at];
      const label =
        type.target.labeledElementDeclarations?.[at]?.name.text ??
        (flags & ts.ElementFlags.Variable ? parameter.name : "options");
      return {
        name:
          flags & ts.ElementFlags.Variable
            ? `...${label}`
            : label + (flags & ts.ElementFlags.Optional ? "?" : ""),
        type: element,
      };
    });
  });
}

function entryOf(name, symbol) {
  const signatures = checker.getTypeOfSymbol(symbol).getCallSignatures();
  const calls = signatures.map(
    (signature) =>
      `${name}(${parametersOf(signature)
        .map((parameter) => parameter.name)
        .join(", ")}): ${spell(signature.getReturnType())}`,
  );
  const options = new Map();
  for (const option of signatures.flatMap(parametersOf).flatMap(({ type }) => optionsIn(type))) {
    options.set(option.name, options.get(option.name) || summaryOf(option));
  }
  const examples = symbol
    .getJsDocTags(checker)
    .filter((tag) => tag.name === "example")
    .map((tag) => ts.displayPartsToString(tag.text));
  return {
    name,
    symbol,
    calls: [...new Set(calls)],
    options,
    summary: summaryOf(symbol),
    examples: [...new Set(examples)],
  };
}

function membersOf(prefix, type) {
  const isInternal = (member) =>
    member.getJsDocTags(checker).some((tag) => tag.name === "internal");
  return type
    .getProperties()
    .filter((member) => /^[a-z]/i.test(member.name) && !isInternal(member))
    .map((member) => entryOf(`${prefix}.${member.name}`, member));
}

function entriesOf(prefix, module) {
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const [name, symbol] = [`${prefix}.${exported.name}`, resolved(exported)];
    return symbol.flags & ts.SymbolFlags.ValueModule
      ? entriesOf(name, symbol)
      : entryOf(name, symbol);
  });
}

/** Every name under `np`, then the members of arrays, ufuncs and generators. */
export function readReference() {
  const entries = entriesOf(
    "np",
    checker.getSymbolAtLocation(program.getSourceFile(`${ROOT}numeric/np.ts`)),
  );
  const symbolOf = (name) => entries.find((entry) => entry.name === name).symbol;
  const generator = membersOf(
    "Generator",
    checker.getDeclaredTypeOfSymbol(symbolOf("np.random.Generator")),
  );
  return [
    ...entries,
    ...membersOf("ndarray", checker.getDeclaredTypeOfSymbol(symbolOf("np.ndarray"))),
    ...membersOf("ufunc", checker.getTypeOfSymbol(symbolOf("np.add"))),
    ...generator.filter(
      ({ name }) => !entries.some((entry) => entry.name === name.replace("Generator", "np.random")),
    ),
  ].sort((a, b) => (a.name < b.name ? -1 : 1));
}
