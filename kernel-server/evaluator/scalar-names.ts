/** The members of NumPy's scalars that a cell may ask of a plain value. The compiler reads these too. */

export const SCALAR_METHODS: readonly string[] = `item tolist conj conjugate copy round astype clip
  sum prod mean min max any all squeeze reshape ravel flatten`.split(/\s+/);

export const SCALAR_PARTS: readonly string[] = ["real", "imag", "T"];

/** A plain value stays without these, since code tells it from an array by that. */
export const SCALAR_DESCRIPTORS: readonly string[] = ["shape", "ndim", "size", "dtype"];
