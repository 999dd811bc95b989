/** Indexing, sorting and sets. */

const EXACT = `
  [f345.get(k2, ":", k2b), f345.get("1:", k22, "None"), f345.get(b34), f345.get("...", b5), f345.get(1, k3, "::-2"), f345.get(k31, k2, 0)]
  a = f345.copy(); a.set(k2, "1:", k2b, f3); a.set(b34, f5); a.set("...", b5, 7); a
  [np.take(x34, k22), np.take(f34, k2, 1), np.take(f4, i8, { mode: "wrap" }), np.take(f4, i8, { mode: "clip" }), np.take(f4, -1), f34.take(1, 0)]
  ! np.take(f3, 3)
  [np.take_along_axis(f34, k32, 1), np.take_along_axis(f34, k14, 0), np.take_along_axis(f34, k5, null)]
  ! np.take_along_axis(f34, k3, 0)
  a = f34.copy(); np.put_along_axis(a, k31, f31, 1); np.put_along_axis(a, k14, 9, 0); a
  a = x34.copy(); np.put(a.T, i5, x2, "wrap"); a.put(k2, x1); a
  ! np.put(f3.copy(), 5, 1)
  a = f34.copy(); np.putmask(a, b34, f5); np.place(a, b34b, f2); a
  a = f73.copy(); d = f333.copy(); np.fill_diagonal(a, f2, true); np.fill_diagonal(d, 4); [a, d]
  a = f34.copy(); np.copyto(a, i4, { where: b34 }); a
  ! np.copyto(i3.copy(), f3)
  [np.compress(b3, f34, 0), np.compress(b8, x34), f34.compress(b4, 1), np.extract(k34, f34)]
  [np.choose(k4, [f4, f4b, i4]), np.choose(i31, [f4, f34], { mode: "wrap" }), k4.choose(f34)]
  ! np.choose(i8, [f8, f8b])
  [np.select([b34, b4], [x34, x4]), np.select([b4], [i4], 2.5), np.where(b4, x4, x34), np.where(b34)]
  [np.piecewise(f8, [b8, b8b], [np.negative, 7, np.abs]), np.apply_along_axis(np.sort, 0, f34), np.apply_along_axis(np.diag, 1, f234), np.apply_along_axis(np.max, 1, f34)]
  [np.nonzero(k34), k34.nonzero(), np.flatnonzero(x34), np.argwhere(k234), np.count_nonzero(k34), np.count_nonzero(x34, 1)]
  [np.diag_indices(3, 3), np.diag_indices_from(f33), np.tril_indices(3, 1, 4), np.triu_indices(4, 1), np.tril_indices_from(f34), np.triu_indices_from(f34, -1), np.mask_indices(3, np.triu, 1)]
  [np.ravel_multi_index([k4, k4b], [3, 5]), np.ravel_multi_index([i4, i4b], [3, 5], ["wrap", "clip"], "F"), np.unravel_index(u8, [3, 4]), np.unravel_index(7, [3, 4], "F")]
  ! np.unravel_index(12, [3, 4])
  [np.sort(x_70), np.sort(x39, 0), np.sort(n_50), np.sort(f234, null), np.sort(f0), np.sort_complex(x8)]
  [np.argsort(x_70, { stable: true }), np.argsort(k39, 0, "stable"), np.argsort(n_50, { stable: true }), f34.argsort()]
  ! np.sort(f3, 1)
  a = f34.copy(); a.T.sort(); d = f9.copy(); d.partition(4); [a, d.get(4), np.sort(d.get(":4"))]
  a = np.partition(x_70, [5, -9]); [a.get(5), a.get(-9), np.sort(a.get(":5")), np.sort(a.get("6:-9"))]
  [np.sort(np.argpartition(f39, 3).get(":, :3")), f_70.argpartition(20).get(20)]
  ! np.partition(f3, 3)
  [np.lexsort([x_40, k_40]), np.lexsort(k345, 0), np.lexsort([n_40, k_40, b_40])]
  a = np.sort(x_30); [np.searchsorted(a, x34), a.searchsorted(a, "right"), np.searchsorted(a, f3), np.searchsorted(f8, 0.5, { sorter: np.argsort(f8) })]
  np.searchsorted(np.sort(n_30), n8, "right")
  [np.digitize(i34, np.sort(i8)), np.digitize(i34, np.flip(np.sort(i8)), true), np.digitize(n8, np.sort(f3))]
  ! np.digitize(f3, f8)
  [np.unique(x_40), np.unique(n_20), np.unique(n_20, { equal_nan: false }), np.unique(f0), np.sort(np.unique_values(k8))]
  [np.unique(k34, true, true, true), np.unique(n_20, true, true, true), np.unique(b92, true, true, true, 0), np.unique(b229, { axis: 2 })]
  [np.unique_all(i45), np.unique_counts(k8).counts, np.unique_inverse(k34).inverse_indices]
  [np.isin(x34, x8), np.isin(i34, k3, { invert: true }), np.isin(n8, n8), np.isin(f3, f0)]
  [np.union1d(i8, u8), np.intersect1d(i_20, i_20b, { return_indices: true }), np.setdiff1d(i_20, i8), np.setxor1d(i_20, i34), np.intersect1d(i8, f0)]
`;

export const SELECTING = [[{}, EXACT]];
