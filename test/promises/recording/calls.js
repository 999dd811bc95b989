/** Walks a build's declarations, and writes a line of TypeScript for each way to use them. */
import ts from "typescript";
import { compile, refusedLines } from "../guards/types.js";
import { Arguments, isOwn, zip } from "./arguments.js";

const RESULTS = ["NDArray", "number", "boolean", "string"];

function openingOf(exported, globals, objects) {
  const others = globals.filter((name) => !exported.includes(name));
  return [
    `import { ${exported.join(", ")} } from "warpbook";`,
    'import type { Complex, DType, DTypeName, NDArray } from "warpbook";',
    `import { ${others.join(", ")} } from "cell-globals";`,
    "declare const _: any;",
    ...Object.entries(objects).map(([name, code]) => `const ${name} = ${code};`),
  ];
}

class Walk {
  lines = [];
  /** The names that can be reached without a call. */
  names = [];
  /** For each function among them, its required arguments and the names that may be parameters. */
  functions = new Map();
  #seen = new Set();
  #queue = [];

  constructor(checker, instances) {
    this.checker = checker;
    this.arguments = new Arguments(checker, instances);
  }

  /** Whether a declaration is met for the first time. */
  #isNew(declaration) {
    return !this.#seen.has(declaration) && Boolean(this.#seen.add(declaration));
  }

  /** `place` makes a statement of an expression. Places nearer to a root come first. */
  from(roots) {
    for (const [code, type] of roots) {
      this.names.push(code);
      this.#queue.push({ code, type, place: (line) => `${line};`, isNamed: true, isRoot: true });
    }
    for (const value of this.#queue) {
      const type = value.type.getNonNullableType();
      const code = type === value.type ? value.code : `${value.code}!`;
      this.#members({ ...value, code, type });
      for (const signature of type.getCallSignatures()) {
        this.#calls({ ...value, code }, signature);
      }
      for (const signature of type.getConstructSignatures()) {
        this.#calls({ ...value, code: `new ${code}` }, signature);
      }
    }
  }

  #members({ code, type, place, isNamed, isRoot }) {
    const { checker } = this;
    const isModule = (type.symbol?.flags & ts.SymbolFlags.ValueModule) !== 0 && isOwn(type.symbol);
    // The compiler will refuse those that are not types.
    for (const { name } of isModule ? checker.getExportsOfModule(type.symbol) : []) {
      this.lines.push(`_ as ${code}.${name};`);
    }
    for (const member of type.getProperties()) {
      const isPublic = /^[a-z]\w*$/i.test(member.name) && isOwn(member);
      if (isPublic && (this.#isNew(member.declarations[0]) || isModule || isRoot)) {
        const inner = { code: `${code}.${member.name}`, type: checker.getTypeOfSymbol(member) };
        this.#queue.push({ ...inner, place, isNamed });
        this.names.push(...(isNamed ? [inner.code] : []));
        if (inner.type.getCallSignatures().length === 0) {
          this.lines.push(place(inner.code + this.#claim(inner.type)));
          this.lines.push(...(isNamed ? [place(`${inner.code} = _`)] : []));
        }
      }
    }
    const element = checker.isArrayType(type) && type.getNumberIndexType();
    const promised = type.symbol?.name === "Promise" && checker.getAwaitedType(type);
    for (const [inner, held] of [
      [`${code}[0]`, element],
      [`(await ${code})`, promised],
    ]) {
      if (held && this.#isNew(held)) {
        this.#queue.push({ code: inner, type: held, place });
      }
    }
  }

  /** What a program may take a result for. */
  #claim(type) {
    const parts = (type.isIntersection() ? type.types : [type]).map(
      (part) => part.symbol?.name ?? this.checker.typeToString(part),
    );
    const kind = RESULTS.find((known) => parts.includes(known));
    return kind === undefined ? "" : ` satisfies ${kind}`;
  }

  #calls({ code, place, isNamed }, signature) {
    const { declaration } = signature;
    if (declaration?.getSourceFile().fileName.includes("/node_modules/")) {
      return;
    }
    const parameters = this.arguments.parametersOf(signature);
    const valuesOf = ({ type, isOptional }) => this.arguments.valuesOf(type, 0, !isOptional);
    const required = parameters.filter(({ isOptional }) => !isOptional).map(valuesOf);
    const first = required.map(([value]) => value);
    const call = (values) => `${code}(${values.join(", ")})`;
    const options = new Set(parameters.flatMap(({ type }) => this.arguments.optionsOf(type)));
    const names = parameters.map(({ name, isOptional }) => name + (isOptional ? "?" : ""));
    const result = signature.getReturnType();
    this.lines.push(`// ${call(names)}`, place(call(first) + this.#claim(result)));
    if (isNamed) {
      const keys = [...options].flatMap((type) => type.getProperties());
      const found = this.functions.get(code) ?? { required: [], keys: [] };
      found.required.push(first);
      found.keys.push(...[...parameters, ...keys].map(({ name }) => name));
      this.functions.set(code, found);
    }
    const positional = parameters.filter(
      ({ name, isOptional }) => name !== "options" || !isOptional,
    );
    const rows = zip(positional.map(valuesOf));
    // The ufuncs share a few declarations, and np.random shares Generator's.
    if (!this.#isNew(declaration)) {
      this.lines.push(...(first.length === 0 ? [place(call(rows[0]))] : []));
      return;
    }
    for (const type of options) {
      const at = parameters.findIndex((parameter) =>
        this.arguments.optionsOf(parameter.type).includes(type),
      );
      const before = parameters.slice(0, at).map((parameter) => valuesOf(parameter)[0]);
      rows.push(
        ...this.arguments.objectsOf(type).map((last) => [...before, last, ...first.slice(at + 1)]),
      );
    }
    this.lines.push(...rows.map((row) => place(call(row))));
    this.#queue.push({ code: call(first), type: result, place });
    parameters.forEach(({ type }, at) => {
      const [given] = type.getNonNullableType().getCallSignatures()[0]?.getParameters() ?? [];
      const inside = (line) => call(first.toSpliced(at, 1, `(given) => { ${line}; return _; }`));
      if (given !== undefined) {
        const type = this.checker.getTypeOfSymbol(given);
        this.#queue.push({ code: "given", type, place: (line) => place(inside(line)) });
      }
    });
  }
}

/** Keeps only the lines that the build itself accepts. */
export function recordCalls(root, exported, globals, objects) {
  const opening = openingOf(exported, globals, objects);
  const { program, file } = compile(root, opening.join("\n"));
  const checker = program.getTypeChecker();
  const typed = (name) => [name, checker.getTypeOfSymbol(file.locals.get(name))];
  const instances = Object.keys(objects).map(typed);
  const walk = new Walk(checker, new Map(instances.map(([name, type]) => [type.symbol, name])));
  walk.from([...instances, ...globals.map(typed)]);

  const lines = [...new Set(walk.lines)];
  const refused = refusedLines(root, [...opening, ...lines].join("\n")).map(({ line }) => line);
  return { ...walk, lines: [...opening, "", ...lines.filter((line) => !refused.includes(line))] };
}
