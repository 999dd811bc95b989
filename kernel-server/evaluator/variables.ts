/**
 * Top-level variables. Each name has one box for the whole session, so a function from an earlier
 * cell sees a later declaration, and imported packages see none of them.
 */
import type { Origin } from "../../numeric/entries/cells.js";
import { currentCell } from "./attribution.js";

export interface Box {
  value: unknown;
  /** Of a number or a shape; compiled code keeps it up to date. */
  origin?: Origin;
}

const boxes = new Map<string, Box>();

function define(box: Box, value: unknown): void {
  Object.defineProperty(box, "value", { value, writable: true, configurable: true });
}

/**
 * What a box does until it has a value. Each box gets its own copy, and with it its own hidden
 * class, which lets V8 update a number in place instead of allocating one.
 */
function emptyBehaviour(name: string): Box {
  return {
    get value(): unknown {
      if (!(name in globalThis)) {
        throw new ReferenceError(`${name} is not defined`);
      }
      return Reflect.get(globalThis, name);
    },
    set value(value: unknown) {
      define(this, value);
    },
  };
}

export function variable(name: string): Box {
  let box = boxes.get(name);
  if (box === undefined) {
    box = Object.create(emptyBehaviour(name)) as Box;
    box.origin = 0;
    boxes.set(name, box);
  }
  return box;
}

/** The value, or undefined where reading it would throw. */
export function peek(name: string): unknown {
  const box = variable(name);
  return Object.hasOwn(box, "value") ? box.value : Reflect.get(globalThis, name);
}

export function declare(name: string, value: unknown): void {
  const box = variable(name);
  if (typeof value === "number" && Object.hasOwn(box, "value") && typeof box.value !== "number") {
    // A field that has held anything else stays slow for numbers, so start a new hidden class.
    Reflect.deleteProperty(box, "value");
    Object.setPrototypeOf(box, emptyBehaviour(name));
  }
  box.value = value;
  currentCell().declared.push(name);
}

let provided: Readonly<Record<string, unknown>> = {};

/** Sets the names that a cell has without declaring them. */
export function provide(values: Readonly<Record<string, unknown>>): void {
  provided = values;
  for (const [name, value] of Object.entries(values)) {
    variable(name).value = value;
  }
}

/** The boxes that cells have given values. */
export function definedVariables(): Map<string, Box> {
  return new Map(
    [...boxes].filter(
      ([name, box]) =>
        Object.hasOwn(box, "value") &&
        !(Object.hasOwn(provided, name) && provided[name] === box.value),
    ),
  );
}
