/** The other ways in which NumPy lets an argument be written, and the dtypes of parameters. */

const BY_NAME = `
  [np.full_like(x3, { fill_value: 7 }), np.zeros({ shape: [2] }), np.linspace({ start: 0, stop: 1, num: 3 }), np.pad(f3, { pad_width: 1 })]
  ! np.full(3, { dtype: "int8" })
  ! np.zeros(2, { shape: 2 })
`;

const ARRAYS_AS_NUMBERS = `
  t = np.array(7, "int64"); [np.zeros(t), np.arange(t), np.arange(t.astype("float64")), np.eye(t), np.linspace(0, 1, t), np.tile(f2, t)]
  t = np.array(1, "int32"); [i23.sum(t), np.roll(f3, t), np.diff(f3, t), np.stack([f2, f2], t), i23.swapaxes(t, 0), f23.item(t), np.linalg.norm(i23, t)]
  t = np.array([1, 0], "int64"); [f23.transpose(t), np.flip(f23, t), np.tensordot(i22, i22, t), np.ones(np.add(t, 2)), f2.reshape(np.add(t, 1))]
  t = np.array(2, "int64"); [np.histogram(f8, t), np.histogram2d(f8, f8b, t), np.histogram2d(f8, f8b, [t, 3]), np.split(f4, t)]
  [np.unique(k8, np.array(true)), np.isin(k3, k4, { invert: 1 }), np.random.choice(np.array(1, "int64"), 2)]
  ! np.zeros(np.array(2.5))
  ! np.zeros(k22)
`;

const GAPS_AND_TEXT = `
  [np.array([1, null, 3], "float64"), np.asarray([[null], [2]], "float32"), np.array([null, 1], "complex64"), np.array([null, 1], "bool")]
  t = f4.copy(); t.set(0, null); t.set("2:", [null, 1]); [t, np.full(2, null, "float64")]
  [np.array(["1.5", " -2e3 ", "NaN", "-inf"], "float64"), np.array(["9007199254740993", "-1"], "int64")]
  ! np.array([1, null], "int64")
  ! np.array(["1.5"], "int64")
  ! np.array([""], "float64")
  ! np.array(["0x10"], "float64")
`;

const CHOICES = `
  [np.sort(f8, { kind: "heap" }), np.argsort(k8, { kind: "Merge" }), np.trim_zeros(np.pad(p3, 1), "F"), np.trim_zeros(np.pad(p3, 1), "BF")]
  ! np.sort(f8, { kind: "bubble" })
  [f23.ravel("f"), f23.T.ravel("k"), f23.reshape([6], { order: "f" }), np.zeros([2, 3], { order: "f" }).strides, np.array(f23.T, { order: "c" }).strides]
  [np.unravel_index(1, [2, 3], "f"), f23.astype("float32", "f").strides, f23.item([1, 2])]
  [np.convolve(i4, i2, 0), np.correlate(i4, i2, 1), np.convolve(i4, i2, 2), np.take(f3, [5], { mode: 0 }), np.take(f3, [4], { mode: 1 })]
  [np.add(f22, 1, { where: [1, 0], out: f22b.copy() }), np.sum(i22, { where: [1, 0] }), np.negative(f2, { out: [np.zeros(2)] })]
  ! np.sum(f22, { where: k2 })
  [np.clip(f8, -1, 1, { dtype: "float32" }), np.clip(f8, -1, 1, { where: b8, out: f8b.copy() }), np.clip(f8, -1.5, 1.5, { out: i8.copy(), casting: "unsafe" })]
  [np.dtype("int"), np.dtype("int_"), np.dtype("intc"), np.dtype("short"), np.dtype("byte"), np.dtype("long"), np.dtype("longlong"), np.dtype("bool_")]
  [np.dtype("uint"), np.dtype("uintp"), np.dtype("uintc"), np.dtype("ushort"), np.dtype("ubyte"), np.dtype("ulong"), np.dtype("ulonglong")]
  [np.dtype("float"), np.dtype("complex"), np.dtype("csingle"), np.dtype("cdouble"), np.dtype("e"), np.dtype("F"), np.dtype("D"), np.dtype("|?")]
  [np.dtype("b"), np.dtype("h"), np.dtype("i"), np.dtype("l"), np.dtype("q"), np.dtype("n"), np.dtype("p"), np.dtype("=d")]
  [np.dtype("B"), np.dtype("H"), np.dtype("I"), np.dtype("L"), np.dtype("Q"), np.dtype("N"), np.dtype("P")]
  [np.matmul(k23, k3, { dtype: "float32" }), np.vecmat(k2, k23, { dtype: "int16" }), np.vecdot(k23, k23, { axis: 0, keepdims: true })]
  ! np.matmul(f22, f22, { dtype: "int64" })
`;

/** A number takes the precision of the data, and an array has its own. */
const PROMOTION = `
  np.histogram(np.array([1], "float32"), { bins: 1, range: np.array([1 + 1e-8, 2]) })
  [np.histogram(s8, 3, np.array([-0.7, 2.3])), np.histogram(h8, 3, np.array([-0.7, 2.3], "float32")), np.histogram(u8, 3, np.array([0.7, 99.3], "float32"))]
  t = np.array([0.7, 1, 2.3], "float16"); [np.histogram(t, 3, [0.7, 2.3]), np.histogram(t, 3, [np.array(0.7), 2.3]), np.histogram(t.get(":1"), 2)]
  t = np.array([0.7, 1, 2.3], "float32"); [np.histogram2d(t, t, 2, [[0.7, 2.3], [0.7, 2.3]]), np.histogram2d(t, t, 2, np.array([[0.7, 2.3], [0.1, 2.3]], "float32"))]
  np.isclose(np.array([1], "float32"), 2, { atol: 0, rtol: 0.4999999999999999 })
  t = np.array([1], "float16"); [np.isclose(t, 2, 0.49999, 0), np.isclose(t, 2, np.array(0.49999), 0), np.allclose(t, 2, 0, 0.99999), np.isclose(1, 2, 0.49999, t.get(":1").copy())]
  [np.gradient(h8, np.array(0.7)), np.gradient(h8, 0.7), np.gradient(h4, np.linspace(0, 0.75, 4))]
  [np.unwrap(h8, { period: np.array(0.7) }), np.unwrap(k8.astype("int8"), { period: np.array(2, "int64") })]
`;

const ROUNDED = `
  [np.fft.fft2(f34, { s: [2, null] }), np.fft.irfft2(c34, { s: [4, null] }), np.fft.irfftn(c34, { s: [null, -1], axes: [0, 1] })]
  [np.var(s23, 1, { mean: np.array(0.7) }), np.std(h23, 1, { mean: s21 }), np.var(s23, 1, { mean: 0.7 })]
`;

export const SPELLINGS = [
  [{}, BY_NAME + ARRAYS_AS_NUMBERS + GAPS_AND_TEXT + CHOICES + PROMOTION],
  [{ scaled: 8 }, ROUNDED],
];
