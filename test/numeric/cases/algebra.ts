/** Products and linear algebra. factorizations.test.ts checks the factors that are not unique. */

const PRODUCTS = `
  [np.dot(x34, x42), np.matmul(f234, f4), f34.dot(f4), np.linalg.matmul(f34, f43), np.vdot(x23, x6), np.inner(c23, c43), np.inner(f3, f3b), np.outer(x22, x3)]
  [np.dot(i3, 2), np.dot(s3, 2), np.dot(i3, 2.5), i3.dot(3)]
  [np.vecdot(x34, x4), np.vecdot(c34, c34b, { axis: 0 }), np.linalg.vecdot(c3, c3b), np.matvec(c234, c4), np.vecmat(c23, c34)]
  ! np.vecdot(f3, f4)
  [np.tensordot(c234, c342), np.tensordot(f234, f43, [[1, 2], [1, 0]]), np.tensordot(f3, f2, 0), np.tensordot(f34, f34b), np.linalg.tensordot(i23, i34, { axes: 1 })]
  ! np.tensordot(f23, f23b, 1)
  [np.kron(x22, x3), np.cross(f43, f3), np.cross(i34, i34b, { axis: 0 }), np.linalg.cross(c3, c23), np.linalg.outer(f3, i2)]
  ! np.cross(f4, f4b)
  [np.trace(x34), np.trace(f234, 1, 1, 2), f34.trace(-1), np.linalg.trace(f234), np.linalg.diagonal(f234, { offset: 1 }), np.linalg.matrix_transpose(f234)]
  [np.einsum("ij,jk", x34, x42), np.einsum("ij,ij", x34, x34b), np.einsum("ji", f34), np.einsum("ii->i", f33), np.einsum("ii", i33), np.einsum("ijk->j", f234)]
  [np.einsum("bij,bjk->kbi", f234, f245), np.einsum("...j,...j->...", f214, f34), np.einsum("i,j->ij", f3, c2), np.einsum("i...,i->...", f324, f3), np.einsum("iij,jk->ik", f334, f12.T.repeat(2, 0))]
  [np.einsum("ab,bc,cd,de->ae", f23, f39, f92, f24), np.einsum("ea,fb,abcd,gc,hd->efgh", f23, f23, f3333, f23, f23b, { optimize: "greedy" }), np.einsum(f23, [0, 1], f34, [1, 2], [2, 0])]
  [np.einsum("ij,jk", f21, f34), np.einsum("ij,jk", f20, f03), np.einsum(",i", 2.5, f3), np.einsum("i,i", i3, i3b, { dtype: "float64" })]
  np.einsum_path("ij,jk,kl->il", f22, f25, f52, { optimize: "optimal" })[0]
  np.einsum("i,i", u_99, u_99, { out: np.zeros([], "int64") })
  ! np.einsum("ij,jk", f23, f23b)
  ! np.einsum("ij->k", f23)
  [np.linalg.multi_dot([f3, f39, f92, f24]), np.linalg.multi_dot([f3, f33, f3b]), np.linalg.matrix_power(i233, 5), np.linalg.matrix_power(f33, 0), np.linalg.matrix_power(c33, 2)]
  ! np.linalg.matrix_power(f23, 2)
  [np.linalg.norm(x34), np.linalg.norm(f8, 1), np.linalg.norm(c8, 3), np.linalg.norm(k8, 0), np.linalg.norm(f34, Infinity, 1), np.linalg.norm(f8, -Infinity), np.linalg.vector_norm(f234, { axis: [0, 2], ord: 1.5, keepdims: true })]
  [np.linalg.norm(f34, 1), np.linalg.norm(f34, -1), np.linalg.norm(f34, Infinity), np.linalg.norm(f34, 2), np.linalg.norm(c234, "nuc", [2, 0]), np.linalg.matrix_norm(f234), np.linalg.matrix_norm(f234, { ord: -2 })]
  ! np.linalg.norm(f3, "fro")
`;

/** The matrices' condition numbers reach about 100. */
const SOLUTIONS = `
  [np.linalg.solve(x44, x4), np.linalg.solve(f244, c42), np.linalg.solve(f33, f232), np.linalg.solve(f00, f0), np.linalg.inv(x233), np.linalg.matrix_power(f33, -2)]
  ! np.linalg.solve(np.ones([2, 2]), f2)
  ! np.linalg.solve(f33, f2)
  ! np.linalg.inv(f23)
  [np.linalg.det(x44), np.linalg.det(f233), np.linalg.det(f00), np.linalg.slogdet(c244), np.linalg.slogdet(f55), np.linalg.slogdet(np.ones([2, 2]))]
  np.signbit(np.linalg.det([[1, 2], [2, 4]]))
  a = np.einsum("ij,kj", c39, c39.conj()); [np.linalg.cholesky(a), np.linalg.cholesky(a, { upper: true }), np.linalg.cho_solve(np.linalg.cho_factor(a), f3), np.linalg.cho_solve(np.linalg.cho_factor(a, true), c32)]
  ! np.linalg.cholesky(np.negative(np.eye(2)))
  [np.linalg.solve_triangular(f44, f4), np.linalg.solve_triangular(c44, c42, "C", true), np.linalg.solve_triangular(f44, f42, { trans: 1, unit_diagonal: true })]
  ! np.linalg.solve_triangular(np.zeros([2, 2]), f2)
  [np.linalg.qr(x53), np.linalg.qr(f235), np.linalg.qr(c53, "complete"), np.linalg.qr(f53, "r"), np.linalg.qr(f53, "raw")]
  [np.linalg.eigvalsh(x44), np.linalg.eigvalsh(c233, "U"), np.linalg.eigh(f44).eigenvalues, np.abs(np.linalg.eigh(c44).eigenvectors)]
  [np.sort(np.linalg.eigvals(x44)), np.sort(np.linalg.eig(f255).eigenvalues), np.linalg.eig(np.triu(f33))]
  ! np.linalg.eig(n44)
  [np.linalg.svdvals(x35), np.linalg.svd(f253, { compute_uv: false }), np.linalg.svd(c35).S, np.abs(np.linalg.svd(c53, false).U), np.abs(np.linalg.svd(f35, false).Vh), np.linalg.svd(f44, { hermitian: true }).S]
  [np.linalg.svd(c33, { hermitian: true }).S, np.linalg.pinv(c33, { hermitian: true })]
  [np.linalg.pinv(x53), np.linalg.pinv(f235), np.linalg.pinv(np.outer(f3, f4), 1e-10), np.linalg.matrix_rank(np.outer(f3, f4)), np.linalg.matrix_rank(f234), np.linalg.matrix_rank(f55, 9), np.linalg.matrix_rank(f3)]
  [np.linalg.lstsq(x63, x6), np.linalg.lstsq(f63, f62), np.linalg.lstsq(f35, f3), np.linalg.lstsq(f63, f6, 0.9)]
  ! np.linalg.lstsq(f63, f5)
  [np.linalg.cond(f244), np.linalg.cond(c44, 1), np.linalg.cond(f44, "fro"), np.linalg.cond(f35, -2), np.linalg.cond(np.ones([2, 2]), 1)]
  [np.linalg.tensorinv(f236), np.linalg.tensorinv(f623, 1), np.linalg.tensorsolve(f623, f6), np.linalg.tensorsolve(f263, f6, [0, 2])]
  [np.linalg.expm(p33), np.linalg.expm(p244), np.linalg.expm(c33), np.linalg.expm(np.zeros([2, 2])), np.linalg.expm(i22)]
  [np.linalg.expm([[-1.5e20, 0], [1, 1]]), np.linalg.expm([[[-1.5e10, 1], [0, 1]], [[1, 2], [3, -4]], [[1, 0], [0, 2]]])]
  [np.sort(np.roots(f5)), np.sort(np.roots(np.pad(i4, 1))), np.roots(f1), np.sort(np.roots(c4))]
  [np.polyfit(f9, f9b, 2), np.polyfit(f9, f92, 1, { w: p9 }), np.polyfit(f9, f9b, 2, { cov: true }), np.polyfit(i9, f9b, 1, { full: true })]
  ! np.polyfit(f3, f4, 1)
  np.polyfit(f9, f9b, 1, { cov: 1 })
`;

export const ALGEBRA = [
  [{ scaled: 32 }, PRODUCTS],
  [{ scaled: 512 }, SOLUTIONS],
];
