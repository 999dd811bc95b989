/**
 * Knows which cell the running code belongs to, through timers and `await`. AsyncLocalStorage
 * cannot do it: with async hooks on, Node 20 aborts when an interrupt unwinds a promise.
 */
import { promisify } from "node:util";

export interface Cell {
  readonly id: number;
  readonly declared: string[];
  interrupted: boolean;
  /** Whether a person is at the front end, to move controls. */
  readonly isInteractive: boolean;
}

export class KeyboardInterrupt extends Error {
  override name = "KeyboardInterrupt";
}

let latest: Cell = { id: 0, declared: [], interrupted: false, isInteractive: false };
/** Set while code that an earlier cell left behind is running. */
let earlier: Cell | null = null;

export function beginCell(id: number, isInteractive: boolean): Cell {
  latest = { id, declared: [], interrupted: false, isInteractive };
  earlier = null;
  return latest;
}

export function currentCell(): Cell {
  return earlier ?? latest;
}

function leaveEarlier(): void {
  earlier = null;
}

/** Follows each `await` with the cell that reached it. One that was interrupted goes no further. */
export function resumed(cell: Cell, value?: unknown): unknown {
  if (cell.interrupted) {
    throw new KeyboardInterrupt();
  }
  earlier = cell === latest ? null : cell;
  if (earlier !== null) {
    queueMicrotask(leaveEarlier);
  }
  return value;
}

export function followTimers(): void {
  for (const name of ["setTimeout", "setInterval", "setImmediate"] as const) {
    const schedule = globalThis[name];
    const following = (callback: unknown, ...rest: unknown[]): unknown => {
      const cell = currentCell();
      function inCell(this: unknown, ...values: unknown[]): void {
        earlier = cell;
        // Clearing it afterwards, and not in a `finally`, lets an uncaught error reach its cell.
        queueMicrotask(leaveEarlier);
        Reflect.apply(callback as () => void, this, values);
      }
      return Reflect.apply(schedule, undefined, [
        typeof callback === "function" ? inCell : callback,
        ...rest,
      ]);
    };
    Object.assign(following, { [promisify.custom]: Reflect.get(schedule, promisify.custom) });
    Object.assign(globalThis, { [name]: following });
  }
}
