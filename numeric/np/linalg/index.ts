/** `np.linalg`. Each function takes a stack of matrices in the last two axes, unless it says otherwise. */

export { LinAlgError } from "../../base/errors.js";
export { matrix_transpose } from "../manipulation/transpose.js";
export { det, slogdet } from "./determinants.js";
export { eig, eigh, eigvals, eigvalsh } from "./eigen.js";
export { expm } from "./exponential.js";
export { cond, matrix_norm, norm, vector_norm } from "./norms.js";
export { Matmul, matmul } from "./planned.js";
export { matrix_power, multi_dot } from "./powers.js";
export { qr } from "./qr.js";
export { lstsq, matrix_rank, pinv, svd, svdvals } from "./singular.js";
export { inv, solve, tensorinv, tensorsolve } from "./solving.js";
export { cross, diagonal, outer, trace } from "./standard.js";
export { cho_factor, cho_solve, cholesky, solve_triangular } from "./triangular.js";
export { tensordot, vecdot } from "./vectors.js";
