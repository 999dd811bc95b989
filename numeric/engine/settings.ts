/** The sizes at which the engine changes its way of working. Results never depend on them, and tests change them to show that. */
export const settings = {
  /** The graph defers results of at least this many elements. On a GPU, plans end here. */
  deferSize: 4096,
  /** On the CPU, a lone operation is computed at once below this size, where deferring it would cost more. */
  operationSize: 16384,
  /** A whole statement has most of what deferral gives, until its arrays outgrow the cache. */
  statementSize: 2 ** 20,
  /** Up to this many elements times instructions, a loop in JavaScript beats a call into the addon. */
  scriptWork: 256,
  /** A statement is planned once it has run this often, since writing a plan costs as much as many runs. */
  coldRuns: 1,
};
