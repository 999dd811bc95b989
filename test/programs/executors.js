// The engine's settings that send all the work that they can to one executor.

/** What otherwise waits for a few turns of a loop. */
const EAGER = { firstHolds: 0, callsBeforeTape: 0 };

export const EXECUTORS = {
  usual: {},
  script: { ...EAGER, scriptWork: 2 ** 20 },
  native: { ...EAGER, scriptWork: 0 },
  graph: { operationSize: 0, statementSize: 0, tapeSize: 0 },
};
