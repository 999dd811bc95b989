/** Elementwise work, reductions and statistics. */

const EXACT = `
  [np.divmod(x8, x8b), np.divmod(f8, 2.5)]
  [np.modf(x8), np.frexp(x8), np.ldexp(x8, i8)]
  a = np.array([0.5, -0.0, Infinity, NaN, 5e-324, -1.5e308]); [np.modf(a), np.frexp(a), np.ldexp(a, 1030), np.isposinf(a), np.isneginf(np.negative(a))]
  o = np.zeros([2, 8]); np.ldexp(f8, i8, o); np.ldexp(x8, 2, { out: o, where: b8 }); o
  o = np.zeros(8, "int32"); np.ldexp(f8, 3, { out: o, casting: "unsafe" }); o
  [np.round(f8), np.round(f8, 2), np.around(s8, 1), np.round(i8, -1), c3.round(1), np.round(2.5)]
  [np.clip(f8, -1, 2), np.clip(i8, null, i8b), f8.clip({ min: 0.5 })]
  o = np.zeros([1, 8]); np.clip(f8, -1, 2, o); o
  o = np.zeros(8, "bool"); np.logical_and(f8, k8, o); np.logical_xor(n8, 0.5, { out: o, where: b8 }); o
  [np.nan_to_num(n8), np.nan_to_num(np.divide(i8, k8), { nan: 3, neginf: -5 }), np.nan_to_num(x3)]
  [np.real(x3), np.imag(c3), c3.real, c3.imag, c3.conj(), c3.conjugate(), np.iscomplex(x3), np.isreal(x3), np.real_if_close(c3), np.real_if_close(f3.astype("complex128")).copy()]
  [np.isclose(x8, x8b, 0.5, 1), np.isclose(n8, n8, { equal_nan: true }), np.isclose(Infinity, Infinity), np.allclose(n8, n8), np.allclose(f8, f8.astype("float32"))]
  [np.array_equal(x8, x8), np.array_equal(n8, n8), np.array_equal(n8, n8, true), np.array_equal(f3, f13), np.array_equiv(f3, np.tile(f3, [2, 1])), np.array_equiv(f3, f4)]
  [np.testing.assert_allclose(f8, f8.astype("float32"), 1e-6), np.testing.assert_array_equal(n8, n8), np.testing.assert_array_equal(np.ones(3), 1)]
  ! np.testing.assert_allclose(f8, f8.astype("float16"))
  ! np.testing.assert_array_equal(f3, f13)
  [np.add.nin, np.sin.nin, np.modf.nout, np.subtract.outer(i3, f22)]
  [np.add.reduce(i34), np.maximum.reduce(x34, null), np.subtract.reduce(i34, 1), np.bitwise_and.reduce(u34), np.logical_xor.reduce(b345, [0, 2]), np.gcd.reduce(i34, { keepdims: true })]
  [np.bitwise_or.reduce(i34, { where: b34, initial: 16 }), np.bitwise_and.reduce(u03), np.fmax.reduce(n34, 1)]
  ! np.subtract.reduce(f34, null)
  ! np.maximum.reduce(f0)
  [np.add.accumulate(u8), np.minimum.accumulate(x34, 1), np.subtract.accumulate(i34), np.bitwise_xor.accumulate(i_20), np.maximum.accumulate(n8), np.logical_and.accumulate(k8)]
  a = i4.copy(); np.add.at(a, k9, i9); np.negative.at(a, k5); np.maximum.at(a, k3, 2); np.floor_divide.at(a, k9, 2); a
  a = i34.copy(); np.subtract.at(a, [k9, k9b], i9); np.multiply.at(a, k5, i4); a
  a = np.array([0, 1e-300]); np.multiply.at(a, np.array([0, 1, 0, 1], "int64"), 1.5e200); a
  [np.max(f34, { initial: np.array(0.5), where: b34 }), np.sum(i34, { initial: np.array(3, "int8") })]
  [np.max(x34), np.min(x34, 0), np.amax(f34, 1), np.amin(n34, 1), f34.max(0), f34.min(), np.ptp(i34, 1), np.nanmax(n34, 0), np.nanmin(n34, { initial: -3 })]
  [np.argmax(x34), np.argmin(n34, 1), f34.argmax(0), f34.argmin(), np.nanargmax(n39, 1), np.nanargmin(n39)]
  ! np.nanargmax(np.full(2, NaN))
  [np.any(k34, 0), np.all(k34), k34.any(), k34.all(1)]
  [np.diff(x8), np.diff(f34, 2, 0), np.diff(i4, { prepend: 0, append: i2 }), np.diff(f3, 5), np.ediff1d(i34, 7, i2)]
  ! np.diff(f3, -1)
  [np.bincount(u_30), np.bincount(k8, i8), np.bincount(k3, { minlength: 6 }), np.bincount(k0)]
  ! np.bincount(i8)
  [np.quantile(i8, p5, { method: "lower" }), np.quantile(i8, p5, { method: "higher" }), np.quantile(f9, np.linspace(0, 1, 17), { method: "nearest" })]
  q = np.linspace(0, 1, 17); [np.quantile(f8, q, { method: "inverted_cdf" }), np.quantile(f8, q, { method: "closest_observation" })]
  [np.quantile(f39, p5, 1, { method: "inverted_cdf", weights: p9 }), np.nanquantile(n_20, p5, { method: "inverted_cdf", weights: k_20 })]
  ! np.quantile(f3, 1.5)
  ! np.nanquantile(n8, 0.5, { method: "inverted_cdf", weights: np.zeros(8) })
  np.nanquantile([[NaN, NaN], [1.5, NaN]], 0.5, 1, { method: "inverted_cdf", weights: p22 })
  [np.ndimage.convolve(i_9000, np.ones(81)), np.ndimage.convolve(k_9000, np.full(64, 0.25), { output: "uint8" })]
`;

const ROUNDED = `
  [np.sinc(f8), np.sinc(i3), np.angle(c8), np.unwrap(f39), np.unwrap(i9, { period: 4 }), np.unwrap(f39, 5, 0)]
  [np.sum(x34), np.sum(x34, 0), f34.sum(1), np.prod(x3), f34.prod(0), np.mean(x34, 1), f34.mean(), np.var(x34, 0), np.std(x34), f34.var(1), f34.std({ ddof: 1 })]
  [np.nansum(n34, 0), np.nanprod(n34, 1), np.nanmean(n39, 1), np.nanvar(n39, 1), np.nanstd(n34, 0, { ddof: 2 }), np.nanstd(i8)]
  [np.cumsum(x34), np.cumprod(x23, 1), f34.cumsum(0), f8.cumprod(), np.nancumsum(n34, 1), np.nancumprod(n8)]
  [np.cumulative_sum(u8, { include_initial: true }), np.cumulative_prod(f34, { axis: 1, include_initial: true }), np.logaddexp.reduce(f34), np.hypot.accumulate(f8)]
  ! np.cumulative_sum(f34)
  a = np.full(40, 9, "int64"); [np.cumprod(a, { out: np.zeros(40) }), np.multiply.reduce(a, { out: np.zeros([]) }), np.subtract.accumulate(u4, { out: np.zeros(4, "int16") }), np.mean(s9, { out: np.zeros([]) })]
  [np.average(x34), np.average(f34, 1, p4), np.average(i34, 0, u34, true), np.average(f234, [2, 0], p42, { keepdims: true })]
  ! np.average(f3, { weights: np.zeros(3) })
  [np.median(x8), np.median(x39, 1), np.median(f234, [0, 2], { keepdims: true }), np.median(n34, 0), np.median(f0), np.nanmedian(n39, 1), np.nanmedian(n23, 0)]
  [np.quantile(f_20, 0.3), np.quantile(s39, 0.3, 1), np.quantile(i39, p22, 1), np.percentile(f234, [10, 100], [0, 1], { keepdims: true }), np.percentile(n34, 40, 0)]
  [np.nanquantile(n39, p3, 1), np.nanpercentile(n_20, 35)]
  q = np.linspace(0, 1, 17); [np.quantile(f8, q, { method: "averaged_inverted_cdf" }), np.quantile(f8, q, { method: "interpolated_inverted_cdf" }), np.quantile(f8, q, { method: "hazen" })]
  q = np.linspace(0, 1, 17); [np.quantile(f8, q, { method: "weibull" }), np.quantile(f8, q, { method: "median_unbiased" }), np.quantile(f8, q, { method: "normal_unbiased" }), np.quantile(f8, q, { method: "midpoint" })]
  [np.cov(f39), np.cov(c9, c9b), np.cov(i93, { rowvar: false, bias: true }), np.cov(f39, { fweights: k9, aweights: p9 }), np.cov(f9, f9b), np.corrcoef(f39), np.corrcoef(c9, f9)]
  ! np.cov(f222)
  [np.histogram(f_99), np.histogram(s_99, 7), np.histogram(i_99, 4, [-5, 5]), np.histogram(f_99, np.sort(f5), { density: true }), np.histogram(f_99, { weights: p_99 }), np.histogram(f8, 3, { weights: c8 })]
  [np.histogram(f_99, 4, np.array([-2, 2])), np.histogram2d(f8, f8, 2, np.array([[-2, 2], [0, 4]]))]
  ! np.histogram(n8)
  [np.histogram_bin_edges(f_99, "auto"), np.histogram_bin_edges(f_99, "fd"), np.histogram_bin_edges(f_99, "doane"), np.histogram_bin_edges(f_99, "scott"), np.histogram_bin_edges(i_99, "auto")]
  [np.histogram_bin_edges(f_99, "rice"), np.histogram_bin_edges(f_99, "sturges"), np.histogram_bin_edges(f_99, "sqrt"), np.histogram_bin_edges(f_99, "stone")]
  [np.histogram2d(f_99, f_99b, [3, 4]), np.histogram2d(f_99, i_99, np.sort(f4), { density: true }), np.histogramdd(f93, 2, { weights: p9 }), np.histogramdd([f9, f9b], 3, [[-5, 5], [0, 9]])]
  [np.gradient(f34), np.gradient(i8, 0.5), np.gradient(f8, np.cumsum(p8)), np.gradient(c45, np.cumsum(p5), { axis: 1, edge_order: 2 }), np.gradient(s45, 2, 3, { edge_order: 2 })]
  ! np.gradient(f1)
  [np.trapezoid(f8), np.trapezoid(i34, { dx: 0.5, axis: 0 }), np.trapezoid(c34, f4), np.trapezoid(f34, f34b), np.trapezoid(f34, { dx: f3 })]
  [np.interp(f34, np.sort(f5), f5b), np.interp(n8, np.sort(f3), c3, -1, 1), np.interp(f8, f5, f5b, { period: 7 }), np.interp(0.5, f1, f1b)]
  ! np.interp(f3, f3, f4)
  [np.polyval(f4, f23), np.polyval(i3, i4), np.polyder(i5, 2), np.polyint(f3, 2, f2), np.polyint(i3)]
  [np.convolve(x8, x3), np.convolve(f3, f8, "same"), np.convolve(f8, f4, "same"), np.convolve(f8, f3, "valid"), np.convolve(n8, n3)]
  [np.correlate(c8, c3), np.correlate(c4, c9, "same"), np.correlate(c9, c4, "same"), np.correlate(f3, f8, "full"), np.correlate(f3, f8)]
  [np.convolve(f_3000, f_700), np.convolve(i_3000, i_700, "same"), np.correlate(c_2000, c_600, "valid"), np.convolve(n_2000, f_300), np.convolve(f_200, f_60)]
  ! np.convolve(f0, f3)
  [np.ndimage.convolve(f45, f33), np.ndimage.convolve(s45, f24, { mode: "mirror" }), np.ndimage.convolve(i8, i4, { mode: "wrap", origin: 1 }), np.ndimage.convolve(c45, f23, { mode: "constant", cval: 2 })]
  [np.ndimage.convolve(f345, f3, { axes: 1, mode: "nearest" }), np.ndimage.convolve(u45, f33, { output: "float64" })]
  [np.ndimage.convolve(n99, [[0, 1, 0], [1, -4, 1], [0, 1, 0]]), np.ndimage.convolve(n_99, np.pad(f2, 30)), np.ndimage.convolve(n4, np.zeros(2)), np.ndimage.convolve(f345, f33, { axes: [2, 0], origin: [0, 1] })]
  [np.ndimage.fourier_gaussian(c45, 0.7), np.ndimage.fourier_gaussian(z45, p2, 8), np.ndimage.fourier_uniform(c45, 3), np.ndimage.fourier_uniform(f45, p2, 7, 0)]
  [np.special.softmax(f34), np.special.softmax(s34, 1), np.special.logsumexp(f34), np.special.logsumexp(np.multiply(f34, 500), 0, p34), np.special.logsumexp(f34, 1, f4, { return_sign: true })]
  np.special.logsumexp(s34, 0, p34)
  [np.fft.fft(f8), np.fft.ifft(c8, 6), np.fft.rfft(f9), np.fft.irfft(c5), np.fft.hfft(c5), np.fft.hfft(c5, 9, { norm: "ortho" }), np.fft.ihfft(f8), np.fft.ihfft(s9, { norm: "forward" })]
  [np.fft.fft2(f34), np.fft.ifft2(c34), np.fft.rfft2(f34), np.fft.irfft2(c34), np.fft.fftn(f234), np.fft.ifftn(c234), np.fft.rfftn(f234), np.fft.irfftn(c234)]
  np.fft.fft2(f234, { axes: null })
  [np.fft.fftfreq(5, 0.1), np.fft.rfftfreq(6), np.fft.fftshift(f34), np.fft.ifftshift(f35, 1)]
`;

export const COMPUTING = [
  [{}, EXACT],
  [{ scaled: 32 }, ROUNDED],
];
