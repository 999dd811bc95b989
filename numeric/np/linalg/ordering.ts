/** Chooses the order in which `einsum` contracts its operands. */

import { ValueError } from "../../base/errors.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import { toAxes, toChoice } from "../../engine/arguments.js";
import type { Equation, Label } from "./subscripts.js";

/** Each step removes the operands at some places, and puts their contraction at the end. */
export type Path = readonly (readonly number[])[];

/** Up to this many operands, every order is tried. */
const MOST_SEARCHED = 8;

export function sizeOfLabels(labels: Iterable<Label>, { lengths }: Equation): number {
  return sizeOf([...new Set(labels)].map((label) => lengths.get(label) ?? 1));
}

/** The labels of some operands that the others or the result still need. */
export function survivors(
  inputs: readonly (readonly Label[])[],
  chosen: readonly number[],
  output: readonly Label[],
): Label[] {
  const needed = new Set([...output, ...inputs.filter((_, at) => !chosen.includes(at)).flat()]);
  return [...new Set(chosen.flatMap((at) => inputs[at]))].filter((label) => needed.has(label));
}

export function afterStep<T>(items: readonly T[], chosen: readonly number[], result: T): T[] {
  return [...items.filter((_, at) => !chosen.includes(at)), result];
}

/** Takes the pair that shrinks the data most, and among equals the cheapest. */
function greedyPath(equation: Equation): Path {
  const size = (labels: readonly Label[]): number => sizeOfLabels(labels, equation);
  const path: number[][] = [];
  for (let { inputs } = equation; inputs.length > 1; ) {
    const [best] = allAxes(inputs.length)
      .flatMap((second) =>
        allAxes(second).map((first) => {
          const [a, b] = [inputs[first], inputs[second]];
          const labels = survivors(inputs, [first, second], equation.output);
          return {
            pair: [first, second],
            labels,
            isOuter: !a.some((label) => b.includes(label)),
            growth: size(labels) - size(a) - size(b),
            cost: size([...a, ...b]),
          };
        }),
      )
      .sort(
        (x, y) => Number(x.isOuter) - Number(y.isOuter) || x.growth - y.growth || x.cost - y.cost,
      );
    path.push(best.pair);
    inputs = afterStep(inputs, best.pair, best.labels);
  }
  return path;
}

/**
 * The fewest multiplications, from the best way to split each subset of the operands in two.
 */
function optimalPath(equation: Equation): Path {
  const places = allAxes(equation.inputs.length);
  const labels: Label[][] = [];
  const best: { cost: number; part: number }[] = [];
  for (let set = 1; set < 2 ** places.length; set++) {
    labels[set] = survivors(
      equation.inputs,
      places.filter((at) => (set >> at) & 1),
      equation.output,
    );
    best[set] = { cost: set & (set - 1) ? Number.POSITIVE_INFINITY : 0, part: 0 };
    for (let part = (set - 1) & set; part > set - part; part = (part - 1) & set) {
      const cost =
        best[part].cost +
        best[set - part].cost +
        sizeOfLabels([...labels[part], ...labels[set - part]], equation);
      best[set] = cost < best[set].cost || best[set].part === 0 ? { cost, part } : best[set];
    }
  }
  const path: number[][] = [];
  let waiting = places.map((at) => 2 ** at);
  const contract = (set: number): void => {
    const { part } = best[set];
    if (part !== 0) {
      const halves = [set - part, part];
      halves.forEach(contract);
      const pair = halves.map((half) => waiting.indexOf(half)).sort((a, b) => a - b);
      path.push(pair);
      waiting = afterStep(waiting, pair, set);
    }
  };
  contract(2 ** places.length - 1);
  return path;
}

function givenPath(steps: readonly unknown[], count: number): Path {
  let left = count;
  const path = steps.map((step) => {
    const places = toAxes(step, left);
    left += 1 - places.length;
    return places;
  });
  if (left !== 1 || path.length === 0 || path.some((places) => places.length === 0)) {
    throw new ValueError("the path does not contract all the operands into one");
  }
  return path;
}

export function pathFor(equation: Equation, optimize: unknown): Path {
  const count = equation.inputs.length;
  if (Array.isArray(optimize) && optimize[0] === "einsum_path") {
    return givenPath(optimize.slice(1), count);
  }
  const method =
    typeof optimize === "boolean"
      ? "optimal"
      : toChoice(optimize, "optimize", ["greedy", "optimal"], "optimal");
  if (count <= 2) {
    return [allAxes(count)];
  }
  return method === "optimal" && count <= MOST_SEARCHED
    ? optimalPath(equation)
    : greedyPath(equation);
}
