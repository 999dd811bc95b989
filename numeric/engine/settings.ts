/** The sizes at which the engine changes its way of working. Results never depend on them, and tests change them to show that. */
const values = {
  /** The graph defers results of at least this many elements. On a GPU, plans end here. */
  deferSize: 4096,
  /** On the CPU, a lone operation is computed at once below this size, where deferring it would cost more. */
  operationSize: 16384,
  /** A whole statement has most of what deferral gives, until its arrays outgrow the cache. */
  statementSize: 2 ** 20,
  /** Up to this many elements times instructions, a loop in JavaScript beats a call into the addon. */
  scriptWork: 256,
  /**
   * A plan looks its arrays' memory up on this many runs before it trusts what it holds. V8 notes nothing of a
   * function's first runs, and would throw its optimised code away at a call that it had not seen.
   */
  firstHolds: 24,
  /** On the CPU, a library function is replayed from a tape if all its arrays are smaller. */
  tapeSize: 2 ** 16,
  /** A tape costs some calls to make. */
  callsBeforeTape: 3,
};

export const settings: Readonly<typeof values> = values;

export const epoch = {
  /** Counts the changes after which a plan must check again what it takes for granted: the device, a profile, these settings. */
  count: 0,
  /** Counts those, and each time that some array's memory moves, is freed or may no longer be written. */
  moves: 0,
};

export function startEpoch(): void {
  epoch.moves++;
  epoch.count++;
}

export function changeSettings(changes: Partial<typeof values>): void {
  startEpoch();
  Object.assign(values, changes);
}

/** An object whose fields start a new epoch whenever they are set. */
export function epochal<Fields extends object>(fields: Fields): Fields {
  const accessors = Object.entries(fields).map(([key, initial]) => {
    let value: unknown = initial;
    const set = (next: unknown): void => {
      startEpoch();
      value = next;
    };
    return [key, { get: () => value, set }];
  });
  return Object.defineProperties({}, Object.fromEntries(accessors)) as Fields;
}
