/** Dtypes, making arrays, and changing their shape. */

const EXACT = `
  [np.e, np.pi, np.inf, np.nan, np.euler_gamma, np.newaxis]
  [np.dtype(np.bool), np.dtype(np.int8), np.dtype(np.int16), np.dtype(np.int32), np.dtype(np.int64)]
  [np.dtype(np.uint8), np.dtype(np.uint16), np.dtype(np.uint32), np.dtype(np.uint64), np.dtype("<i2")]
  [np.dtype(np.float16), np.dtype(np.float32), np.dtype(np.float64), np.dtype(np.complex64), np.dtype(np.complex128)]
  ! np.dtype("float33")
  t = x3.dtype; [np.issubdtype(t, np.number), np.issubdtype(t, np.integer), np.issubdtype(t, np.inexact), np.issubdtype(t, np.floating)]
  t = x3.dtype; [np.issubdtype(t, np.signedinteger), np.issubdtype(t, np.unsignedinteger), np.issubdtype(t, np.complexfloating), np.issubdtype(t, np.int32)]
  [np.isdtype(x3.dtype, "integral"), np.isdtype(x3.dtype, ["bool", "real floating"]), np.isdtype(x3.dtype, np.float16)]
  [np.can_cast(x3.dtype, "float32"), np.can_cast(x3.dtype, "float16"), np.can_cast(x3.dtype, "uint8", "same_kind")]
  [np.promote_types(x3.dtype, "float16"), np.promote_types(x3.dtype, "int8"), np.result_type(x3, 2.5), np.result_type(x3, "uint16", s3)]
  t = np.finfo(x3.dtype); [t.eps, t.epsneg, t.max, t.min, t.tiny, t.smallest_subnormal, t.precision, t.resolution, t.nmant, t.minexp, t.maxexp, t.bits]
  t = np.iinfo(x3.dtype); [t.min, t.max, t.bits]
  [np.ndim(f34), np.shape(f34), np.size(f34), np.size(f34, 1), np.isscalar(3), np.isscalar(f1), np.iscomplexobj(x3), np.isrealobj(x3)]
  [np.shares_memory(f8.get("::2"), f8.get("1::2")), np.shares_memory(f8.get("::2"), f8.get("::3")), np.shares_memory(c3.real, c3.imag)]
  [np.array(x23), np.asarray(x23), np.copy(x23), np.ascontiguousarray(x23.T), np.array(x3, { ndmin: 3 })]
  [np.astype(f8, "float16"), np.astype(h8, "int32"), np.astype(f8, np.bfloat16), f8.astype("bfloat16").astype("float32")]
  [np.zeros([2, 3], x1.dtype), np.ones(2, x1.dtype), np.full([2, 3], x3), np.empty([2, 0]), np.empty_like(f03)]
  [np.zeros_like(x23), np.ones_like(x23, { shape: 4 }), np.full_like(i3, 2.5), np.eye(3, 4, 1), np.identity(2)]
  [np.zeros([2, 3], { order: "F" }).strides, np.array(f23, { order: "F" }).strides, f23.T.copy("K").strides]
  [np.arange(2, 11, 3), np.arange(0.5, 3, 0.25, "float16"), np.linspace(0, 1, 7), np.linspace(f3, f3b, 4, { axis: 1, retstep: true })]
  np.meshgrid(i3, f2, { indexing: "ij" })
  [np.indices([2, 3]), np.indices([2, 3], { sparse: true }), np.fromfunction(np.add, [2, 3]), np.ix_(k3, b4)]
  [np.mgrid["0:2, 1:4"], np.mgrid["0:1:5j"], np.ogrid["0:2, 0:1:3j"]]
  [np.diag(x3), np.diag(f3, -1), np.diag(f34, 1), np.diagflat(f22, 1), np.diagonal(f234, -1, 2, 0), f34.diagonal(5)]
  ! np.diag(f222)
  [np.tri(3, 4, -1), np.tril(x34, 1), np.triu(f234, -1), np.triu(f3), np.vander(i3), np.vander(f3, 2, true)]
  [np.reshape(f34, [2, -1]), np.reshape(f34, [4, 3], "F"), np.ravel(f34), np.ravel(f34.T), np.ravel(f34.T, "K"), f34.ravel("F"), f34.flatten()]
  [np.squeeze(f131), np.expand_dims(f3, [0, 2]), np.broadcast_to(f3, [2, 3]), f131.squeeze(0), f34.reshape(2, 6)]
  [np.transpose(f234), np.permute_dims(f234, [1, 0, 2]), np.matrix_transpose(f234), np.swapaxes(f234, 0, 1), np.moveaxis(f234, 0, -1)]
  [f234.T, f234.mT, f234.transpose(2, 0, 1), f234.swapaxes(0, 2), np.rollaxis(f234, 2), np.rollaxis(f234, 0, 3)]
  [np.atleast_1d(2.5), np.atleast_2d(f3, f23), np.atleast_3d(f3, f23), np.broadcast_arrays(f31, f4), np.broadcast_shapes([3, 1], [4])]
  ! np.broadcast_shapes([3], [4])
  [np.concatenate([x23, f13]), np.concat([f23, f23b], { axis: null }), np.stack([f3, i3], 1), np.vstack([f3, f23]), np.hstack([f3, f2])]
  [np.column_stack([f3, f32]), np.dstack([f23, i23]), np.block([[f22, f21], [i13]]), np.block([f3, 1.5])]
  ! np.block([[f22, f31]])
  [np.split(f6, 3), np.split(f34, [1, 3, 9], 1), np.array_split(f7, 3), np.vsplit(f43, 2), np.hsplit(f34, 2), np.dsplit(f224, 2)]
  ! np.split(f7, 3)
  np.split(f6, np.array(3, "int64"))
  [np.unstack(f23, { axis: 1 }), np.unstack(f2)]
  [np.tile(x23, 2), np.tile(f3, [2, 1, 2]), np.tile(f23, 0), np.resize(f3, [2, 4]), np.resize(f0, 2)]
  [np.repeat(x23, 2), np.repeat(f23, k3, 1), np.repeat(f8, k8), f23.repeat(2, 0), np.repeat(f3, 0)]
  ! np.repeat(f3, k2)
  [np.flip(f234), np.flip(f234, 1), np.fliplr(f23), np.flipud(f23), np.rot90(f23), np.rot90(f234, -1, [2, 1]), np.rot90(f23, 2)]
  [np.roll(x34, 5), np.roll(f34, [1, -2], [0, 1]), np.roll(f34, 1, [0, 0]), np.roll(f0, 2)]
  [np.append(x3, f22), np.append(f23, f13, 0), np.delete(x8, k3), np.delete(f34, -1, 1), np.delete(f4, b4)]
  ! np.delete(f3, 3)
  [np.insert(x4, k3, x3), np.insert(f34, 1, f3, 1), np.insert(f34, [1], f31, 1), np.insert(f34, -1, 5), np.insert(f3, 3, f2)]
  ! np.insert(f3, 4, 1)
  [np.trim_zeros(np.pad(f3, 2)), np.trim_zeros(np.pad(f3, 2), "b"), np.trim_zeros(np.pad(f23, 1)), np.trim_zeros(np.zeros(3))]
  [np.pad(x23, 1), np.pad(f23, [[1, 0], [2, 3]], { constant_values: [4, 5] }), np.pad(f23, 2, "edge"), np.pad(f23, [4, 7], "wrap")]
  [np.pad(f23, [4, 7], "reflect"), np.pad(f23, [4, 7], "symmetric"), np.pad(f13, 2, "reflect"), np.pad(f23, 1, "maximum"), np.pad(f45, 1, "minimum", { stat_length: 2 })]
  [np.pad(i4, 9, "reflect", { reflect_type: "odd" }), np.pad(i4, 9, "symmetric", { reflect_type: "odd" }), np.pad(i45, 2, "mean"), np.pad(i45, 2, "median")]
  ! np.pad(f3, -1)
  ! np.pad(f0, 1, "edge")
  np.pad(b23, 2, "mean")
  [np.packbits(b_19), np.packbits(k39, 1, { bitorder: "little" }), np.unpackbits(u23), np.unpackbits(u23, 0, -3, { bitorder: "little" })]
  ! np.unpackbits(i3)
  [np.lib.stride_tricks.sliding_window_view(f45, [2, 3]), np.lib.stride_tricks.sliding_window_view(f45, 2, 0)]
  ! np.lib.stride_tricks.sliding_window_view(f3, 4)
  [x23.ndim, x23.shape, x23.size, x23.strides, x23.itemsize, x23.nbytes, x23.copy().T.base, x23.item(4), x23.tolist()]
  [f23.flags.c_contiguous, f23.T.flags.c_contiguous, f23.T.flags.f_contiguous, f23.T.flags.owndata, np.diagonal(f33).flags.writeable]
  ! a = f3.copy(); a.setflags({ write: false }); a.fill(1)
  a = f3.copy(); a.fill(np.array(2.5)); a
  [f23.view("uint32"), c3.view("float64"), s4.view("complex64"), h4.view("int16"), np.frombuffer(x23.T.tobytes(), x23.dtype).copy()]
  ! f23.T.view("float32")
  [np.frombuffer(u8.tobytes(), "int16", 2, 2).copy(), np.frombuffer(u8.tobytes(), ">u4").astype("uint32")]
  ! np.frombuffer(u7.tobytes(), "int16")
  a = f3.copy().to_device("cpu"); [a.device, a]
  a = f34.T.copy(); a.T.flat.set("::5", f2); [a, f34.T.flat.get(k3), f34.flat.get(5)]
`;

const ROUNDED = `
  [np.logspace(0, 3, 5), np.logspace(f2, 3, 4, { base: 2 }), np.geomspace(1, 1000, 4), np.geomspace(-2, -50, 5, false), np.geomspace(c2, c2b, 4)]
  ! np.geomspace(0, 1)
  np.pad(f23, [2, 3], "linear_ramp", { end_values: [1, -1] })
  [np.hanning(8), np.hamming(7), np.blackman(8), np.bartlett(5), np.kaiser(9, 6), np.kaiser(1, 6)]
`;

export const BUILDING = [
  [{}, EXACT],
  [{ scaled: 32 }, ROUNDED],
];
