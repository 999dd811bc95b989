// The engine's settings that send all the work that they can to one executor.
export const EXECUTORS = {
  usual: {},
  script: { scriptWork: 2 ** 20 },
  native: { scriptWork: 0 },
  graph: { operationSize: 0, statementSize: 0 },
};
