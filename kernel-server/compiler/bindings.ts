/** Finds every place that gives a variable a value, and what that value's origin is made of. */
import type TS from "typescript";
import { FLOAT, MOST_ARGUMENTS } from "../../numeric/entries/syntax.js";
import { authorOf, calledName, receiverOf } from "./callees.js";
import {
  type Derivation,
  type Derivations,
  from,
  type Path,
  SHAPE,
  SHOWN_FLOAT,
  UNKNOWN,
} from "./derivations.js";
import type { Proof } from "./proof.js";
import { hasRoomForTemporaries, isAssignment, unwrapped, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";

export interface Binding {
  readonly target: TS.Identifier;
  readonly derivation: Derivation;
}

type Slot = readonly [key: string | number | undefined, target: TS.Node, fallback?: TS.Expression];

function keyOf(name: TS.Node): string | undefined {
  return ts.isIdentifier(name) || ts.isLiteralExpression(name) ? name.text : undefined;
}

function slotOfAssigned(key: string | number | undefined, target: TS.Expression): Slot {
  return isAssignment(target) ? [key, target.left, target.right] : [key, target];
}

/** The parts of a pattern, in a declaration or an assignment. One that takes the rest has no key. */
function slotsOf(pattern: TS.Node): Slot[] {
  if (ts.isArrayBindingPattern(pattern) || ts.isObjectBindingPattern(pattern)) {
    return [...pattern.elements].flatMap((element, at): Slot[] => {
      if (!ts.isBindingElement(element)) {
        return [];
      }
      const { propertyName, name, initializer, dotDotDotToken } = element;
      const key = ts.isArrayBindingPattern(pattern) ? at : keyOf(propertyName ?? name);
      return [[dotDotDotToken ? undefined : key, name, initializer]];
    });
  }
  if (ts.isArrayLiteralExpression(pattern)) {
    return pattern.elements.map((element, at) =>
      ts.isSpreadElement(element) ? [undefined, element.expression] : slotOfAssigned(at, element),
    );
  }
  return (ts.isObjectLiteralExpression(pattern) ? pattern.properties : []).flatMap(
    (property): Slot[] => {
      if (ts.isShorthandPropertyAssignment(property)) {
        return [[property.name.text, property.name, property.objectAssignmentInitializer]];
      }
      return ts.isPropertyAssignment(property)
        ? [slotOfAssigned(keyOf(property.name), property.initializer)]
        : [];
    },
  );
}

/** Whether `value` is a list written out for a pattern, as in `[a, b] = [b, a]`, so that they pair up. */
export function isPaired(pattern: TS.Node, value: TS.Node): value is TS.ArrayLiteralExpression {
  return (
    (ts.isArrayLiteralExpression(pattern) || ts.isArrayBindingPattern(pattern)) &&
    ts.isArrayLiteralExpression(value) &&
    !value.elements.some(ts.isSpreadElement)
  );
}

/** The call that a function is written as an argument of, if that will not tell it any origins. */
export function untellingCaller(proof: Proof, owner: TS.Node): TS.CallExpression | undefined {
  const { parent } = owner;
  const isArgument = ts.isCallExpression(parent) && parent.expression !== owner;
  return isArgument && authorOf(proof, parent) !== "user" ? parent : undefined;
}

/** Its position among the values that a call passes. */
export function positionOf(parameter: TS.ParameterDeclaration): number {
  const { parameters } = parameter.parent;
  return parameters.indexOf(parameter) - Number(keyOf(parameters[0].name) === "this");
}

export class Bindings {
  readonly #derivations: Derivations;
  readonly #proof: Proof;
  readonly #known = new Map<TS.Node, Binding[]>();

  constructor(derivations: Derivations, proof: Proof) {
    this.#derivations = derivations;
    this.#proof = proof;
  }

  /** What a declaration, an assignment, a parameter or the head of a `for … of` binds. */
  at(site: TS.Node): readonly Binding[] {
    let known = this.#known.get(site);
    if (known === undefined) {
      known = this.#find(site);
      this.#known.set(site, known);
    }
    return known;
  }

  #find(site: TS.Node): Binding[] {
    if (ts.isParameter(site)) {
      return this.#parameter(site);
    }
    if (ts.isForOfStatement(site)) {
      return this.#turn(site);
    }
    if (ts.isVariableDeclaration(site) && site.initializer !== undefined) {
      return this.#paired(site.name, site.initializer);
    }
    if (!isAssignment(site) || writerOf(site) !== undefined || !hasRoomForTemporaries(site)) {
      return [];
    }
    const target = unwrapped(site.left);
    return ts.isIdentifier(target)
      ? [{ target, derivation: this.#derivations.of(site) }]
      : this.#paired(target, site.right);
  }

  #turn({ initializer, expression }: TS.ForOfStatement): Binding[] {
    const declaration = ts.isVariableDeclarationList(initializer)
      ? initializer.declarations[0]
      : undefined;
    const target = declaration?.name ?? initializer;
    if (ts.isIdentifier(target) || !(initializer.flags & ts.NodeFlags.BlockScoped)) {
      return this.#item(target, expression);
    }
    const isNumbered =
      ts.isCallExpression(expression) &&
      calledName(expression) === "entries" &&
      !ts.isOptionalChain(expression) &&
      expression.arguments.length === 0;
    const list = isNumbered ? receiverOf(expression) : undefined;
    if (list === undefined) {
      return this.#parts(target, declaration ?? null, []);
    }
    return slotsOf(target).flatMap(([key, inner]) =>
      key === 1 ? this.#item(inner, list) : this.#parts(inner, null, []),
    );
  }

  #item(target: TS.Node, node: TS.Expression): Binding[] {
    if (!ts.isIdentifier(target)) {
      return this.#parts(target, null, []);
    }
    const areFloats =
      ts.isArrayLiteralExpression(node) &&
      node.elements.every((element) => this.#derivations.of(element).bits & FLOAT);
    const derivation = areFloats ? SHOWN_FLOAT : from({ kind: "item", node, value: target });
    return [{ target, derivation }];
  }

  #paired(target: TS.Node, value: TS.Expression): Binding[] {
    if (ts.isIdentifier(target)) {
      return [{ target, derivation: this.#derivations.of(value) }];
    }
    if (!isPaired(target, value)) {
      return this.#parts(target, value, []);
    }
    return slotsOf(target).flatMap(([key, inner]) => {
      const given = typeof key === "number" ? value.elements[key] : undefined;
      return given === undefined || ts.isOmittedExpression(given)
        ? this.#parts(inner, null, [])
        : this.#paired(inner, given);
    });
  }

  /** With null for `node`, nothing is known of what the pattern takes apart. */
  #parts(target: TS.Node, node: TS.Node | null, path: Path, fallback?: TS.Expression): Binding[] {
    if (ts.isIdentifier(target)) {
      if (path.at(-1) === "shape") {
        return [{ target, derivation: SHAPE }];
      }
      const or = fallback === undefined ? 0 : this.#derivations.of(fallback).bits & FLOAT;
      return [{ target, derivation: node ? from({ kind: "part", node, path, or }) : UNKNOWN }];
    }
    return slotsOf(target).flatMap(([key, inner, own]) =>
      this.#parts(inner, key === undefined ? null : node, [...path, key ?? ""], own),
    );
  }

  #parameter(node: TS.ParameterDeclaration): Binding[] {
    const { name, parent: owner } = node;
    const hasBody = "body" in owner && owner.body !== undefined && !owner.asteriskToken;
    if (!hasBody || node.dotDotDotToken !== undefined) {
      return this.#parts(name, null, []);
    }
    if (!ts.isIdentifier(name)) {
      // The pattern moves into the body, where no later default could see its names.
      const canMove = owner.parameters.every(
        (other) => other.pos <= node.pos || (!other.initializer && ts.isIdentifier(other.name)),
      );
      return this.#parts(name, canMove ? node : null, []);
    }
    const caller = untellingCaller(this.#proof, owner);
    if (caller === undefined) {
      const isTold = positionOf(node) < MOST_ARGUMENTS;
      return [{ target: name, derivation: isTold ? from({ kind: "argument", node }) : UNKNOWN }];
    }
    const isFrom = calledName(caller) === "from" && !ts.isSpreadElement(caller.arguments[0]);
    const list = isFrom ? caller.arguments[0] : receiverOf(caller);
    const getsItems =
      (isFrom ? list !== owner : /^(?:map|flatMap|forEach)$/.test(calledName(caller))) &&
      positionOf(node) === 0 &&
      !ts.isOptionalChain(caller) &&
      hasRoomForTemporaries(caller);
    return getsItems && list ? this.#item(name, list) : [{ target: name, derivation: UNKNOWN }];
  }
}
