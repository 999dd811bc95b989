/** What is both a function of `np.random` and a method of a generator. */

export * from "./continuous.js";
export * from "./discrete.js";
export { bytes } from "./integers.js";
export { choice, permutation, shuffle } from "./picking.js";
export * from "./standard.js";
export { dirichlet, multinomial, multivariate_normal } from "./vectors.js";
