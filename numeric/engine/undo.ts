/**
 * Clean-ups that survive an interrupt. An interrupt skips `finally` blocks, so whatever opens a
 * file, borrows memory or changes a global setting lists its clean-up here as well.
 *
 * An interrupt can land at the start of any function and at the end of any turn of a loop. So list
 * the clean-up before taking the resource, and let it be harmless when run early or twice.
 */

/** Oldest first. */
const owed = new Set<() => void>();

/** Gives a function that runs `undo`, unless that or an interrupt has done so already. */
export function owe(undo: () => void): () => void {
  const settle = (): void => {
    if (owed.has(settle)) {
      try {
        undo();
      } finally {
        owed.delete(settle);
      }
    }
  };
  owed.add(settle);
  return settle;
}

/** Runs `work` and then `undo`, whether `work` returns, throws or is interrupted. */
export function withUndo<T>(undo: () => void, work: () => T): T {
  const settle = owe(undo);
  try {
    return work();
  } finally {
    settle();
  }
}

/** Runs `work` with a property changed. */
export function withSetting<Owner, Key extends keyof Owner, T>(
  owner: Owner,
  key: Key,
  value: Owner[Key],
  work: () => T,
): T {
  const outer = owner[key];
  return withUndo(
    () => {
      owner[key] = outer;
    },
    () => {
      owner[key] = value;
      return work();
    },
  );
}

/** Runs the clean-ups that an interrupt has skipped, newest first. */
export function undoAll(): void {
  for (const settle of [...owed].reverse()) {
    try {
      settle();
    } catch {
      // The interrupt is what gets reported, and the other clean-ups must still run.
    }
  }
}
