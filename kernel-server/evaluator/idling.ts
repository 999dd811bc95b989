/** Uses the wait for the first cell to warm the engine up. */

import { warmUp } from "../../numeric/entries/cells.js";

const steps = warmUp();

export function startIdling(): void {
  try {
    if (!steps.next().done) {
      setImmediate(startIdling);
    }
  } catch {
    // A bad setting or a missing build is reported to the first cell that needs the engine.
  }
}

export function stopIdling(): void {
  steps.return(undefined);
}
