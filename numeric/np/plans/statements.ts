/** Plans a whole statement of a cell, term by term. */

import { spend } from "../../engine/lifetime.js";
import type { OperationName } from "../../engine/operations.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { write } from "../../engine/plans/results.js";
import { Site } from "../../engine/plans/site.js";
import { type Code, knownInteger } from "../../engine/plans/source.js";
import type { Value } from "../../engine/plans/values.js";
import { appliedUnderMask } from "./elementwise.js";
import { functionNamed, METHOD_RULES, RULES } from "./functions.js";
import { assign, type Item, read, type Selection, selected, updated } from "./indexing.js";
import { isReal, mathCalled, operated, writtenNumber } from "./numbers.js";
import { integerOf, resultOf, tensorOf, unwrapped } from "./operands.js";
import {
  BINARY_OPERATIONS,
  type Bound,
  type Indexing,
  type Key,
  type Term,
  UNARY_OPERATIONS,
} from "./terms.js";

const MOST_SITES = 1024;

function operationOf(sign: string, count: number): OperationName {
  const table: Record<string, OperationName> = count === 1 ? UNARY_OPERATIONS : BINARY_OPERATIONS;
  return Object.hasOwn(table, sign) ? table[sign] : decline();
}

class Statement {
  readonly #planner: Planner;
  readonly #inputs: readonly Value[];
  /** Equal terms have one value, since nothing is written before the end. That is how two masks are known to be one. */
  readonly #values = new Map<string, Value>();
  readonly #temporaries: Code[] = [];

  constructor(planner: Planner, inputs: readonly Value[]) {
    this.#planner = planner;
    this.#inputs = inputs;
  }

  /** Gives the code of the result, which for an assignment through brackets is true. */
  plan(root: Term): Code {
    const result = this.#planner.step(this.#root(root));
    for (const array of this.#temporaries) {
      this.#planner.add(`${this.#planner.call(spend, array)};`);
    }
    return result;
  }

  #root(term: Term): Code {
    const planner = this.#planner;
    if (typeof term === "number" || (term[0] !== "assign" && term[0] !== "update")) {
      const value = this.#value(term);
      // A view must keep what it views.
      this.#temporaries.length =
        value.kind === "tensor" && value.isView ? 0 : this.#temporaries.length;
      return resultOf(planner, value);
    }
    if (term[0] === "assign") {
      const [, sign, target, value] = term;
      const selection = this.#selection(target);
      const given = this.#value(value);
      assign(
        planner,
        selection,
        sign === null ? given : this.#combined(sign, read(planner, selection), given),
      );
      return "true";
    }
    const [, sign, variable, value] = term;
    const target = this.#value(variable);
    const result = this.#combined(sign, target, this.#value(value));
    if (target.kind !== "tensor") {
      return resultOf(planner, result);
    }
    write(planner, target, tensorOf(planner, result));
    return target.access?.block?.array ?? decline();
  }

  #combined(sign: string, target: Value, value: Value): Value {
    return target.kind === "tensor" || target.kind === "masked"
      ? updated(this.#planner, operationOf(sign, 2), target, value)
      : this.#operator(sign, [target, value]);
  }

  #operator(sign: string, operands: readonly Value[]): Value {
    const planner = this.#planner;
    const name = operationOf(sign, operands.length);
    if (operands.every(isReal)) {
      return operated(planner, sign, operands);
    }
    if (operands.every((each) => each.kind === "plain" && each.type !== "complex")) {
      decline();
    }
    const result = appliedUnderMask(planner, name, operands);
    return result.kind === "masked" ? result : unwrapped(planner, result);
  }

  #value(term: Term): Value {
    if (typeof term === "number") {
      return this.#inputs[term];
    }
    const key = JSON.stringify(term);
    return this.#values.get(key) ?? (this.#values.set(key, this.#evaluate(term)).get(key) as Value);
  }

  #all(terms: readonly Term[]): Value[] {
    return terms.map((term) => this.#value(term));
  }

  #evaluate(term: Exclude<Term, number>): Value {
    const planner = this.#planner;
    switch (term[0]) {
      case "temporary": {
        const value = this.#inputs[term[1]];
        this.#temporaries.push(...(value.kind === "tensor" ? [`a${term[1]}`] : []));
        return value;
      }
      case "number":
        return writtenNumber(Number(term[1]), term[2]);
      case "fixed":
        return { kind: "fixed", value: term[1] };
      case "list":
        return { kind: "list", items: this.#all(term[1]) };
      case "options": {
        const entries = Object.entries(term[1]);
        return {
          kind: "options",
          entries: entries.map(([name, each]) => [name, this.#value(each)]),
        };
      }
      case "operator":
        return this.#operator(term[1], this.#all(term[2]));
      case "index":
        return read(planner, this.#selection(term));
      case "call":
        planner.require(`a${term[2]} === ${planner.capture(functionNamed(term[1]))}`);
        return (RULES.get(term[1]) ?? decline())(planner, this.#all(term[3]));
      case "method": {
        const [receiver, ...given] = this.#all([term[2], ...term[3]]);
        return (METHOD_RULES.get(term[1]) ?? decline())(planner, [
          tensorOf(planner, receiver),
          ...given,
        ]);
      }
      case "math":
        return mathCalled(planner, term[1], this.#all(term[2]));
      default:
        return decline();
    }
  }

  #selection([, target, keys]: Indexing): Selection {
    const tensor = tensorOf(this.#planner, this.#value(target));
    return selected(
      this.#planner,
      tensor,
      keys.map((key) => this.#item(key)),
    );
  }

  #item(key: Key): Item {
    if (typeof key === "number") {
      return this.#value(key);
    }
    switch (key[0]) {
      case "ellipsis":
        return { kind: "ellipsis" };
      case "position":
        return {
          ...writtenNumber(0, "int"),
          known: undefined,
          parts: [this.#bound(key[1]) ?? decline()],
        };
      case "slice": {
        const [start, stop, step] = [key[1], key[2], key[3]].map((each) => this.#bound(each));
        this.#planner.require(step === null || knownInteger(step) ? "true" : `${step} > 0`);
        return { kind: "slice", start, stop, step: step ?? "1" };
      }
      default:
        return this.#value(key);
    }
  }

  #bound(bound: Bound): Code | null {
    if (bound === null || typeof bound === "number" || bound[0] !== "minus") {
      return bound === null ? null : integerOf(this.#planner, this.#value(bound as Term));
    }
    const size = integerOf(this.#planner, this.#value(bound[1]));
    this.#planner.require(`${size} >= 0`);
    return this.#planner.difference("0", size);
  }
}

export function statementSite(term: Term): Site {
  return new Site((planner, inputs) => new Statement(planner, inputs).plan(term), true);
}

/** By name, so that a cell that is run again finds its plans. */
const sites = new Map<string, Site>();

/** The site of a statement, which is a `Term` in JSON. */
export function siteFor(name: string, text: string): Site {
  let site = sites.get(name);
  if (site === undefined) {
    if (sites.size === MOST_SITES) {
      sites.clear();
    }
    site = statementSite(JSON.parse(text));
    sites.set(name, site);
  }
  return site;
}
