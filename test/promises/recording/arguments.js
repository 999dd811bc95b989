/** Writes arguments that fit a declared signature. */
import ts from "typescript";

const { TypeFlags } = ts;
const PRIMITIVES = [
  [TypeFlags.Number, "1"],
  [TypeFlags.String, '"text"'],
  [TypeFlags.BigInt, "1n"],
  [TypeFlags.Null, "null"],
];
/** Of a union, every word is kept, and this many of its other members. */
const MOST_OTHERS = 3;

export const isOwn = (symbol) =>
  symbol?.declarations?.some((node) => !node.getSourceFile().fileName.includes("/node_modules/"));

/** The `at`-th sample of each list, starting again where a list is short. */
const pick = (samples, at) => samples[at % samples.length];
export const zip = (lists) =>
  Array.from({ length: Math.max(1, ...lists.map(({ length }) => length)) }, (_, at) =>
    lists.map((samples) => pick(samples, at)),
  );

export class Arguments {
  /** `objects` maps the symbol of a class to the name of an instance. */
  constructor(checker, objects) {
    this.checker = checker;
    this.objects = objects;
  }

  /** With tuples spelt out, as in `...rest: [axis?: number]`. */
  parametersOf(signature) {
    return signature.getParameters().flatMap((parameter) => {
      const declared = this.checker.getTypeOfSymbol(parameter);
      const node = parameter.valueDeclaration;
      if (!node?.dotDotDotToken) {
        return { name: parameter.name, type: declared, isOptional: Boolean(node?.questionToken) };
      }
      const type = this.partsOf(declared).findLast(this.checker.isTupleType) ?? declared;
      if (!this.checker.isTupleType(type)) {
        return { name: parameter.name, type: type.getNumberIndexType() ?? type, isOptional: false };
      }
      return this.checker.getTypeArguments(type).map((element, at) => ({
        name: type.target.labeledElementDeclarations?.[at]?.name.getText() ?? "options",
        type: element,
        isOptional: (type.target.elementFlags[at] & ts.ElementFlags.Optional) !== 0,
      }));
    });
  }

  partsOf(type) {
    const bound = this.checker.getBaseConstraintOfType(type) ?? type;
    return bound.isUnion() ? bound.types : [bound];
  }

  isOptions(type) {
    return (
      (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0 &&
      !this.objects.has(type.symbol) &&
      !(type.symbol?.flags & ts.SymbolFlags.Class) &&
      type.getCallSignatures().length === 0 &&
      type.getProperties().length > 0 &&
      type.getProperties().every((key) => isOwn(key) && /^\w+$/.test(key.name))
    );
  }

  optionsOf(type) {
    return this.partsOf(type).filter((part) => this.isOptions(part));
  }

  /** Objects that hold all of the keys. */
  objectsOf(options, depth = 0) {
    const keys = options.getProperties();
    const values = keys.map((key) => this.valuesOf(this.checker.getTypeOfSymbol(key), depth + 1));
    return zip(values).map(
      (row) => `{ ${keys.map((key, at) => `${key.name}: ${row[at]}`).join(", ")} }`,
    );
  }

  /** Values of a type, or where none is known `_`, whose type is `any`. */
  valuesOf(type, depth = 0, withOptions = true) {
    const parts = this.partsOf(type).filter((part) => withOptions || !this.isOptions(part));
    const all = [...new Set(parts.flatMap((part) => this.#valuesOfPart(part, depth)))];
    const words = all.filter((value) => value.startsWith('"'));
    const others = all
      .filter((value) => !words.includes(value))
      .sort((a, b) => (b === "array") - (a === "array") || (a === "null") - (b === "null"));
    if (words.includes('"float64"')) {
      return ['"float64"'];
    }
    const isArrayLike = ["array", "1n", "true"].every((value) => all.includes(value));
    const chosen = [...(isArrayLike ? ["array", "[1]"] : others.slice(0, MOST_OTHERS)), ...words];
    return chosen.length > 0 ? chosen : ["_"];
  }

  #valuesOfPart(type, depth) {
    const { checker } = this;
    if (type.flags & (TypeFlags.Literal | TypeFlags.BooleanLiteral)) {
      return [checker.typeToString(type)];
    }
    if (type.symbol?.name === "Uint8Array" || type.symbol?.name === "ArrayBufferView") {
      return ["new Uint8Array(8)"];
    }
    const known =
      PRIMITIVES.find(([flag]) => type.flags & flag)?.[1] ?? this.objects.get(type.symbol);
    if (known !== undefined || depth > 2) {
      return known ?? [];
    }
    if (checker.isTupleType(type)) {
      const elements = checker.getTypeArguments(type);
      return [`[${elements.map((element) => this.valuesOf(element, depth + 1)[0]).join(", ")}]`];
    }
    if (checker.isArrayType(type)) {
      return [`[${this.valuesOf(type.getNumberIndexType(), depth + 1)[0]}]`];
    }
    if (type.getCallSignatures().length > 0) {
      return ["() => _"];
    }
    return this.isOptions(type) ? this.objectsOf(type, depth) : [];
  }
}
