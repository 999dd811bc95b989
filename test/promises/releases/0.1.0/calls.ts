import { cuda, dist, np } from "warpbook";
import type { Complex, DType, DTypeName, NDArray } from "warpbook";
import { comms, display, input, interact, plot, profile, progress, timeit } from "cell-globals";
declare const _: any;
const array = np.ones([2, 2]);
const dtype = np.float64;
const complex = np.complex(1, 2);
const generator = np.random.default_rng(1);
const product = new np.linalg.Matmul(array, array);
const figure = plot.line([1, 2]);
const device = cuda.device();
const stream = new cuda.Stream();
const event = new cuda.Event();
const buffer = new cuda.DeviceBuffer(64);
const managed = new cuda.ManagedBuffer(64);
const pitched = new cuda.PitchedBuffer([2, 2], "float32");
const allocator = new cuda.ScopedAllocator("device");
const library = cuda.Library.compile("__global__ void k() {}");
const kernel = library.kernel("k");
const graph = stream.capture(() => kernel.launch({ grid: 1, block: 1 }));
const slab = new dist.Slab(0);

array.dtype;
array.base;
array.shape;
array.strides;
array.ndim satisfies number;
array.size satisfies number;
array.length satisfies number;
array.itemsize satisfies number;
array.nbytes satisfies number;
array.device;
array.flags;
array.flat;
array.distribution;
array.T satisfies NDArray;
array.mT satisfies NDArray;
array.real satisfies NDArray;
array.real = _;
array.imag satisfies NDArray;
array.imag = _;
dtype.name;
dtype.kind;
dtype.itemsize satisfies number;
complex.re satisfies number;
complex.im satisfies number;
figure.series;
device.ordinal satisfies number;
device.name satisfies string;
device.computeCapability;
device.properties;
device.memory;
device.priorityRange;
device.cacheConfig;
device.cacheConfig = _;
stream.isNonBlocking satisfies boolean;
stream.device;
stream.priority satisfies number;
stream.isDone satisfies boolean;
event.isDone satisfies boolean;
buffer.size satisfies number;
buffer.kind;
buffer.address satisfies number;
buffer.device;
buffer.isClosed satisfies boolean;
managed.readMostly satisfies boolean;
managed.readMostly = _;
managed.preferredLocation;
managed.preferredLocation = _;
managed.accessedBy;
managed.accessedBy = _;
managed.lastPrefetchLocation;
managed.size satisfies number;
managed.kind;
managed.address satisfies number;
managed.device;
managed.isClosed satisfies boolean;
pitched.pitch satisfies number;
pitched.array satisfies NDArray;
pitched.size satisfies number;
pitched.kind;
pitched.address satisfies number;
pitched.device;
pitched.isClosed satisfies boolean;
library.kernels;
kernel.name satisfies string;
kernel.ptx satisfies string;
kernel.parameters;
kernel.attributes;
slab.partition_dim satisfies number;
slab.ndim;
slab.name satisfies string;
_ as cuda.CacheConfig;
_ as cuda.Device;
_ as cuda.Kernels;
_ as cuda.LaunchConfiguration;
_ as cuda.Analysis;
_ as cuda.CheckResult;
_ as cuda.Counters;
_ as cuda.Problem;
_ as cuda.Kernel;
_ as cuda.Library;
_ as cuda.Buffer;
_ as cuda.DeviceBuffer;
_ as cuda.PinnedBuffer;
_ as cuda.PitchedBuffer;
_ as cuda.ManagedBuffer;
_ as cuda.ScopedAllocator;
_ as cuda.Event;
_ as cuda.Graph;
_ as cuda.Stream;
cuda.Library;
cuda.Library = _;
cuda.math;
cuda.math = _;
cuda.DeviceBuffer;
cuda.DeviceBuffer = _;
cuda.PinnedBuffer;
cuda.PinnedBuffer = _;
cuda.PitchedBuffer;
cuda.PitchedBuffer = _;
cuda.ManagedBuffer;
cuda.ManagedBuffer = _;
cuda.ScopedAllocator;
cuda.ScopedAllocator = _;
cuda.Event;
cuda.Event = _;
cuda.Stream;
cuda.Stream = _;
// display(value, options?)
display(_);
display(_, { raw: false });
display(_, { raw: true });
_ as dist.Box;
_ as dist.Slab;
dist.Box;
dist.Box = _;
dist.Slab;
dist.Slab = _;
// input(prompt?, options?)
input() satisfies string;
input("text");
input("text", { password: false });
input("text", { password: true });
// interact(work, controls)
interact(() => _, _);
_ as np.ndarray;
np.bfloat16;
np.bfloat16 = _;
np.bool;
np.bool = _;
np.complex64;
np.complex64 = _;
np.complex128;
np.complex128 = _;
np.float16;
np.float16 = _;
np.float32;
np.float32 = _;
np.float64;
np.float64 = _;
np.float128;
np.float128 = _;
np.int8;
np.int8 = _;
np.int16;
np.int16 = _;
np.int32;
np.int32 = _;
np.int64;
np.int64 = _;
np.uint8;
np.uint8 = _;
np.uint16;
np.uint16 = _;
np.uint32;
np.uint32 = _;
np.uint64;
np.uint64 = _;
np.ndarray = _;
np.mgrid;
np.mgrid = _;
np.ogrid;
np.ogrid = _;
np.complexfloating;
np.complexfloating = _;
np.floating;
np.floating = _;
np.inexact;
np.inexact = _;
np.integer;
np.integer = _;
np.number;
np.number = _;
np.signedinteger;
np.signedinteger = _;
np.unsignedinteger;
np.unsignedinteger = _;
np.fft;
np.fft = _;
np.lib;
np.lib = _;
np.linalg;
np.linalg = _;
np.ndimage;
np.ndimage = _;
np.random;
np.random = _;
np.special;
np.special = _;
np.testing;
np.testing = _;
np.pi satisfies number;
np.e satisfies number;
np.euler_gamma satisfies number;
np.inf satisfies number;
np.nan satisfies number;
np.newaxis;
_ as plot.Figure;
plot.settings;
plot.settings = _;
// profile(work)
profile(() => _);
// progress(count, options?)
progress(1);
progress(1, { label: "text", total: 1 });
// progress(items, options?)
progress(_);
progress(_, { label: "text", total: 1 });
// timeit(work, options?)
timeit(() => _);
timeit(() => _, { number: 1, repeat: 1 });
// array.add(b, out?)
array.add(array) satisfies NDArray;
// array.sub(b, out?)
array.sub(array) satisfies NDArray;
// array.mul(b, out?)
array.mul(array) satisfies NDArray;
// array.div(b, out?)
array.div(array) satisfies NDArray;
// array.mod(b, out?)
array.mod(array) satisfies NDArray;
// array.pow(b, out?)
array.pow(array) satisfies NDArray;
// array.eq(b, out?)
array.eq(array) satisfies NDArray;
// array.ne(b, out?)
array.ne(array) satisfies NDArray;
// array.lt(b, out?)
array.lt(array) satisfies NDArray;
// array.le(b, out?)
array.le(array) satisfies NDArray;
// array.gt(b, out?)
array.gt(array) satisfies NDArray;
// array.ge(b, out?)
array.ge(array) satisfies NDArray;
// array.and(b, out?)
array.and(array) satisfies NDArray;
// array.or(b, out?)
array.or(array) satisfies NDArray;
// array.xor(b, out?)
array.xor(array) satisfies NDArray;
// array.neg()
array.neg() satisfies NDArray;
array.neg();
// array.conj()
array.conj() satisfies NDArray;
array.conj();
// array.conjugate()
array.conjugate() satisfies NDArray;
array.conjugate();
// array.clip(min?, max?, out?)
array.clip() satisfies NDArray;
array.clip(array, array, array);
// array.round(decimals?, out?, options?)
array.round() satisfies NDArray;
array.round(1, array);
// array.dot(b, out?)
array.dot(array) satisfies NDArray;
// array.matmul(b, out?)
array.matmul(array) satisfies NDArray;
// array.get(index)
array.get(1) satisfies NDArray;
array.get(array) satisfies NDArray;
array.get(array);
array.get([1]);
array.get("text");
// array.set(options, options)
array.set(array, array);
// array.fill(value)
array.fill(1);
// array.item(position)
array.item(1) satisfies number;
// array.tolist()
array.tolist() satisfies number;
array.tolist();
// array.nonzero()
array.nonzero();
// array.toString()
array.toString() satisfies string;
array.toString();
// array.dispose()
array.dispose();
// array.sum(axis?, dtype?, out?, options?)
array.sum() satisfies NDArray;
array.sum(1, "float64", array);
// array.prod(axis?, dtype?, out?, options?)
array.prod() satisfies NDArray;
array.prod(1, "float64", array);
// array.max(axis?, out?, keepdims?, options?)
array.max() satisfies NDArray;
array.max(1, array, false);
// array.min(axis?, out?, keepdims?, options?)
array.min() satisfies NDArray;
array.min(1, array, false);
// array.any(axis?, out?, keepdims?, options?)
array.any();
array.any(1, array, false);
// array.all(axis?, out?, keepdims?, options?)
array.all();
array.all(1, array, false);
// array.mean(axis?, dtype?, out?, options?)
array.mean() satisfies NDArray;
array.mean(1, "float64", array);
// array.var(axis?, dtype?, out?, options?)
array.var() satisfies NDArray;
array.var(1, "float64", array);
// array.std(axis?, dtype?, out?, options?)
array.std() satisfies NDArray;
array.std(1, "float64", array);
// array.argmax(axis?, out?, options?)
array.argmax() satisfies NDArray;
array.argmax(1, array);
// array.argmin(axis?, out?, options?)
array.argmin() satisfies NDArray;
array.argmin(1, array);
// array.cumprod(axis?, dtype?, out?, options?)
array.cumprod() satisfies NDArray;
array.cumprod(1, "float64", array);
// array.cumsum(axis?, dtype?, out?, options?)
array.cumsum() satisfies NDArray;
array.cumsum(1, "float64", array);
array.flags.c_contiguous satisfies boolean;
array.flags.f_contiguous satisfies boolean;
array.flags.owndata satisfies boolean;
array.flags.aligned satisfies boolean;
array.flags.writeable satisfies boolean;
array.flags.writeable = _;
// array.setflags(write?)
array.setflags();
array.setflags(false);
array.flat.length satisfies number;
// array.view(dtype?)
array.view() satisfies NDArray;
array.view("float64");
// array.tobytes(order?)
array.tobytes();
array.tobytes("C");
// array.tofile(path, sep?, format?, options?)
array.tofile("text");
// array.to_device(device)
array.to_device("cpu") satisfies NDArray;
// array.sort(axis?, kind?, options?)
array.sort();
array.sort(1, null);
// array.argsort(axis?, kind?, options?)
array.argsort() satisfies NDArray;
array.argsort(1, null);
// array.partition(kth, axis?, kind?, options?)
array.partition(array);
// array.argpartition(kth, axis?, kind?, options?)
array.argpartition(array) satisfies NDArray;
// array.searchsorted(v, side?, sorter?, options?)
array.searchsorted(array);
// array.take(indices, axis?, out?, mode?, options?)
array.take(array) satisfies NDArray;
// array.put(indices, values, mode?)
array.put(array, array);
// array.choose(choices, out?, mode?, options?)
array.choose(array) satisfies NDArray;
// array.compress(condition, axis?, out?, options?)
array.compress(array) satisfies NDArray;
// array.repeat(repeats, axis?)
array.repeat(array) satisfies NDArray;
// array.diagonal(offset?, axis1?, axis2?, options?)
array.diagonal() satisfies NDArray;
array.diagonal(1, 1, 1);
// array.trace(offset?, axis1?, axis2?, options?)
array.trace() satisfies NDArray;
array.trace(1, 1, 1);
// array.reshape(shape, options?)
array.reshape(1) satisfies NDArray;
// array.reshape(shape)
array.reshape(1);
// array.transpose(axes)
array.transpose(1) satisfies NDArray;
// array.swapaxes(axis1, axis2)
array.swapaxes(1, 1) satisfies NDArray;
// array.squeeze(axis?)
array.squeeze() satisfies NDArray;
array.squeeze(1);
// array.ravel(order?)
array.ravel() satisfies NDArray;
array.ravel("C");
// array.flatten(order?)
array.flatten() satisfies NDArray;
array.flatten("C");
// array.copy(order?)
array.copy() satisfies NDArray;
array.copy("C");
// array.astype(dtype, options?)
array.astype("float64") satisfies NDArray;
// dtype.toString()
dtype.toString();
// dtype.toJSON()
dtype.toJSON();
// complex.toString()
complex.toString() satisfies string;
complex.toString();
// generator.bytes(length)
generator.bytes(1);
// generator.choice(a, size?, replace?, p?, options?)
generator.choice(array) satisfies NDArray;
generator.choice(array, 1, false, array);
generator.choice([1], [1], true, [1]);
generator.choice(array, null, false, array);
generator.choice(array, { size: 1, replace: false, p: array, axis: 1, shuffle: false });
generator.choice(array, { size: [1], replace: true, p: [1], axis: 1, shuffle: true });
generator.choice(array, { size: null, replace: false, p: array, axis: 1, shuffle: false });
// generator.permutation(x, axis?)
generator.permutation(array) satisfies NDArray;
generator.permutation(array, 1);
generator.permutation([1], 1);
generator.permutation(array, { axis: 1 });
// generator.shuffle(x, axis?)
generator.shuffle(array);
generator.shuffle(array, 1);
generator.shuffle([_], 1);
generator.shuffle(array, { axis: 1 });
// generator.dirichlet(alpha, size?)
generator.dirichlet(array) satisfies NDArray;
generator.dirichlet(array, 1);
generator.dirichlet([1], [1]);
generator.dirichlet(array, null);
generator.dirichlet(array, { size: 1 });
generator.dirichlet(array, { size: [1] });
generator.dirichlet(array, { size: null });
// generator.multinomial(n, pvals, size?)
generator.multinomial(array, array) satisfies NDArray;
generator.multinomial(array, array, 1);
generator.multinomial([1], [1], [1]);
generator.multinomial(array, array, null);
generator.multinomial(array, array, { size: 1 });
generator.multinomial(array, array, { size: [1] });
generator.multinomial(array, array, { size: null });
// generator.multivariate_normal(mean, cov, size?, options?)
generator.multivariate_normal(array, array) satisfies NDArray;
generator.multivariate_normal(array, array, 1);
generator.multivariate_normal([1], [1], [1]);
generator.multivariate_normal(array, array, null);
generator.multivariate_normal(array, array, { size: 1, check_valid: "raise", tol: 1, method: "svd" });
generator.multivariate_normal(array, array, { size: [1], check_valid: "warn", tol: 1, method: "eigh" });
generator.multivariate_normal(array, array, { size: null, check_valid: "ignore", tol: 1, method: "cholesky" });
// generator.uniform(low?, high?, size?, options?)
generator.uniform() satisfies NDArray;
generator.uniform(array, array, 1);
generator.uniform([1], [1], [1]);
generator.uniform(array, array, null);
// generator.normal(loc?, scale?, size?, options?)
generator.normal() satisfies NDArray;
generator.normal(array, array, 1);
// generator.laplace(loc?, scale?, size?, options?)
generator.laplace() satisfies NDArray;
generator.laplace(array, array, 1);
// generator.logistic(loc?, scale?, size?, options?)
generator.logistic() satisfies NDArray;
generator.logistic(array, array, 1);
// generator.gumbel(loc?, scale?, size?, options?)
generator.gumbel() satisfies NDArray;
generator.gumbel(array, array, 1);
// generator.lognormal(mean?, sigma?, size?, options?)
generator.lognormal() satisfies NDArray;
generator.lognormal(array, array, 1);
// generator.exponential(scale?, size?, options?)
generator.exponential() satisfies NDArray;
generator.exponential(array, 1);
// generator.rayleigh(scale?, size?, options?)
generator.rayleigh() satisfies NDArray;
generator.rayleigh(array, 1);
// generator.standard_cauchy(size?, options?)
generator.standard_cauchy() satisfies NDArray;
generator.standard_cauchy(1);
// generator.pareto(a?, size?, options?)
generator.pareto(array, 1);
// generator.power(a?, size?, options?)
generator.power(array, 1);
// generator.weibull(a?, size?, options?)
generator.weibull(array, 1);
// generator.gamma(shape?, scale?, size?, options?)
generator.gamma(array, array, 1);
// generator.beta(a?, b?, size?, options?)
generator.beta(array, array, 1);
// generator.chisquare(df?, size?, options?)
generator.chisquare(array, 1);
// generator.standard_t(df?, size?, options?)
generator.standard_t(array, 1);
// generator.f(dfnum?, dfden?, size?, options?)
generator.f(array, array, 1);
// generator.noncentral_chisquare(df?, nonc?, size?, options?)
generator.noncentral_chisquare(array, array, 1);
// generator.noncentral_f(dfnum?, dfden?, nonc?, size?, options?)
generator.noncentral_f(array, array, array, 1);
// generator.triangular(left?, mode?, right?, size?, options?)
generator.triangular(array, array, array, 1);
// generator.wald(mean?, scale?, size?, options?)
generator.wald(array, array, 1);
// generator.vonmises(mu?, kappa?, size?, options?)
generator.vonmises(array, array, 1);
// generator.poisson(lam?, size?, options?)
generator.poisson() satisfies NDArray;
generator.poisson(array, 1);
// generator.binomial(n?, p?, size?, options?)
generator.binomial(array, array, 1);
// generator.negative_binomial(n?, p?, size?, options?)
generator.negative_binomial(array, array, 1);
// generator.geometric(p?, size?, options?)
generator.geometric(array, 1);
// generator.hypergeometric(ngood?, nbad?, nsample?, size?, options?)
generator.hypergeometric(array, array, array, 1);
// generator.logseries(p?, size?, options?)
generator.logseries(array, 1);
// generator.zipf(a?, size?, options?)
generator.zipf(array, 1);
// generator.random(size?, dtype?, options?)
generator.random() satisfies NDArray;
generator.random(1, "float64");
generator.random([1], "float64");
generator.random(null, "float64");
generator.random({ distribution: slab, size: 1, dtype: "float64", out: array });
generator.random({ distribution: null, size: [1], dtype: "float64", out: null });
generator.random({ distribution: slab, size: null, dtype: "float64", out: array });
// generator.standard_normal(size?, dtype?, options?)
generator.standard_normal() satisfies NDArray;
generator.standard_normal(1, "float64");
// generator.standard_exponential(size?, dtype?, options?)
generator.standard_exponential() satisfies NDArray;
generator.standard_exponential(1, "float64");
// generator.standard_gamma(shape?, size?, dtype?, options?)
generator.standard_gamma(array, 1, "float64");
// generator.integers(low, high?, size?, dtype?, options?)
generator.integers(array) satisfies NDArray;
generator.integers([1], [1], [1], "bool");
generator.integers(array, array, null, "int8");
generator.integers([1], [1], 1, "int16");
generator.integers(array, array, [1], "int32");
generator.integers([1], [1], null, "int64");
generator.integers(array, array, 1, "uint8");
generator.integers([1], [1], [1], "uint16");
generator.integers(array, array, null, "uint32");
generator.integers([1], [1], 1, "uint64");
generator.integers(array, { endpoint: true, distribution: null, high: [1], size: [1], dtype: "bool" });
generator.integers(array, { endpoint: false, distribution: slab, high: array, size: null, dtype: "int8" });
generator.integers(array, { endpoint: true, distribution: null, high: [1], size: 1, dtype: "int16" });
generator.integers(array, { endpoint: false, distribution: slab, high: array, size: [1], dtype: "int32" });
generator.integers(array, { endpoint: true, distribution: null, high: [1], size: null, dtype: "int64" });
generator.integers(array, { endpoint: false, distribution: slab, high: array, size: 1, dtype: "uint8" });
generator.integers(array, { endpoint: true, distribution: null, high: [1], size: [1], dtype: "uint16" });
generator.integers(array, { endpoint: false, distribution: slab, high: array, size: null, dtype: "uint32" });
generator.integers(array, { endpoint: true, distribution: null, high: [1], size: 1, dtype: "uint64" });
// product.plan()
product.plan() satisfies string;
product.plan();
// product.resetOperands(operands)
product.resetOperands({ c: array, alpha: 1, beta: 1, a: array, b: array });
// product.execute(options?)
product.execute() satisfies NDArray;
product.execute();
// product.close()
product.close();
// figure.save(path)
figure.save("text");
// figure.toString()
figure.toString() satisfies string;
figure.toString();
device.memory.free satisfies number;
device.memory.free = _;
device.memory.total satisfies number;
device.memory.total = _;
device.priorityRange.least satisfies number;
device.priorityRange.least = _;
device.priorityRange.greatest satisfies number;
device.priorityRange.greatest = _;
// device.select()
device.select();
// device.synchronize()
device.synchronize();
// stream.synchronize()
stream.synchronize();
// stream.finished()
stream.finished();
// stream.record(event?)
stream.record();
stream.record(event);
// stream.wait(other)
stream.wait(stream);
// stream.callback(call)
stream.callback(() => _);
// stream.waitValue(word, value, test?)
stream.waitValue(array, 1);
// stream.writeValue(word, value)
stream.writeValue(array, 1);
// stream.run(work)
stream.run(() => _);
// stream.capture(work)
stream.capture(() => _);
// stream.close()
stream.close();
// event.record(stream?)
event.record();
event.record(stream);
// event.synchronize()
event.synchronize();
// event.finished()
event.finished();
// event.elapsedSince(start)
event.elapsedSince(event) satisfies number;
// event.close()
event.close();
// buffer.asArray(dtype?, shape?)
buffer.asArray() satisfies NDArray;
buffer.asArray("float64", 1);
// buffer.fill(value, options?)
buffer.fill(1);
// buffer.copyFrom(source, options?)
buffer.copyFrom(array);
// buffer.copyTo(target, options?)
buffer.copyTo(array);
// buffer.close()
buffer.close();
// managed.prefetch(location, options?)
managed.prefetch(device);
// managed.discard(options?)
managed.discard();
// managed.attach(stream, mode?)
managed.attach(stream);
// managed.asArray(dtype?, shape?)
managed.asArray() satisfies NDArray;
managed.asArray("float64", 1);
// managed.fill(value, options?)
managed.fill(1);
// managed.copyFrom(source, options?)
managed.copyFrom(array);
// managed.copyTo(target, options?)
managed.copyTo(array);
// managed.close()
managed.close();
// pitched.asArray(dtype?, shape?)
pitched.asArray() satisfies NDArray;
pitched.asArray("float64", 1);
// pitched.fill(value, options?)
pitched.fill(1);
// pitched.copyFrom(source, options?)
pitched.copyFrom(array);
// pitched.copyTo(target, options?)
pitched.copyTo(array);
// pitched.close()
pitched.close();
// allocator.allocate(bytes)
allocator.allocate(0);
allocator.allocate(1);
// allocator.deallocate(buffer)
allocator.deallocate(null);
// allocator.close()
allocator.close();
// library.kernel(name)
library.kernel("text");
// library.variable(name)
library.variable("text");
// library.close()
library.close();
// kernel.launch(configuration, values)
kernel.launch({ grid: 1, block: 1, shared: 1, stream: stream }, array);
// kernel.check(configuration, values)
kernel.check({ grid: 1, block: 1, shared: 1, stream: stream }, array);
// kernel.analyze(configuration, values)
kernel.analyze({ grid: 1, block: 1, shared: 1, stream: stream }, array);
// kernel.of(templateArguments)
kernel.of(1);
kernel.attributes.maxThreadsPerBlock satisfies number;
kernel.attributes.maxThreadsPerBlock = _;
kernel.attributes.staticSharedBytes satisfies number;
kernel.attributes.staticSharedBytes = _;
kernel.attributes.constantBytes satisfies number;
kernel.attributes.constantBytes = _;
kernel.attributes.localBytes satisfies number;
kernel.attributes.localBytes = _;
kernel.attributes.registers satisfies number;
kernel.attributes.registers = _;
kernel.attributes.maxDynamicSharedBytes satisfies number;
kernel.attributes.maxDynamicSharedBytes = _;
kernel.attributes.sharedCarveout satisfies number;
kernel.attributes.sharedCarveout = _;
// kernel.setAttributes(attributes)
kernel.setAttributes({ maxDynamicSharedBytes: 1, sharedCarveout: 1, cacheConfig: "none" });
// kernel.occupancy(configuration)
kernel.occupancy({ block: 1, shared: 1 });
// kernel.suggestLaunch(options?)
kernel.suggestLaunch();
// kernel.variable(name)
kernel.variable("text");
// graph.launch(stream?)
graph.launch();
graph.launch(stream);
// graph.close()
graph.close();
// slab.shape(rank, globalShape, options?)
slab.shape(1, [1]);
// slab.to(target, options)
slab.to(_, { shape: [1], ranks: 1, ndim: 1 });
// slab.to(target, options?)
// slab.toString()
slab.toString() satisfies string;
slab.toString();
// comms.open(target, data?, extras?)
comms.open("text");
// comms.register(target, accept)
comms.register("text", () => _);
// cuda.reset()
cuda.reset();
// cuda.synchronize()
cuda.synchronize();
// cuda.device(ordinal?)
cuda.device();
cuda.device(1);
// cuda.devices()
cuda.devices();
// cuda.compile(source, settings?)
cuda.compile("text");
cuda.compile("text", _);
cuda.compile("text", { options: ["text"] });
// new cuda.Library(image)
new cuda.Library(new Uint8Array(8));
new cuda.Library("text");
// new cuda.DeviceBuffer(bytes, options?)
new cuda.DeviceBuffer(1);
new cuda.DeviceBuffer(1, { device: 1, alignment: 1 });
new cuda.DeviceBuffer(1, { device: device, alignment: 1 });
// new cuda.PinnedBuffer(bytes, options?)
new cuda.PinnedBuffer(1);
new cuda.PinnedBuffer(1, { device: 1, alignment: 1 });
new cuda.PinnedBuffer(1, { device: device, alignment: 1 });
// new cuda.PitchedBuffer(shape, dtype?, options?)
new cuda.PitchedBuffer([1]);
new cuda.PitchedBuffer([1], "float64");
new cuda.PitchedBuffer([1], "float64", { device: 1 });
new cuda.PitchedBuffer([1], "float64", { device: device });
// cuda.copy(target, source, options?)
cuda.copy(array, array);
cuda.copy(array, array, { stream: stream });
cuda.copy(array, array, { stream: null });
// cuda.pointerAttributes(value)
cuda.pointerAttributes(array);
// new cuda.ManagedBuffer(bytes, options?)
new cuda.ManagedBuffer(1);
new cuda.ManagedBuffer(1, { device: 1, alignment: 1 });
new cuda.ManagedBuffer(1, { device: device, alignment: 1 });
// new cuda.ScopedAllocator(kind?, options?)
new cuda.ScopedAllocator();
new cuda.ScopedAllocator("device");
new cuda.ScopedAllocator("pinned");
new cuda.ScopedAllocator("managed");
new cuda.ScopedAllocator("device", { device: 1, alignment: 1, scoped: false });
new cuda.ScopedAllocator("device", { device: device, alignment: 1, scoped: true });
// new cuda.Event(options?)
new cuda.Event();
new cuda.Event({ timing: false, device: 1 });
new cuda.Event({ timing: true, device: device });
// new cuda.Stream(options?)
new cuda.Stream();
new cuda.Stream({ priority: 1, nonBlocking: false, device: 1 });
new cuda.Stream({ priority: 1, nonBlocking: true, device: device });
// cuda.elementwise(inputs, outputs, operation, options?)
cuda.elementwise("text", "text", "text");
cuda.elementwise("text", "text", "text", { name: "text", preamble: "text" });
// cuda.reduction(inputs, output, code)
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" });
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: "text", post: "text", reduceType: "text", name: "text", preamble: "text" });
// display.html(text)
display.html("text");
// display.markdown(text)
display.markdown("text");
// display.latex(text)
display.latex("text");
// display.png(png)
display.png(new Uint8Array(8));
display.png("text");
// display.clear(options?)
display.clear();
display.clear({ wait: false });
display.clear({ wait: true });
// display.register(kind, render)
display.register(_, () => _);
display.register(_, null);
// dist.scatter(a, distribution?)
dist.scatter(array) satisfies NDArray;
// dist.gather(a)
dist.gather(array) satisfies NDArray;
// dist.redistribute(a, distribution)
dist.redistribute(array, slab) satisfies NDArray;
// new dist.Box(corners)
new dist.Box([[[1], [1]]]);
dist.Slab.X;
dist.Slab.Y;
dist.Slab.Z;
// new dist.Slab(partition_dim, ndim?)
new dist.Slab(1);
new dist.Slab(1, 1);
new dist.Slab(1, null);
// dist.init(options)
dist.init({ ranks: 1, hosts: ["text"], device: "cpu", threads: 1, gatherLimit: 1, launcherArgs: ["text"] });
dist.init({ ranks: 1, hosts: ["text"], device: "cuda", threads: 1, gatherLimit: 1, launcherArgs: ["text"] });
dist.init({ ranks: 1, hosts: ["text"], device: "sim", threads: 1, gatherLimit: 1, launcherArgs: ["text"] });
// dist.shutdown()
dist.shutdown();
// dist.task(work, options?)
dist.task(() => _);
dist.task(() => _, { reads: [array], writes: [array], reduces: [array], args: _ });
// np.diff(a, n?, axis?, options?)
np.diff(array) satisfies NDArray;
np.diff(array, 1, 1);
np.diff([1], 1, 1);
np.diff(array, { n: 1, axis: 1, prepend: array, append: array });
np.diff(array, { n: 1, axis: 1, prepend: [1], append: [1] });
// np.ediff1d(ary, to_end?, to_begin?, options?)
np.ediff1d(array) satisfies NDArray;
np.ediff1d(array, array, array);
np.ediff1d([1], [1], [1]);
np.ediff1d(array, { to_end: array, to_begin: array });
np.ediff1d(array, { to_end: [1], to_begin: [1] });
// np.unwrap(p, discont?, axis?, options?)
np.unwrap(array) satisfies NDArray;
np.unwrap(array, 1, 1);
np.unwrap([1], null, 1);
np.unwrap(array, { discont: 1, axis: 1, period: 1 });
np.unwrap(array, { discont: null, axis: 1, period: 1 });
// np.gradient(f, options, options)
np.gradient(array, array, { axis: 1, edge_order: 1 }) satisfies NDArray;
np.gradient(array, array, { axis: 1, edge_order: 1 });
np.gradient([1], [1], { axis: [1], edge_order: 2 });
np.gradient(array, array, { axis: null, edge_order: 1 });
np.gradient(array, array, { axis: [1], edge_order: 2 });
// np.trapezoid(y, x?, dx?, axis?, options?)
np.trapezoid(array) satisfies NDArray;
np.trapezoid(array, array, array, 1);
np.trapezoid([1], [1], [1], 1);
np.trapezoid(array, { x: array, dx: array, axis: 1 });
np.trapezoid(array, { x: [1], dx: [1], axis: 1 });
// np.interp(x, xp, fp, left?, right?, period?, options?)
np.interp(array, array, array);
np.interp(array, array, array, 1, 1, 1);
np.interp([1], [1], [1], 1n, 1n, null);
np.interp(array, array, array, false, false, 1);
np.interp(array, array, array, { left: 1, right: 1, period: 1 });
np.interp(array, array, array, { left: 1n, right: 1n, period: null });
np.interp(array, array, array, { left: false, right: false, period: 1 });
// np.polyder(p, m?)
np.polyder(array) satisfies NDArray;
np.polyder(array, 1);
np.polyder([1], 1);
np.polyder(array, { m: 1 });
// np.polyfit(x, y, deg, options?)
np.polyfit(array, array, 1) satisfies NDArray;
np.polyfit(array, array, 1);
np.polyfit([1], [1], 1);
np.polyfit(array, array, 1, { rcond: 1, w: array, full: false, cov: false });
np.polyfit(array, array, 1, { rcond: null, w: [1], full: false, cov: false });
// np.polyfit(x, y, deg, options)
np.polyfit(array, array, 1, { rcond: 1, w: array, full: true });
np.polyfit([1], [1], 1, { rcond: null, w: [1], full: true });
np.polyfit(array, array, 1, { rcond: null, w: [1], full: true });
np.polyfit(array, array, 1, { rcond: 1, w: array, cov: true });
np.polyfit([1], [1], 1, { rcond: null, w: [1], cov: "unscaled" });
np.polyfit(array, array, 1, { rcond: null, w: [1], cov: "unscaled" });
// np.polyint(p, m?, k?, options?)
np.polyint(array) satisfies NDArray;
np.polyint(array, 1, array);
np.polyint([1], 1, [1]);
np.polyint(array, { m: 1, k: array });
np.polyint(array, { m: 1, k: [1] });
// np.polyval(p, x)
np.polyval(array, array);
np.polyval([1], [1]);
// np.roots(p)
np.roots(array) satisfies NDArray;
np.roots(array);
np.roots([1]);
// np.sync(arrays)
np.sync(array);
// np.use(name)
np.use("cpu");
np.use("cuda");
np.use("sim");
// np.device()
np.device();
// np.memory()
np.memory();
// np.scope(work)
np.scope(() => _);
// new np.ndarray()
new np.ndarray() satisfies NDArray;
new np.ndarray();
// np.astype(a, dtype, options?)
np.astype(array, "float64") satisfies NDArray;
np.astype(array, "float64");
np.astype([1], "float64");
np.astype(array, "float64", { casting: "no", copy: false, order: "C" });
np.astype(array, "float64", { casting: "equiv", copy: true, order: "F" });
np.astype(array, "float64", { casting: "safe", copy: false, order: "A" });
np.astype(array, "float64", { casting: "same_kind", copy: true, order: "K" });
np.astype(array, "float64", { casting: "unsafe", copy: false, order: "C" });
// np.array(object, dtype?, options?)
np.array(array) satisfies NDArray;
np.array(array, "float64");
np.array([1], "float64");
np.array(array, { dtype: "float64", copy: false, order: null, ndmin: 1 });
np.array(array, { dtype: "float64", copy: true, order: "C", ndmin: 1 });
np.array(array, { dtype: "float64", copy: null, order: "F", ndmin: 1 });
np.array(array, { dtype: "float64", copy: false, order: "A", ndmin: 1 });
np.array(array, { dtype: "float64", copy: true, order: "K", ndmin: 1 });
// np.array(object, dtype)
np.array(1, dtype) satisfies NDArray;
np.array(1, dtype);
np.array(1n, { dtype: dtype });
np.array([1], { dtype: "float128" });
np.array("text", "float128");
np.array(1, { dtype: dtype });
np.array(1, { dtype: "float128" });
// np.asarray(a, dtype?, options?)
np.asarray(array) satisfies NDArray;
np.asarray(array, "float64");
np.asarray([1], "float64");
np.asarray(array, { dtype: "float64", copy: false, order: null });
np.asarray(array, { dtype: "float64", copy: true, order: "C" });
np.asarray(array, { dtype: "float64", copy: null, order: "F" });
np.asarray(array, { dtype: "float64", copy: false, order: "A" });
np.asarray(array, { dtype: "float64", copy: true, order: "K" });
// np.ascontiguousarray(a, dtype?, options?)
np.ascontiguousarray(array) satisfies NDArray;
np.ascontiguousarray(array, "float64");
np.ascontiguousarray([1], "float64");
np.ascontiguousarray(array, { dtype: "float64" });
// np.copy(a, order?)
np.copy(array) satisfies NDArray;
np.copy(array, "C");
np.copy([1], "F");
np.copy(array, "A");
np.copy([1], "K");
np.copy(array, { order: "C" });
np.copy(array, { order: "F" });
np.copy(array, { order: "A" });
np.copy(array, { order: "K" });
// np.empty(shape, dtype?, options?)
np.empty(1) satisfies NDArray;
np.empty(1, "float64");
np.empty([1], "float64");
np.empty(1, { dtype: "float64", order: "C", distribution: slab });
np.empty(1, { dtype: "float64", order: "F", distribution: null });
// np.empty_like(a, dtype?, options?)
np.empty_like(array) satisfies NDArray;
np.empty_like(array, "float64");
np.empty_like([1], "float64");
np.empty_like(array, { dtype: "float64", order: "C", shape: 1, distribution: slab });
np.empty_like(array, { dtype: "float64", order: "F", shape: [1], distribution: null });
np.empty_like(array, { dtype: "float64", order: "A", shape: null, distribution: slab });
np.empty_like(array, { dtype: "float64", order: "K", shape: 1, distribution: null });
// np.eye(N, M?, k?, dtype?, options?)
np.eye(1) satisfies NDArray;
np.eye(1, 1, 1, "float64");
np.eye(1, null, 1, "float64");
np.eye(1, { M: 1, k: 1, dtype: "float64", order: "C", distribution: slab });
np.eye(1, { M: null, k: 1, dtype: "float64", order: "F", distribution: null });
// np.full(shape, fill_value, dtype?, options?)
np.full(1, array) satisfies NDArray;
np.full(1, array, "float64");
np.full([1], [1], "float64");
np.full(1, array, { dtype: "float64", order: "C", distribution: slab });
np.full(1, array, { dtype: "float64", order: "F", distribution: null });
// np.full_like(a, fill_value, dtype?, options?)
np.full_like(array, array) satisfies NDArray;
np.full_like(array, array, "float64");
np.full_like([1], [1], "float64");
np.full_like(array, array, { dtype: "float64", order: "C", shape: 1, distribution: slab });
np.full_like(array, array, { dtype: "float64", order: "F", shape: [1], distribution: null });
np.full_like(array, array, { dtype: "float64", order: "A", shape: null, distribution: slab });
np.full_like(array, array, { dtype: "float64", order: "K", shape: 1, distribution: null });
// np.identity(n, dtype?, options?)
np.identity(1) satisfies NDArray;
np.identity(1, "float64");
np.identity(1, { dtype: "float64", order: "C", distribution: slab });
np.identity(1, { dtype: "float64", order: "F", distribution: null });
// np.ones(shape, dtype?, options?)
np.ones(1) satisfies NDArray;
// np.ones_like(a, dtype?, options?)
np.ones_like(array) satisfies NDArray;
// np.zeros(shape, dtype?, options?)
np.zeros(1) satisfies NDArray;
// np.zeros_like(a, dtype?, options?)
np.zeros_like(array) satisfies NDArray;
// np.fromfunction(compute, shape, options?)
np.fromfunction(() => _, [1]);
np.fromfunction(() => _, [1], { dtype: "float64", distribution: slab });
np.fromfunction(() => _, [1], { dtype: "float64", distribution: null });
// np.indices(dimensions, dtype?, options?)
np.indices([1]) satisfies NDArray;
np.indices([1], "float64");
np.indices([1], { dtype: "float64", sparse: false });
np.indices([1]);
np.indices([1], { dtype: "float64", sparse: true });
// np.ix_(vectors)
np.ix_(array);
np.ix_([1]);
// np.diag(v, k?)
np.diag(array) satisfies NDArray;
np.diag(array, 1);
np.diag([1], 1);
np.diag(array, { k: 1 });
// np.diagflat(v, k?)
np.diagflat(array) satisfies NDArray;
np.diagflat(array, 1);
np.diagflat([1], 1);
np.diagflat(array, { k: 1 });
// np.diagonal(a, offset?, axis1?, axis2?, options?)
np.diagonal(array) satisfies NDArray;
np.diagonal(array, 1, 1, 1);
np.diagonal([1], 1, 1, 1);
np.diagonal(array, { offset: 1, axis1: 1, axis2: 1 });
// np.tri(N, M?, k?, dtype?, options?)
np.tri(1) satisfies NDArray;
np.tri(1, 1, 1, "float64");
np.tri(1, null, 1, "float64");
np.tri(1, { M: 1, k: 1, dtype: "float64" });
np.tri(1, { M: null, k: 1, dtype: "float64" });
// np.tril(m, k?)
np.tril(array) satisfies NDArray;
np.tril(array, 1);
np.tril([1], 1);
np.tril(array, { k: 1 });
// np.triu(m, k?)
np.triu(array) satisfies NDArray;
np.triu(array, 1);
np.triu([1], 1);
np.triu(array, { k: 1 });
// np.vander(x, N?, increasing?, options?)
np.vander(array) satisfies NDArray;
np.vander(array, 1, false);
np.vander([1], null, true);
np.vander(array, { N: 1, increasing: false });
np.vander(array, { N: null, increasing: true });
// np.meshgrid(vectors)
np.meshgrid(array);
np.meshgrid([1]);
// np.meshgrid(options, options)
np.meshgrid(array, { indexing: "xy", sparse: false, copy: false, distribution: slab });
np.meshgrid([1], { indexing: "ij", sparse: true, copy: true, distribution: null });
np.meshgrid(array, { indexing: "ij", sparse: true, copy: true, distribution: null });
// np.arange(start, stop?, step?, dtype?, options?)
np.arange(1) satisfies NDArray;
np.arange(1, 1, 1, "float64");
np.arange(1n, 1n, 1n, "float64");
np.arange(1, null, null, "float64");
np.arange(1, { stop: 1, step: 1, dtype: "float64", distribution: slab });
np.arange(1, { stop: 1n, step: 1n, dtype: "float64", distribution: null });
// np.geomspace(start, stop, num?, endpoint?, dtype?, options?)
np.geomspace(array, array) satisfies NDArray;
np.geomspace(array, array, 1, false, "float64");
np.geomspace([1], [1], 1, true, "float64");
np.geomspace(array, array, { num: 1, endpoint: false, dtype: "float64", axis: 1, distribution: slab });
np.geomspace(array, array, { num: 1, endpoint: true, dtype: "float64", axis: 1, distribution: null });
// np.linspace(start, stop, num?, endpoint?, options?)
np.linspace(array, array) satisfies NDArray;
np.linspace(array, array, 1, false);
np.linspace([1], [1], 1, true);
np.linspace(array, array, { num: 1, endpoint: false, dtype: "float64", axis: 1, distribution: slab, retstep: false });
np.linspace(array, array, { num: 1, endpoint: true, dtype: "float64", axis: 1, distribution: null, retstep: false });
np.linspace(array, array);
np.linspace(array, array, { num: 1, endpoint: false, dtype: "float64", axis: 1, distribution: slab, retstep: true });
np.linspace(array, array, { num: 1, endpoint: true, dtype: "float64", axis: 1, distribution: null, retstep: true });
// np.logspace(start, stop, num?, endpoint?, base?, options?)
np.logspace(array, array) satisfies NDArray;
np.logspace(array, array, 1, false, array);
np.logspace([1], [1], 1, true, [1]);
np.logspace(array, array, { num: 1, endpoint: false, dtype: "float64", axis: 1, distribution: slab, base: array });
np.logspace(array, array, { num: 1, endpoint: true, dtype: "float64", axis: 1, distribution: null, base: [1] });
// np.can_cast(from, to, casting?)
np.can_cast("float64", "float64") satisfies boolean;
np.can_cast("float64", "float64", "no");
np.can_cast("float64", "float64", "equiv");
np.can_cast("float64", "float64", "safe");
np.can_cast("float64", "float64", "same_kind");
np.can_cast("float64", "float64", "unsafe");
np.can_cast("float64", "float64", { casting: "no" });
np.can_cast("float64", "float64", { casting: "equiv" });
np.can_cast("float64", "float64", { casting: "safe" });
np.can_cast("float64", "float64", { casting: "same_kind" });
np.can_cast("float64", "float64", { casting: "unsafe" });
np.complexfloating.name satisfies string;
// np.dtype(name)
np.dtype("float64");
np.dtype("text");
// np.isdtype(dtype, kind)
np.isdtype("float64", dtype) satisfies boolean;
np.isdtype("float64", dtype);
np.isdtype("float64", [dtype]);
np.isdtype("float64", "bool");
np.isdtype("float64", "signed integer");
np.isdtype("float64", "unsigned integer");
np.isdtype("float64", "integral");
np.isdtype("float64", "real floating");
np.isdtype("float64", "complex floating");
np.isdtype("float64", "numeric");
// np.issubdtype(arg1, arg2)
np.issubdtype("float64", "float64") satisfies boolean;
np.issubdtype("float64", "float64");
// np.promote_types(type1, type2)
np.promote_types("float64", "float64");
// np.result_type(operands)
np.result_type("float64");
// np.finfo(type)
np.finfo(dtype);
np.finfo("float128");
np.finfo("float64");
// np.iinfo(type)
np.iinfo(dtype);
np.iinfo("int8");
np.iinfo("int16");
np.iinfo("int32");
np.iinfo("uint8");
np.iinfo("uint16");
np.iinfo("uint32");
np.iinfo("float64");
// np.shares_memory(a, b)
np.shares_memory(array, array) satisfies boolean;
np.shares_memory(array, array);
np.shares_memory([1], [1]);
// np.iscomplexobj(x)
np.iscomplexobj(array) satisfies boolean;
np.iscomplexobj(array);
np.iscomplexobj([1]);
// np.isrealobj(x)
np.isrealobj(array) satisfies boolean;
np.isrealobj(array);
np.isrealobj([1]);
// np.isscalar(element)
np.isscalar(_) satisfies boolean;
np.isscalar(_);
// np.ndim(a)
np.ndim(array) satisfies number;
np.ndim(array);
np.ndim([1]);
// np.shape(a)
np.shape(array);
np.shape([1]);
// np.size(a, axis?)
np.size(array) satisfies number;
np.size(array, 1);
np.size([1], [1]);
np.size(array, null);
np.size(array, { axis: 1 });
np.size(array, { axis: [1] });
np.size(array, { axis: null });
// np.allclose(a, b, rtol?, atol?, equal_nan?, options?)
np.allclose(array, array) satisfies boolean;
np.allclose(array, array, array, array, false);
np.allclose([1], [1], [1], [1], true);
np.allclose(array, array, { rtol: array, atol: array, equal_nan: false });
np.allclose(array, array, { rtol: [1], atol: [1], equal_nan: true });
// np.array_equal(a1, a2, equal_nan?)
np.array_equal(array, array) satisfies boolean;
np.array_equal(array, array, false);
np.array_equal([1], [1], true);
np.array_equal(array, array, { equal_nan: false });
np.array_equal(array, array, { equal_nan: true });
// np.array_equiv(a1, a2)
np.array_equiv(array, array) satisfies boolean;
np.array_equiv(array, array);
np.array_equiv([1], [1]);
// np.isclose(a, b, rtol?, atol?, equal_nan?, options?)
np.isclose(array, array);
np.isclose(array, array, array, array, false);
np.isclose([1], [1], [1], [1], true);
np.isclose(array, array, { rtol: array, atol: array, equal_nan: false });
np.isclose(array, array, { rtol: [1], atol: [1], equal_nan: true });
// np.iscomplex(x)
np.iscomplex(array);
np.iscomplex([1]);
// np.isneginf(x, out?)
np.isneginf(array);
np.isneginf(array, array);
np.isneginf([1], array);
np.isneginf(array, { out: array });
np.isneginf(array, { out: null });
// np.isposinf(x, out?)
np.isposinf(array);
// np.isreal(x)
np.isreal(array);
np.isreal([1]);
// np.angle(z, deg?)
np.angle(array);
np.angle(array, false);
np.angle([1], true);
np.angle(array, { deg: false });
np.angle(array, { deg: true });
// np.complex(re, im?)
np.complex(1);
np.complex(1, 1);
// np.imag(val)
np.imag(array);
np.imag([1]);
// np.real(val)
np.real(array);
np.real([1]);
// np.clip(a, min, max?, out?)
np.clip(array, array);
np.clip(array, array, array, array);
np.clip([1], [1], [1], array);
np.clip(array, array, array, { out: array });
np.clip(array, array, array, { out: null });
// np.clip(a, options?)
np.clip(array);
np.clip([1]);
np.clip(array, { min: array, max: array, out: array });
np.clip(array, { min: [1], max: [1], out: null });
// np.where(condition, x, y)
np.where(array, array, array) satisfies NDArray;
np.where(array, array, array);
np.where([1], [1], [1]);
// np.where(condition)
np.where(array);
np.where([1]);
np.divmod.nin;
np.divmod.nout;
// np.divmod(x1, x2, options?)
np.divmod(array, array);
np.divmod([1], [1]);
np.divmod(array, array, { where: array, casting: "no", out: [array, array] });
np.divmod(array, array, { where: [1], casting: "equiv", out: [array, array] });
np.divmod(array, array, { where: array, casting: "safe", out: [array, array] });
np.divmod(array, array, { where: [1], casting: "same_kind", out: [array, array] });
np.divmod(array, array, { where: array, casting: "unsafe", out: [array, array] });
// np.frexp(x, options?)
np.frexp(array);
np.frexp([1]);
np.frexp(array, { where: array, casting: "no", out: [array, array] });
np.frexp(array, { where: [1], casting: "equiv", out: [array, array] });
np.frexp(array, { where: array, casting: "safe", out: [array, array] });
np.frexp(array, { where: [1], casting: "same_kind", out: [array, array] });
np.frexp(array, { where: array, casting: "unsafe", out: [array, array] });
// np.ldexp(x1, x2, out?)
np.ldexp(array, array);
np.ldexp(array, array, array);
np.ldexp([1], [1], array);
np.ldexp(array, array, { where: array, casting: "no", out: array });
np.ldexp(array, array, { where: [1], casting: "equiv", out: null });
np.ldexp(array, array, { where: array, casting: "safe", out: array });
np.ldexp(array, array, { where: [1], casting: "same_kind", out: null });
np.ldexp(array, array, { where: array, casting: "unsafe", out: array });
// np.modf(x, options?)
np.modf(array);
// np.around(a, decimals?, out?, options?)
np.around(array);
np.around(array, 1, array);
np.around([1], 1, null);
np.around(array, { decimals: 1, out: array });
np.around(array, { decimals: 1, out: null });
// np.nan_to_num(x, copy?, nan?, posinf?, neginf?, options?)
np.nan_to_num(array);
np.nan_to_num(array, false, array, array, array);
np.nan_to_num([1], true, [1], [1], [1]);
np.nan_to_num(array, { copy: false, nan: array, posinf: array, neginf: array });
np.nan_to_num(array, { copy: true, nan: [1], posinf: [1], neginf: [1] });
// np.real_if_close(a, tol?)
np.real_if_close(array) satisfies NDArray;
np.real_if_close(array, 1);
np.real_if_close([1], 1);
np.real_if_close(array, { tol: 1 });
// np.round(a, decimals?, out?, options?)
np.round(array);
// np.apply_along_axis(func1d, axis, arr, extra)
// np.choose(a, choices, out?, mode?, options?)
np.choose(array, array) satisfies NDArray;
np.choose(array, array, array, "raise");
np.choose([1], [array], null, "wrap");
np.choose(array, array, array, "clip");
np.choose(array, array, { out: array, mode: "raise" });
np.choose(array, array, { out: null, mode: "wrap" });
np.choose(array, array, { out: array, mode: "clip" });
// np.piecewise(x, condlist, funclist, extra)
np.piecewise(array, array, [1], _) satisfies NDArray;
np.piecewise(array, array, [1], _);
np.piecewise([1], [array], [1], _);
// np.select(condlist, choicelist, fallback?)
np.select(array, array) satisfies NDArray;
np.select(array, array, array);
np.select([array], [array], [1]);
np.select(array, array, { default: array });
np.select(array, array, { default: [1] });
// np.diag_indices(n, ndim?)
np.diag_indices(1);
np.diag_indices(1, 1);
np.diag_indices(1, { ndim: 1 });
// np.diag_indices_from(arr)
np.diag_indices_from(array);
np.diag_indices_from([1]);
// np.mask_indices(n, mask_func, k?)
np.mask_indices(1, () => _);
np.mask_indices(1, () => _, 1);
np.mask_indices(1, () => _, { k: 1 });
// np.ravel_multi_index(multi_index, dims, mode?, order?, options?)
np.ravel_multi_index(array, 1) satisfies NDArray;
np.ravel_multi_index(array, 1, ["raise"], "C");
np.ravel_multi_index([array], [1], "raise", "F");
np.ravel_multi_index(array, 1, "wrap", "C");
np.ravel_multi_index([array], [1], "clip", "F");
np.ravel_multi_index(array, 1, { mode: ["raise"], order: "C" });
np.ravel_multi_index(array, 1, { mode: "raise", order: "F" });
np.ravel_multi_index(array, 1, { mode: "wrap", order: "C" });
np.ravel_multi_index(array, 1, { mode: "clip", order: "F" });
// np.tril_indices(n, k?, m?, options?)
np.tril_indices(1);
np.tril_indices(1, 1, 1);
np.tril_indices(1, 1, null);
np.tril_indices(1, { k: 1, m: 1 });
np.tril_indices(1, { k: 1, m: null });
// np.tril_indices_from(arr, k?)
np.tril_indices_from(array);
np.tril_indices_from(array, 1);
np.tril_indices_from([1], 1);
np.tril_indices_from(array, { k: 1 });
// np.triu_indices(n, k?, m?, options?)
np.triu_indices(1);
np.triu_indices(1, 1, 1);
np.triu_indices(1, 1, null);
np.triu_indices(1, { k: 1, m: 1 });
np.triu_indices(1, { k: 1, m: null });
// np.triu_indices_from(arr, k?)
np.triu_indices_from(array);
np.triu_indices_from(array, 1);
np.triu_indices_from([1], 1);
np.triu_indices_from(array, { k: 1 });
// np.unravel_index(indices, shape, order?)
np.unravel_index(array, 1);
np.unravel_index(array, 1, "C");
np.unravel_index([1], [1], "F");
np.unravel_index(array, 1, { order: "C" });
np.unravel_index(array, 1, { order: "F" });
// np.flatnonzero(a)
np.flatnonzero(array) satisfies NDArray;
np.flatnonzero(array);
np.flatnonzero([1]);
// np.nonzero(a)
np.nonzero(array);
np.nonzero([1]);
// np.fill_diagonal(a, val, wrap?)
np.fill_diagonal(array, array);
np.fill_diagonal(array, array, false);
np.fill_diagonal(array, [1], true);
np.fill_diagonal(array, array, { wrap: false });
np.fill_diagonal(array, array, { wrap: true });
// np.place(arr, mask, vals)
np.place(array, array, array);
np.place(array, [1], [1]);
// np.put(a, ind, v, mode?)
np.put(array, array, array);
np.put(array, array, array, "raise");
np.put(array, [1], [1], "wrap");
np.put(array, array, array, "clip");
np.put(array, array, array, { mode: "raise" });
np.put(array, array, array, { mode: "wrap" });
np.put(array, array, array, { mode: "clip" });
// np.put_along_axis(arr, indices, values, axis)
np.put_along_axis(array, array, array, 1);
np.put_along_axis(array, [1], [1], { axis: 1 });
np.put_along_axis(array, array, array, { axis: null });
np.put_along_axis(array, array, array, { axis: 1 });
// np.putmask(a, mask, values)
np.putmask(array, array, array);
np.putmask(array, [1], [1]);
// np.argwhere(a)
np.argwhere(array) satisfies NDArray;
np.argwhere(array);
np.argwhere([1]);
// np.compress(condition, a, axis?, out?, options?)
np.compress(array, array) satisfies NDArray;
np.compress(array, array, 1, array);
np.compress([1], [1], null, null);
np.compress(array, array, { axis: 1, out: array });
np.compress(array, array, { axis: null, out: null });
// np.extract(condition, arr)
np.extract(array, array) satisfies NDArray;
np.extract(array, array);
np.extract([1], [1]);
// np.take(a, indices, axis?, out?, mode?, options?)
np.take(array, array) satisfies NDArray;
np.take(array, array, 1, array, "raise");
np.take([1], [1], null, null, "wrap");
np.take(array, array, 1, array, "clip");
np.take(array, array, { axis: 1, out: array, mode: "raise" });
np.take(array, array, { axis: null, out: null, mode: "wrap" });
np.take(array, array, { axis: 1, out: array, mode: "clip" });
// np.take_along_axis(arr, indices, axis?)
np.take_along_axis(array, array) satisfies NDArray;
np.take_along_axis(array, array, 1);
np.take_along_axis([1], [1], null);
np.take_along_axis(array, array, { axis: 1 });
np.take_along_axis(array, array, { axis: null });
// np.read_csv(path, options?)
np.read_csv(["text"]);
np.read_csv("text");
np.read_csv(["text"], { delimiter: "text", decimal: ".", header: false, skiprows: 1, skipfooter: 1, na_values: [1], text: ["text"], comments: null, quotechar: null, encoding: "text" });
np.read_csv(["text"], { delimiter: "text", decimal: ",", header: true, skiprows: [1], skipfooter: 1, na_values: [1], text: ["text"], comments: "text", quotechar: "text", encoding: "text" });
// np.genfromtxt(fname, dtype?, options?)
np.genfromtxt(["text"]) satisfies NDArray;
np.genfromtxt(["text"], "float64");
np.genfromtxt("text", "float64");
np.genfromtxt(["text"], { delimiter: 1, skip_header: 1, skip_footer: 1, missing_values: 1, filling_values: 1, usecols: 1, autostrip: false, loose: false, invalid_raise: false, dtype: "float64", comments: ["text"], converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1, names: null });
np.genfromtxt(["text"], { delimiter: [1], skip_header: 1, skip_footer: 1, missing_values: [1], filling_values: 1n, usecols: [1], autostrip: true, loose: true, invalid_raise: true, dtype: "float64", comments: null, converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null, names: null });
np.genfromtxt(["text"], { delimiter: null, skip_header: 1, skip_footer: 1, missing_values: null, filling_values: false, usecols: null, autostrip: false, loose: false, invalid_raise: false, dtype: "float64", comments: "text", converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1, names: null });
np.genfromtxt(["text"], { delimiter: "text", skip_header: 1, skip_footer: 1, missing_values: "text", filling_values: 1, usecols: "text", autostrip: true, loose: true, invalid_raise: true, dtype: "float64", comments: ["text"], converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null, names: null });
// np.genfromtxt(fname, options)
np.genfromtxt(["text"], { delimiter: 1, skip_header: 1, skip_footer: 1, missing_values: 1, filling_values: 1, usecols: 1, autostrip: false, loose: false, invalid_raise: false, dtype: "float64", comments: ["text"], converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1, names: true });
np.genfromtxt("text", { delimiter: [1], skip_header: 1, skip_footer: 1, missing_values: [1], filling_values: 1n, usecols: [1], autostrip: true, loose: true, invalid_raise: true, dtype: "float64", comments: null, converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null, names: ["text"] });
np.genfromtxt(["text"], { delimiter: null, skip_header: 1, skip_footer: 1, missing_values: null, filling_values: false, usecols: null, autostrip: false, loose: false, invalid_raise: false, dtype: "float64", comments: "text", converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1, names: "text" });
np.genfromtxt(["text"], { delimiter: [1], skip_header: 1, skip_footer: 1, missing_values: [1], filling_values: 1n, usecols: [1], autostrip: true, loose: true, invalid_raise: true, dtype: "float64", comments: null, converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null, names: ["text"] });
np.genfromtxt(["text"], { delimiter: "text", skip_header: 1, skip_footer: 1, missing_values: "text", filling_values: 1, usecols: "text", autostrip: true, loose: true, invalid_raise: true, dtype: "float64", comments: ["text"], converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null, names: true });
// np.loadtxt(fname, dtype?, comments?, delimiter?, options?)
np.loadtxt(["text"]) satisfies NDArray;
np.loadtxt(["text"], "float64", null, null);
np.loadtxt("text", "float64", "text", "text");
np.loadtxt(["text"], { delimiter: null, skiprows: 1, usecols: 1, quotechar: null, dtype: "float64", comments: ["text"], converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1 });
np.loadtxt(["text"], { delimiter: "text", skiprows: 1, usecols: [1], quotechar: "text", dtype: "float64", comments: null, converters: null, unpack: true, ndmin: 1, encoding: "text", max_rows: null });
np.loadtxt(["text"], { delimiter: null, skiprows: 1, usecols: null, quotechar: null, dtype: "float64", comments: "text", converters: () => _, unpack: false, ndmin: 1, encoding: null, max_rows: 1 });
// np.frombuffer(buffer, dtype?, count?, offset?, options?)
np.frombuffer(new Uint8Array(8)) satisfies NDArray;
np.frombuffer(new Uint8Array(8), "float64", 1, 1);
np.frombuffer(new Uint8Array(8), { dtype: "float64", count: 1, offset: 1 });
// np.fromfile(file, dtype?, count?, sep?, offset?, options?)
np.fromfile("text") satisfies NDArray;
np.fromfile("text", "float64", 1, "text", 1);
np.fromfile("text", { dtype: "float64", count: 1, offset: 1, sep: "text" });
// np.savetxt(fname, X, fmt?, delimiter?, options?)
np.savetxt("text", array);
np.savetxt("text", array, ["text"], "text");
np.savetxt("text", [1], "text", "text");
np.savetxt("text", array, { fmt: ["text"], delimiter: "text", newline: "text", header: "text", footer: "text", comments: "text", encoding: null });
np.savetxt("text", array, { fmt: "text", delimiter: "text", newline: "text", header: "text", footer: "text", comments: "text", encoding: "utf-8" });
np.savetxt("text", array, { fmt: ["text"], delimiter: "text", newline: "text", header: "text", footer: "text", comments: "text", encoding: "utf8" });
np.savetxt("text", array, { fmt: "text", delimiter: "text", newline: "text", header: "text", footer: "text", comments: "text", encoding: "latin1" });
// np.load(file, options?)
np.load("text");
np.load("text", { allow_pickle: false, distribution: slab });
np.load("text", { allow_pickle: true, distribution: null });
// np.save(file, arr, options?)
np.save("text", array);
np.save("text", [1]);
np.save("text", array, { allow_pickle: false });
np.save("text", array, { allow_pickle: true });
// np.savez(file, options, options)
np.savez("text", array, _);
np.savez("text", [1], _);
// np.savez_compressed(file, options, options)
np.savez_compressed("text", array, _);
// np.read_wav(path, options?)
np.read_wav("text");
np.read_wav("text", { normalize: false });
np.read_wav("text", { normalize: true });
np.lib.stride_tricks;
np.lib.stride_tricks = _;
// np.einsum(subscripts, operands)
np.einsum("text", array) satisfies NDArray;
np.einsum("text", array);
np.einsum("text", [1]);
// np.einsum(subscripts, options, options)
np.einsum("text", array, { out: array, dtype: "float64", casting: "no", order: "C", optimize: false }) satisfies NDArray;
np.einsum("text", array, { out: array, dtype: "float64", casting: "no", order: "C", optimize: false });
np.einsum("text", [1], { out: null, dtype: "float64", casting: "equiv", order: "F", optimize: true });
np.einsum("text", array, { out: array, dtype: "float64", casting: "safe", order: "A", optimize: ["einsum_path", [1]] });
np.einsum("text", array, { out: null, dtype: "float64", casting: "equiv", order: "F", optimize: true });
np.einsum("text", array, { out: null, dtype: "float64", casting: "same_kind", order: "K", optimize: "greedy" });
np.einsum("text", array, { out: array, dtype: "float64", casting: "unsafe", order: "C", optimize: "optimal" });
// np.einsum(operandsAndSublists)
np.einsum(array) satisfies NDArray;
np.einsum(array);
np.einsum([1]);
np.einsum({ out: array, dtype: "float64", casting: "no", order: "C", optimize: false });
np.einsum({ out: null, dtype: "float64", casting: "equiv", order: "F", optimize: true });
np.einsum({ out: array, dtype: "float64", casting: "safe", order: "A", optimize: ["einsum_path", [1]] });
np.einsum({ out: null, dtype: "float64", casting: "same_kind", order: "K", optimize: "greedy" });
np.einsum({ out: array, dtype: "float64", casting: "unsafe", order: "C", optimize: "optimal" });
// np.einsum_path(subscriptsAndOperands)
np.einsum_path(array);
np.einsum_path([1]);
np.einsum_path("text");
np.einsum_path({ optimize: false });
np.einsum_path({ optimize: true });
np.einsum_path({ optimize: ["einsum_path", [1]] });
np.einsum_path({ optimize: "greedy" });
np.einsum_path({ optimize: "optimal" });
_ as np.linalg.Matmul;
np.linalg.LinAlgError;
np.linalg.LinAlgError = _;
np.linalg.Matmul;
np.linalg.Matmul = _;
// np.dot(a, b, out?)
np.dot(array, array) satisfies NDArray;
np.dot(array, array, array);
np.dot([1], [1], array);
np.dot(array, array, { out: array });
np.dot(array, array, { out: null });
// np.matmul(x1, x2, out?)
np.matmul(array, array) satisfies NDArray;
np.matmul(array, array, array);
np.matmul([1], [1], array);
np.matmul(array, array, { out: array });
np.matmul(array, array, { out: null });
// np.cross(a, b, options?)
np.cross(array, array) satisfies NDArray;
np.cross(array, array);
np.cross([1], [1]);
np.cross(array, array, { axis: 1, axisa: 1, axisb: 1, axisc: 1 });
np.cross(array, array, { axis: null, axisa: 1, axisb: 1, axisc: 1 });
// np.inner(a, b)
np.inner(array, array) satisfies NDArray;
np.inner(array, array);
np.inner([1], [1]);
// np.kron(a, b)
np.kron(array, array) satisfies NDArray;
np.kron(array, array);
np.kron([1], [1]);
// np.matvec(x1, x2, out?)
np.matvec(array, array) satisfies NDArray;
np.matvec(array, array, array);
np.matvec([1], [1], array);
np.matvec(array, array, { out: array });
np.matvec(array, array, { out: null });
// np.outer(x1, x2, out?)
np.outer(array, array) satisfies NDArray;
// np.tensordot(a, b, axes?, out?, options?)
np.tensordot(array, array) satisfies NDArray;
np.tensordot(array, array, 1, array);
np.tensordot([1], [1], [1, 1], null);
np.tensordot(array, array, { axes: 1, out: array });
np.tensordot(array, array, { axes: [1, 1], out: null });
// np.trace(a, offset?, axis1?, axis2?, options?)
np.trace(array) satisfies NDArray;
np.trace(array, 1, 1, 1);
np.trace([1], 1, 1, 1);
np.trace(array, { offset: 1, axis1: 1, axis2: 1, dtype: "float64", out: array });
np.trace(array, { offset: 1, axis1: 1, axis2: 1, dtype: "float64", out: null });
// np.vdot(a, b)
np.vdot(array, array);
np.vdot([1], [1]);
// np.vecdot(x1, x2, out?)
np.vecdot(array, array) satisfies NDArray;
np.vecdot(array, array, array);
np.vecdot([1], [1], array);
np.vecdot(array, array, { axis: 1, out: array, dtype: "float64", keepdims: false });
np.vecdot(array, array, { axis: 1, out: null, dtype: "float64", keepdims: true });
// np.vecmat(x1, x2, out?)
np.vecmat(array, array) satisfies NDArray;
// np.packbits(a, axis?, options?)
np.packbits(array) satisfies NDArray;
np.packbits(array, 1);
np.packbits([1], null);
np.packbits(array, { axis: 1, bitorder: "big" });
np.packbits(array, { axis: null, bitorder: "little" });
// np.unpackbits(a, axis?, count?, options?)
np.unpackbits(array) satisfies NDArray;
np.unpackbits(array, 1, 1);
np.unpackbits([1], null, null);
np.unpackbits(array, { axis: 1, count: 1, bitorder: "big" });
np.unpackbits(array, { axis: null, count: null, bitorder: "little" });
// np.block(arrays)
np.block(array) satisfies NDArray;
np.block(array);
np.block([1]);
// np.column_stack(arrays)
np.column_stack(array) satisfies NDArray;
np.column_stack(array);
np.column_stack([array]);
// np.dstack(arrays)
np.dstack(array) satisfies NDArray;
np.dstack(array);
np.dstack([array]);
// np.append(arr, values, axis?)
np.append(array, array) satisfies NDArray;
np.append(array, array, 1);
np.append([1], [1], null);
np.append(array, array, { axis: 1 });
np.append(array, array, { axis: null });
// np.copyto(dst, src, casting?, where?, options?)
np.copyto(array, array);
np.copyto(array, array, "no", array);
np.copyto(array, [1], "equiv", [1]);
np.copyto(array, array, "safe", array);
np.copyto(array, [1], "same_kind", [1]);
np.copyto(array, array, "unsafe", array);
np.copyto(array, array, { casting: "no", where: array });
np.copyto(array, array, { casting: "equiv", where: [1] });
np.copyto(array, array, { casting: "safe", where: array });
np.copyto(array, array, { casting: "same_kind", where: [1] });
np.copyto(array, array, { casting: "unsafe", where: array });
// np.delete(arr, obj, axis?)
np.delete(array, array) satisfies NDArray;
np.delete(array, array, 1);
np.delete([1], [1], null);
np.delete(array, "text", 1);
np.delete(array, array, { axis: 1 });
np.delete(array, array, { axis: null });
// np.insert(arr, obj, values, axis?)
np.insert(array, array, array) satisfies NDArray;
np.insert(array, array, array, 1);
np.insert([1], [1], [1], null);
np.insert(array, "text", array, 1);
np.insert(array, array, array, { axis: 1 });
np.insert(array, array, array, { axis: null });
// np.concat(arrays, axis?, out?, options?)
np.concat(array) satisfies NDArray;
np.concat(array, 1, array);
np.concat([array], null, null);
np.concat(array, { dtype: "float64", casting: "no", axis: 1, out: array });
np.concat(array, { dtype: "float64", casting: "equiv", axis: null, out: null });
np.concat(array, { dtype: "float64", casting: "safe", axis: 1, out: array });
np.concat(array, { dtype: "float64", casting: "same_kind", axis: null, out: null });
np.concat(array, { dtype: "float64", casting: "unsafe", axis: 1, out: array });
// np.concatenate(arrays, axis?, out?, options?)
np.concatenate(array) satisfies NDArray;
// np.hstack(arrays, options?)
np.hstack(array) satisfies NDArray;
np.hstack(array);
np.hstack([array]);
np.hstack(array, { dtype: "float64", casting: "no" });
np.hstack(array, { dtype: "float64", casting: "equiv" });
np.hstack(array, { dtype: "float64", casting: "safe" });
np.hstack(array, { dtype: "float64", casting: "same_kind" });
np.hstack(array, { dtype: "float64", casting: "unsafe" });
// np.stack(arrays, axis?, out?, options?)
np.stack(array) satisfies NDArray;
np.stack(array, 1, array);
np.stack([array], 1, null);
np.stack(array, { dtype: "float64", casting: "no", axis: 1, out: array });
np.stack(array, { dtype: "float64", casting: "equiv", axis: 1, out: null });
np.stack(array, { dtype: "float64", casting: "safe", axis: 1, out: array });
np.stack(array, { dtype: "float64", casting: "same_kind", axis: 1, out: null });
np.stack(array, { dtype: "float64", casting: "unsafe", axis: 1, out: array });
// np.vstack(arrays, options?)
np.vstack(array) satisfies NDArray;
np.vstack(array);
np.vstack([array]);
np.vstack(array, { dtype: "float64", casting: "no" });
np.vstack(array, { dtype: "float64", casting: "equiv" });
np.vstack(array, { dtype: "float64", casting: "safe" });
np.vstack(array, { dtype: "float64", casting: "same_kind" });
np.vstack(array, { dtype: "float64", casting: "unsafe" });
// np.pad(array, pad_width, mode?, options?)
np.pad(array, array) satisfies NDArray;
np.pad(array, array, "mean");
np.pad([1], [1], "wrap");
np.pad(array, array, "constant");
np.pad([1], [1], "edge");
np.pad(array, array, "linear_ramp");
np.pad([1], [1], "maximum");
np.pad(array, array, "median");
np.pad([1], [1], "minimum");
np.pad(array, array, "reflect");
np.pad([1], [1], "symmetric");
np.pad(array, array, "empty");
np.pad(array, array, { mode: "mean", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
np.pad(array, array, { mode: "wrap", constant_values: [1], end_values: [1], stat_length: [1], reflect_type: "odd" });
np.pad(array, array, { mode: "constant", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
np.pad(array, array, { mode: "edge", constant_values: [1], end_values: [1], stat_length: [1], reflect_type: "odd" });
np.pad(array, array, { mode: "linear_ramp", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
np.pad(array, array, { mode: "maximum", constant_values: [1], end_values: [1], stat_length: [1], reflect_type: "odd" });
np.pad(array, array, { mode: "median", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
np.pad(array, array, { mode: "minimum", constant_values: [1], end_values: [1], stat_length: [1], reflect_type: "odd" });
np.pad(array, array, { mode: "reflect", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
np.pad(array, array, { mode: "symmetric", constant_values: [1], end_values: [1], stat_length: [1], reflect_type: "odd" });
np.pad(array, array, { mode: "empty", constant_values: array, end_values: array, stat_length: array, reflect_type: "even" });
// np.atleast_1d(array)
np.atleast_1d(array) satisfies NDArray;
np.atleast_1d(array);
np.atleast_1d([1]);
// np.atleast_1d(arrays)
// np.atleast_2d(array)
np.atleast_2d(array) satisfies NDArray;
// np.atleast_2d(arrays)
np.atleast_2d(array);
// np.atleast_3d(array)
np.atleast_3d(array) satisfies NDArray;
// np.atleast_3d(arrays)
np.atleast_3d(array);
// np.broadcast_arrays(arrays)
np.broadcast_arrays(array);
np.broadcast_arrays([1]);
// np.broadcast_shapes(shapes)
np.broadcast_shapes(1);
np.broadcast_shapes([1]);
// np.flip(m, axis?)
np.flip(array) satisfies NDArray;
np.flip(array, 1);
np.flip([1], [1]);
np.flip(array, null);
np.flip(array, { axis: 1 });
np.flip(array, { axis: [1] });
np.flip(array, { axis: null });
// np.fliplr(m)
np.fliplr(array) satisfies NDArray;
np.fliplr(array);
np.fliplr([1]);
// np.flipud(m)
np.flipud(array) satisfies NDArray;
np.flipud(array);
np.flipud([1]);
// np.roll(a, shift, axis?)
np.roll(array, 1) satisfies NDArray;
np.roll(array, 1, 1);
np.roll([1], [1], [1]);
np.roll(array, 1, null);
np.roll(array, 1, { axis: 1 });
np.roll(array, 1, { axis: [1] });
np.roll(array, 1, { axis: null });
// np.rollaxis(a, axis, start?)
np.rollaxis(array, 1) satisfies NDArray;
np.rollaxis(array, 1, 1);
np.rollaxis([1], 1, 1);
np.rollaxis(array, 1, { start: 1 });
// np.rot90(m, k?, axes?, options?)
np.rot90(array) satisfies NDArray;
np.rot90(array, 1, [1, 1]);
np.rot90([1], 1, [1, 1]);
np.rot90(array, { k: 1, axes: [1, 1] });
// np.broadcast_to(array, shape)
np.broadcast_to(array, 1) satisfies NDArray;
np.broadcast_to(array, 1);
np.broadcast_to([1], [1]);
// np.expand_dims(a, axis)
np.expand_dims(array, 1) satisfies NDArray;
np.expand_dims(array, 1);
np.expand_dims([1], [1]);
np.expand_dims(array, { axis: 1 });
np.expand_dims(array, { axis: [1] });
// np.ravel(a, order?)
np.ravel(array) satisfies NDArray;
np.ravel(array, "C");
np.ravel([1], "F");
np.ravel(array, "A");
np.ravel([1], "K");
np.ravel(array, { order: "C" });
np.ravel(array, { order: "F" });
np.ravel(array, { order: "A" });
np.ravel(array, { order: "K" });
// np.reshape(a, shape, order?)
np.reshape(array, 1) satisfies NDArray;
np.reshape(array, 1, "C");
np.reshape([1], [1], "F");
np.reshape(array, 1, "A");
np.reshape([1], [1], "K");
np.reshape(array, 1, { order: "C", copy: false });
np.reshape(array, 1, { order: "F", copy: true });
np.reshape(array, 1, { order: "A", copy: null });
np.reshape(array, 1, { order: "K", copy: false });
// np.squeeze(a, axis?)
np.squeeze(array) satisfies NDArray;
np.squeeze(array, 1);
np.squeeze([1], [1]);
np.squeeze(array, null);
np.squeeze(array, { axis: 1 });
np.squeeze(array, { axis: [1] });
np.squeeze(array, { axis: null });
// np.array_split(ary, indices_or_sections, axis?)
np.array_split(array, array);
np.array_split(array, array, 1);
np.array_split([1], 1, 1);
np.array_split(array, [1], 1);
np.array_split(array, array, { axis: 1 });
// np.dsplit(ary, indices_or_sections)
np.dsplit(array, array);
np.dsplit([1], 1);
np.dsplit(array, [1]);
// np.hsplit(ary, indices_or_sections)
np.hsplit(array, array);
// np.split(ary, indices_or_sections, axis?)
np.split(array, array);
np.split(array, array, 1);
np.split([1], 1, 1);
np.split(array, [1], 1);
np.split(array, array, { axis: 1 });
// np.trim_zeros(filt, trim?, axis?, options?)
np.trim_zeros(array) satisfies NDArray;
np.trim_zeros(array, "b", 1);
np.trim_zeros([1], "f", [1]);
np.trim_zeros(array, "fb", null);
np.trim_zeros(array, { trim: "b", axis: 1 });
np.trim_zeros(array, { trim: "f", axis: [1] });
np.trim_zeros(array, { trim: "fb", axis: null });
// np.unstack(x, options?)
np.unstack(array);
np.unstack([1]);
np.unstack(array, { axis: 1 });
// np.vsplit(ary, indices_or_sections)
np.vsplit(array, array);
// np.repeat(a, repeats, axis?)
np.repeat(array, array) satisfies NDArray;
np.repeat(array, array, 1);
np.repeat([1], [1], null);
np.repeat(array, array, { axis: 1 });
np.repeat(array, array, { axis: null });
// np.resize(a, new_shape)
np.resize(array, 1) satisfies NDArray;
np.resize(array, 1);
np.resize([1], [1]);
// np.tile(A, reps)
np.tile(array, 1) satisfies NDArray;
np.tile(array, 1);
np.tile([1], [1]);
np.tile(array, { reps: 1 });
np.tile(array, { reps: [1] });
// np.matrix_transpose(x)
np.matrix_transpose(array) satisfies NDArray;
np.matrix_transpose(array);
np.matrix_transpose([1]);
// np.moveaxis(a, source, destination)
np.moveaxis(array, 1, 1) satisfies NDArray;
np.moveaxis(array, 1, 1);
np.moveaxis([1], [1], [1]);
// np.permute_dims(a, axes?)
np.permute_dims(array) satisfies NDArray;
np.permute_dims(array, 1);
np.permute_dims([1], [1]);
np.permute_dims(array, null);
np.permute_dims(array, { axes: 1 });
np.permute_dims(array, { axes: [1] });
np.permute_dims(array, { axes: null });
// np.swapaxes(a, axis1, axis2)
np.swapaxes(array, 1, 1) satisfies NDArray;
np.swapaxes(array, 1, 1);
np.swapaxes([1], 1, 1);
// np.transpose(a, axes?)
np.transpose(array) satisfies NDArray;
// np.set_printoptions(precision?, options?)
np.set_printoptions();
np.set_printoptions(1);
np.set_printoptions({ precision: 1, threshold: 1, edgeitems: 1, linewidth: 1, suppress: false, nanstr: "text", infstr: "text", sign: "-", floatmode: "maxprec" });
np.set_printoptions({ precision: 1, threshold: 1, edgeitems: 1, linewidth: 1, suppress: true, nanstr: "text", infstr: "text", sign: "+", floatmode: "maxprec_equal" });
np.set_printoptions({ precision: 1, threshold: 1, edgeitems: 1, linewidth: 1, suppress: false, nanstr: "text", infstr: "text", sign: " ", floatmode: "fixed" });
np.set_printoptions({ precision: 1, threshold: 1, edgeitems: 1, linewidth: 1, suppress: true, nanstr: "text", infstr: "text", sign: "-", floatmode: "unique" });
_ as np.random.Generator;
np.random.Generator;
np.random.Generator = _;
// np.cumprod(a, axis?, dtype?, out?, options?)
np.cumprod(array) satisfies NDArray;
np.cumprod(array, 1, "float64", array);
np.cumprod([1], null, "float64", null);
np.cumprod(array, { dtype: "float64", axis: 1, out: array });
np.cumprod(array, { dtype: "float64", axis: null, out: null });
// np.cumsum(a, axis?, dtype?, out?, options?)
np.cumsum(array) satisfies NDArray;
// np.cumulative_prod(x, options?)
np.cumulative_prod(array) satisfies NDArray;
np.cumulative_prod(array);
np.cumulative_prod([1]);
np.cumulative_prod(array, { dtype: "float64", axis: 1, out: array, include_initial: false });
np.cumulative_prod(array, { dtype: "float64", axis: null, out: null, include_initial: true });
// np.cumulative_sum(x, options?)
np.cumulative_sum(array) satisfies NDArray;
// np.nancumprod(a, axis?, dtype?, out?, options?)
np.nancumprod(array) satisfies NDArray;
// np.nancumsum(a, axis?, dtype?, out?, options?)
np.nancumsum(array) satisfies NDArray;
// np.nanargmax(a, axis?, out?, options?)
np.nanargmax(array) satisfies NDArray;
np.nanargmax(array, 1, array);
np.nanargmax([1], null, null);
np.nanargmax(array, { axis: 1, out: array, keepdims: false });
np.nanargmax(array, { axis: null, out: null, keepdims: true });
// np.nanargmin(a, axis?, out?, options?)
np.nanargmin(array) satisfies NDArray;
np.nanargmin(array, 1, array);
np.nanargmin([1], null, null);
np.nanargmin(array, { axis: 1, out: array, keepdims: false });
np.nanargmin(array, { axis: null, out: null, keepdims: true });
// np.nanmax(a, axis?, out?, keepdims?, options?)
np.nanmax(array) satisfies NDArray;
np.nanmax(array, 1, array, false);
np.nanmax([1], [1], null, true);
np.nanmax(array, null, array, false);
np.nanmax(array, { axis: 1, out: array, keepdims: false, where: array, initial: array });
np.nanmax(array, { axis: null, out: array, keepdims: false, where: array, initial: array });
// np.nanmean(a, axis?, dtype?, out?, options?)
np.nanmean(array) satisfies NDArray;
np.nanmean(array, 1, "float64", array);
np.nanmean([1], [1], "float64", null);
np.nanmean(array, null, "float64", array);
np.nanmean(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64" });
np.nanmean(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64" });
np.nanmean(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64" });
// np.nanmin(a, axis?, out?, keepdims?, options?)
np.nanmin(array) satisfies NDArray;
np.nanmin(array, 1, array, false);
np.nanmin([1], [1], null, true);
np.nanmin(array, null, array, false);
np.nanmin(array, { axis: 1, out: array, keepdims: false, where: array, initial: array });
np.nanmin(array, { axis: null, out: array, keepdims: false, where: array, initial: array });
// np.nanprod(a, axis?, dtype?, out?, options?)
np.nanprod(array) satisfies NDArray;
np.nanprod(array, 1, "float64", array);
np.nanprod([1], [1], "float64", null);
np.nanprod(array, null, "float64", array);
np.nanprod(array, { axis: 1, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
np.nanprod(array, { axis: null, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
// np.nanstd(a, axis?, dtype?, out?, options?)
np.nanstd(array) satisfies NDArray;
np.nanstd(array, 1, "float64", array);
np.nanstd([1], [1], "float64", null);
np.nanstd(array, null, "float64", array);
np.nanstd(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
np.nanstd(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64", ddof: 1, correction: 1, mean: [1] });
np.nanstd(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
// np.nansum(a, axis?, dtype?, out?, options?)
np.nansum(array) satisfies NDArray;
np.nansum(array, 1, "float64", array);
np.nansum([1], [1], "float64", null);
np.nansum(array, null, "float64", array);
np.nansum(array, { axis: 1, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
np.nansum(array, { axis: null, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
// np.nanvar(a, axis?, dtype?, out?, options?)
np.nanvar(array) satisfies NDArray;
np.nanvar(array, 1, "float64", array);
np.nanvar([1], [1], "float64", null);
np.nanvar(array, null, "float64", array);
np.nanvar(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
np.nanvar(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64", ddof: 1, correction: 1, mean: [1] });
np.nanvar(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
// np.argmax(a, axis?, out?, options?)
np.argmax(array) satisfies NDArray;
np.argmax(array, 1, array);
np.argmax([1], null, null);
np.argmax(array, { axis: 1, out: array, keepdims: false });
np.argmax(array, { axis: null, out: null, keepdims: true });
// np.argmin(a, axis?, out?, options?)
np.argmin(array) satisfies NDArray;
np.argmin(array, 1, array);
np.argmin([1], null, null);
np.argmin(array, { axis: 1, out: array, keepdims: false });
np.argmin(array, { axis: null, out: null, keepdims: true });
// np.mean(a, axis?, dtype?, out?, options?)
np.mean(array) satisfies NDArray;
np.mean(array, 1, "float64", array);
np.mean([1], [1], "float64", null);
np.mean(array, null, "float64", array);
np.mean(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64" });
np.mean(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64" });
np.mean(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64" });
// np.std(a, axis?, dtype?, out?, options?)
np.std(array) satisfies NDArray;
np.std(array, 1, "float64", array);
np.std([1], [1], "float64", null);
np.std(array, null, "float64", array);
np.std(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
np.std(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64", ddof: 1, correction: 1, mean: [1] });
np.std(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
// np.var(a, axis?, dtype?, out?, options?)
np.var(array) satisfies NDArray;
np.var(array, 1, "float64", array);
np.var([1], [1], "float64", null);
np.var(array, null, "float64", array);
np.var(array, { axis: 1, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
np.var(array, { axis: [1], out: null, keepdims: true, where: [1], dtype: "float64", ddof: 1, correction: 1, mean: [1] });
np.var(array, { axis: null, out: array, keepdims: false, where: array, dtype: "float64", ddof: 1, correction: 1, mean: array });
// np.all(a, axis?, out?, keepdims?, options?)
np.all(array);
np.all(array, 1, array, false);
np.all([1], [1], null, true);
np.all(array, null, array, false);
np.all(array, { axis: 1, out: array, keepdims: false, where: array });
np.all(array, { axis: [1], out: null, keepdims: true, where: [1] });
np.all(array, { axis: null, out: array, keepdims: false, where: array });
// np.amax(a, axis?, out?, keepdims?, options?)
np.amax(array) satisfies NDArray;
np.amax(array, 1, array, false);
np.amax([1], [1], null, true);
np.amax(array, null, array, false);
np.amax(array, { axis: 1, out: array, keepdims: false, where: array, initial: array });
np.amax(array, { axis: null, out: array, keepdims: false, where: array, initial: array });
// np.amin(a, axis?, out?, keepdims?, options?)
np.amin(array) satisfies NDArray;
np.amin(array, 1, array, false);
np.amin([1], [1], null, true);
np.amin(array, null, array, false);
np.amin(array, { axis: 1, out: array, keepdims: false, where: array, initial: array });
np.amin(array, { axis: null, out: array, keepdims: false, where: array, initial: array });
// np.any(a, axis?, out?, keepdims?, options?)
np.any(array);
np.any(array, 1, array, false);
np.any([1], [1], null, true);
np.any(array, null, array, false);
np.any(array, { axis: 1, out: array, keepdims: false, where: array });
np.any(array, { axis: [1], out: null, keepdims: true, where: [1] });
np.any(array, { axis: null, out: array, keepdims: false, where: array });
// np.count_nonzero(a, axis?, options?)
np.count_nonzero(array) satisfies NDArray;
np.count_nonzero(array, 1);
np.count_nonzero([1], [1]);
np.count_nonzero(array, null);
np.count_nonzero(array, { axis: 1, keepdims: false });
np.count_nonzero(array, { axis: [1], keepdims: true });
np.count_nonzero(array, { axis: null, keepdims: false });
// np.max(a, axis?, out?, keepdims?, options?)
np.max(array) satisfies NDArray;
// np.min(a, axis?, out?, keepdims?, options?)
np.min(array) satisfies NDArray;
// np.prod(a, axis?, dtype?, out?, options?)
np.prod(array) satisfies NDArray;
np.prod(array, 1, "float64", array);
np.prod([1], [1], "float64", null);
np.prod(array, null, "float64", array);
np.prod(array, { axis: 1, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
np.prod(array, { axis: null, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
// np.ptp(a, axis?, out?, keepdims?, options?)
np.ptp(array) satisfies NDArray;
np.ptp(array, 1, array, false);
np.ptp([1], [1], null, true);
np.ptp(array, null, array, false);
np.ptp(array, { axis: 1, out: array, keepdims: false });
np.ptp(array, { axis: [1], out: null, keepdims: true });
np.ptp(array, { axis: null, out: array, keepdims: false });
// np.sum(a, axis?, dtype?, out?, options?)
np.sum(array) satisfies NDArray;
np.sum(array, 1, "float64", array);
np.sum([1], [1], "float64", null);
np.sum(array, null, "float64", array);
np.sum(array, { axis: 1, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
np.sum(array, { axis: null, out: array, keepdims: false, where: array, initial: array, dtype: "float64" });
// np.convolve(a, v, mode?)
np.convolve(array, array) satisfies NDArray;
np.convolve(array, array, "same");
np.convolve([1], [1], "full");
np.convolve(array, array, "valid");
np.convolve(array, array, { mode: "same" });
np.convolve(array, array, { mode: "full" });
np.convolve(array, array, { mode: "valid" });
// np.correlate(a, v, mode?)
np.correlate(array, array) satisfies NDArray;
// np.bartlett(M)
np.bartlett(1) satisfies NDArray;
np.bartlett(1);
// np.blackman(M)
np.blackman(1) satisfies NDArray;
np.blackman(1);
// np.hamming(M)
np.hamming(1) satisfies NDArray;
np.hamming(1);
// np.hanning(M)
np.hanning(1) satisfies NDArray;
np.hanning(1);
// np.kaiser(M, beta)
np.kaiser(1, 1) satisfies NDArray;
np.kaiser(1, 1);
// np.intersect1d(ar1, ar2, assume_unique?)
np.intersect1d(array, array) satisfies NDArray;
np.intersect1d(array, array, false);
np.intersect1d([1], [1], true);
np.intersect1d(array, array, { assume_unique: false });
np.intersect1d(array, array, { assume_unique: true });
// np.intersect1d(ar1, ar2, assume_unique?, return_indices?, options?)
np.intersect1d(array, array);
np.intersect1d(array, array, false, true);
np.intersect1d([1], [1], true, true);
np.intersect1d(array, array, { assume_unique: false, return_indices: true });
np.intersect1d(array, array, { assume_unique: true, return_indices: true });
// np.isin(element, test_elements, assume_unique?, invert?, options?)
np.isin(array, array) satisfies NDArray;
np.isin(array, array, false, false);
np.isin([1], [1], true, true);
np.isin(array, array, { assume_unique: false, invert: false, kind: null });
np.isin(array, array, { assume_unique: true, invert: true, kind: "sort" });
np.isin(array, array, { assume_unique: false, invert: false, kind: "table" });
// np.setdiff1d(ar1, ar2, assume_unique?)
np.setdiff1d(array, array) satisfies NDArray;
np.setdiff1d(array, array, false);
np.setdiff1d([1], [1], true);
np.setdiff1d(array, array, { assume_unique: false });
np.setdiff1d(array, array, { assume_unique: true });
// np.setxor1d(ar1, ar2, assume_unique?)
np.setxor1d(array, array) satisfies NDArray;
np.setxor1d(array, array, false);
np.setxor1d([1], [1], true);
np.setxor1d(array, array, { assume_unique: false });
np.setxor1d(array, array, { assume_unique: true });
// np.union1d(ar1, ar2)
np.union1d(array, array) satisfies NDArray;
np.union1d(array, array);
np.union1d([1], [1]);
// np.argpartition(a, kth, axis?, kind?, options?)
np.argpartition(array, array) satisfies NDArray;
np.argpartition(array, array, 1, "introselect");
np.argpartition([1], 1, null, "introselect");
np.argpartition(array, [1], 1, "introselect");
np.argpartition(array, array, { axis: 1, kind: "introselect" });
np.argpartition(array, array, { axis: null, kind: "introselect" });
// np.argsort(a, axis?, kind?, options?)
np.argsort(array) satisfies NDArray;
np.argsort(array, 1, null);
np.argsort([1], null, "quicksort");
np.argsort(array, 1, "mergesort");
np.argsort([1], null, "heapsort");
np.argsort(array, 1, "stable");
np.argsort(array, { axis: 1, kind: null, stable: false });
np.argsort(array, { axis: null, kind: "quicksort", stable: true });
np.argsort(array, { axis: 1, kind: "mergesort", stable: null });
np.argsort(array, { axis: null, kind: "heapsort", stable: false });
np.argsort(array, { axis: 1, kind: "stable", stable: true });
// np.digitize(x, bins, right?)
np.digitize(array, array);
np.digitize(array, array, false);
np.digitize([1], [1], true);
np.digitize(array, array, { right: false });
np.digitize(array, array, { right: true });
// np.lexsort(keys, axis?)
np.lexsort(array) satisfies NDArray;
np.lexsort(array, 1);
np.lexsort([array], 1);
np.lexsort(array, { axis: 1 });
// np.partition(a, kth, axis?, kind?, options?)
np.partition(array, array) satisfies NDArray;
np.partition(array, array, 1, "introselect");
np.partition([1], 1, null, "introselect");
np.partition(array, [1], 1, "introselect");
np.partition(array, array, { axis: 1, kind: "introselect" });
np.partition(array, array, { axis: null, kind: "introselect" });
// np.searchsorted(a, v, side?, sorter?, options?)
np.searchsorted(array, array);
np.searchsorted(array, array, "left", array);
np.searchsorted([1], [1], "right", [1]);
np.searchsorted(array, array, { side: "left", sorter: array });
np.searchsorted(array, array, { side: "right", sorter: [1] });
// np.sort(a, axis?, kind?, options?)
np.sort(array) satisfies NDArray;
np.sort(array, 1, null);
np.sort([1], null, "quicksort");
np.sort(array, 1, "mergesort");
np.sort([1], null, "heapsort");
np.sort(array, 1, "stable");
np.sort(array, { axis: 1, kind: null, stable: false });
np.sort(array, { axis: null, kind: "quicksort", stable: true });
np.sort(array, { axis: 1, kind: "mergesort", stable: null });
np.sort(array, { axis: null, kind: "heapsort", stable: false });
np.sort(array, { axis: 1, kind: "stable", stable: true });
// np.sort_complex(a)
np.sort_complex(array) satisfies NDArray;
np.sort_complex(array);
np.sort_complex([1]);
// np.unique(ar, options?)
np.unique(array) satisfies NDArray;
np.unique(array);
np.unique([1]);
np.unique(array, { axis: 1, equal_nan: false, sorted: false, return_index: false, return_inverse: false, return_counts: false });
np.unique(array, { axis: null, equal_nan: true, sorted: true, return_index: false, return_inverse: false, return_counts: false });
// np.unique(ar, return_index?, return_inverse?, return_counts?, options?)
np.unique(array, false, false, false);
np.unique([1], true, true, true);
np.unique(array, { axis: null, equal_nan: true, sorted: true, return_index: true, return_inverse: true, return_counts: true });
// np.unique_all(x)
np.unique_all(array);
np.unique_all([1]);
// np.unique_counts(x)
np.unique_counts(array);
np.unique_counts([1]);
// np.unique_inverse(x)
np.unique_inverse(array);
np.unique_inverse([1]);
// np.unique_values(x)
np.unique_values(array) satisfies NDArray;
np.unique_values(array);
np.unique_values([1]);
// np.bincount(x, options?)
np.bincount(array) satisfies NDArray;
np.bincount(array);
np.bincount([1]);
np.bincount(array, { weights: null, minlength: 1 });
// np.bincount(x, weights?, minlength?, options?)
np.bincount(array, array, 1);
np.bincount([1], [1], 1);
np.bincount(array, { weights: array, minlength: 1 });
np.bincount(array, { weights: [1], minlength: 1 });
// np.histogram(a, bins?, range?, density?, weights?, options?)
np.histogram(array);
np.histogram(array, array, array, false, array);
np.histogram([1], [1], [1, 1], true, [1]);
np.histogram(array, "auto", null, null, array);
np.histogram([1], "doane", array, false, [1]);
np.histogram(array, "fd", [1, 1], true, array);
np.histogram([1], "rice", null, null, [1]);
np.histogram(array, "scott", array, false, array);
np.histogram([1], "sqrt", [1, 1], true, [1]);
np.histogram(array, "stone", null, null, array);
np.histogram([1], "sturges", array, false, [1]);
np.histogram(array, { density: false, weights: array, bins: array, range: array });
np.histogram(array, { density: true, weights: [1], bins: [1], range: [1, 1] });
np.histogram(array, { density: null, weights: array, bins: "auto", range: null });
np.histogram(array, { density: false, weights: [1], bins: "doane", range: array });
np.histogram(array, { density: true, weights: array, bins: "fd", range: [1, 1] });
np.histogram(array, { density: null, weights: [1], bins: "rice", range: null });
np.histogram(array, { density: false, weights: array, bins: "scott", range: array });
np.histogram(array, { density: true, weights: [1], bins: "sqrt", range: [1, 1] });
np.histogram(array, { density: null, weights: array, bins: "stone", range: null });
np.histogram(array, { density: false, weights: [1], bins: "sturges", range: array });
// np.histogram_bin_edges(a, bins?, range?, weights?, options?)
np.histogram_bin_edges(array) satisfies NDArray;
np.histogram_bin_edges(array, array, array, array);
np.histogram_bin_edges([1], [1], [1, 1], [1]);
np.histogram_bin_edges(array, "auto", null, array);
np.histogram_bin_edges([1], "doane", array, [1]);
np.histogram_bin_edges(array, "fd", [1, 1], array);
np.histogram_bin_edges([1], "rice", null, [1]);
np.histogram_bin_edges(array, "scott", array, array);
np.histogram_bin_edges([1], "sqrt", [1, 1], [1]);
np.histogram_bin_edges(array, "stone", null, array);
np.histogram_bin_edges([1], "sturges", array, [1]);
np.histogram_bin_edges(array, { bins: array, range: array, weights: array });
np.histogram_bin_edges(array, { bins: [1], range: [1, 1], weights: [1] });
np.histogram_bin_edges(array, { bins: "auto", range: null, weights: array });
np.histogram_bin_edges(array, { bins: "doane", range: array, weights: [1] });
np.histogram_bin_edges(array, { bins: "fd", range: [1, 1], weights: array });
np.histogram_bin_edges(array, { bins: "rice", range: null, weights: [1] });
np.histogram_bin_edges(array, { bins: "scott", range: array, weights: array });
np.histogram_bin_edges(array, { bins: "sqrt", range: [1, 1], weights: [1] });
np.histogram_bin_edges(array, { bins: "stone", range: null, weights: array });
np.histogram_bin_edges(array, { bins: "sturges", range: array, weights: [1] });
// np.histogram2d(x, y, bins?, range?, density?, weights?, options?)
np.histogram2d(array, array);
np.histogram2d(array, array, array, array, false, array);
np.histogram2d([1], [1], [1], [array], true, [1]);
np.histogram2d(array, array, array, null, null, array);
np.histogram2d(array, array, { density: false, weights: array, bins: array, range: array });
np.histogram2d(array, array, { density: true, weights: [1], bins: [1], range: [array] });
np.histogram2d(array, array, { density: null, weights: array, bins: array, range: null });
// np.histogramdd(sample, bins?, range?, density?, weights?, options?)
np.histogramdd(array);
np.histogramdd(array, array, array, false, array);
np.histogramdd([array], [1], [array], true, [1]);
np.histogramdd(array, array, null, null, array);
np.histogramdd(array, { density: false, weights: array, bins: array, range: array });
np.histogramdd(array, { density: true, weights: [1], bins: [1], range: [array] });
np.histogramdd(array, { density: null, weights: array, bins: array, range: null });
// np.average(a, axis?, weights?, options?)
np.average(array) satisfies NDArray;
np.average(array, 1, array);
np.average([1], [1], [1]);
np.average(array, null, array);
np.average(array, { axis: 1, weights: array, keepdims: false, returned: false });
np.average(array, { axis: [1], weights: [1], keepdims: true, returned: false });
np.average(array, { axis: null, weights: array, keepdims: false, returned: false });
np.average(array);
np.average(array, { axis: 1, weights: array, keepdims: false, returned: true });
np.average(array, { axis: [1], weights: [1], keepdims: true, returned: true });
np.average(array, { axis: null, weights: array, keepdims: false, returned: true });
// np.corrcoef(x, y?, rowvar?, options?)
np.corrcoef(array) satisfies NDArray;
np.corrcoef(array, array, false);
np.corrcoef([1], [1], true);
np.corrcoef(array, { y: array, rowvar: false, dtype: "float64" });
np.corrcoef(array, { y: [1], rowvar: true, dtype: "float64" });
// np.cov(m, y?, rowvar?, bias?, ddof?, options?)
np.cov(array) satisfies NDArray;
np.cov(array, array, false, false, 1);
np.cov([1], [1], true, true, null);
np.cov(array, { bias: false, ddof: 1, fweights: array, aweights: array, y: array, rowvar: false, dtype: "float64" });
np.cov(array, { bias: true, ddof: null, fweights: [1], aweights: [1], y: [1], rowvar: true, dtype: "float64" });
// np.median(a, axis?, out?, overwrite_input?, keepdims?, options?)
np.median(array) satisfies NDArray;
np.median(array, 1, array, false, false);
np.median([1], [1], null, true, true);
np.median(array, null, array, false, false);
np.median(array, { axis: 1, out: array, keepdims: false, overwrite_input: false });
np.median(array, { axis: [1], out: null, keepdims: true, overwrite_input: true });
np.median(array, { axis: null, out: array, keepdims: false, overwrite_input: false });
// np.nanmedian(a, axis?, out?, overwrite_input?, keepdims?, options?)
np.nanmedian(array) satisfies NDArray;
// np.nanpercentile(a, q, axis?, out?, options?)
np.nanpercentile(array, array) satisfies NDArray;
np.nanpercentile(array, array, 1, array);
np.nanpercentile([1], [1], [1], null);
np.nanpercentile(array, array, null, array);
np.nanpercentile(array, array, { method: "inverted_cdf", weights: array, overwrite_input: false, axis: 1, out: array, keepdims: false });
np.nanpercentile(array, array, { method: "averaged_inverted_cdf", weights: [1], overwrite_input: true, axis: [1], out: null, keepdims: true });
np.nanpercentile(array, array, { method: "closest_observation", weights: array, overwrite_input: false, axis: null, out: array, keepdims: false });
np.nanpercentile(array, array, { method: "interpolated_inverted_cdf", weights: [1], overwrite_input: true, axis: 1, out: null, keepdims: true });
np.nanpercentile(array, array, { method: "hazen", weights: array, overwrite_input: false, axis: [1], out: array, keepdims: false });
np.nanpercentile(array, array, { method: "weibull", weights: [1], overwrite_input: true, axis: null, out: null, keepdims: true });
np.nanpercentile(array, array, { method: "linear", weights: array, overwrite_input: false, axis: 1, out: array, keepdims: false });
np.nanpercentile(array, array, { method: "median_unbiased", weights: [1], overwrite_input: true, axis: [1], out: null, keepdims: true });
np.nanpercentile(array, array, { method: "normal_unbiased", weights: array, overwrite_input: false, axis: null, out: array, keepdims: false });
np.nanpercentile(array, array, { method: "lower", weights: [1], overwrite_input: true, axis: 1, out: null, keepdims: true });
np.nanpercentile(array, array, { method: "higher", weights: array, overwrite_input: false, axis: [1], out: array, keepdims: false });
np.nanpercentile(array, array, { method: "midpoint", weights: [1], overwrite_input: true, axis: null, out: null, keepdims: true });
np.nanpercentile(array, array, { method: "nearest", weights: array, overwrite_input: false, axis: 1, out: array, keepdims: false });
// np.nanquantile(a, q, axis?, out?, options?)
np.nanquantile(array, array) satisfies NDArray;
// np.percentile(a, q, axis?, out?, options?)
np.percentile(array, array) satisfies NDArray;
// np.quantile(a, q, axis?, out?, options?)
np.quantile(array, array) satisfies NDArray;
// np.add(x1, x2, options?)
np.add(array, array);
np.add([1], [1]);
np.add(array, array, { dtype: "float64", where: array, casting: "no", out: null });
np.add(array, array, { dtype: "float64", where: [1], casting: "equiv", out: null });
np.add(array, array, { dtype: "float64", where: array, casting: "safe", out: null });
np.add(array, array, { dtype: "float64", where: [1], casting: "same_kind", out: null });
np.add(array, array, { dtype: "float64", where: array, casting: "unsafe", out: null });
// np.add(x1, x2, out)
np.add(array, array, array);
np.add([1], [1], { dtype: "float64", where: array, casting: "no", out: array });
np.add(array, array, { dtype: "float64", where: [1], casting: "equiv", out: array });
np.add(array, array, { dtype: "float64", where: array, casting: "no", out: array });
np.add(array, array, { dtype: "float64", where: array, casting: "safe", out: array });
np.add(array, array, { dtype: "float64", where: [1], casting: "same_kind", out: array });
np.add(array, array, { dtype: "float64", where: array, casting: "unsafe", out: array });
// np.subtract(x1, x2, options?)
np.subtract(array, array);
// np.subtract(x1, x2, out)
np.subtract(array, array, array);
// np.multiply(x1, x2, options?)
np.multiply(array, array);
// np.multiply(x1, x2, out)
np.multiply(array, array, array);
// np.divide(x1, x2, options?)
np.divide(array, array);
// np.divide(x1, x2, out)
np.divide(array, array, array);
// np.true_divide(x1, x2, options?)
np.true_divide(array, array);
// np.true_divide(x1, x2, out)
np.true_divide(array, array, array);
// np.floor_divide(x1, x2, options?)
np.floor_divide(array, array);
// np.floor_divide(x1, x2, out)
np.floor_divide(array, array, array);
// np.remainder(x1, x2, options?)
np.remainder(array, array);
// np.remainder(x1, x2, out)
np.remainder(array, array, array);
// np.mod(x1, x2, options?)
np.mod(array, array);
// np.mod(x1, x2, out)
np.mod(array, array, array);
// np.fmod(x1, x2, options?)
np.fmod(array, array);
// np.fmod(x1, x2, out)
np.fmod(array, array, array);
// np.power(x1, x2, options?)
np.power(array, array);
// np.power(x1, x2, out)
np.power(array, array, array);
// np.pow(x1, x2, options?)
np.pow(array, array);
// np.pow(x1, x2, out)
np.pow(array, array, array);
// np.float_power(x1, x2, options?)
np.float_power(array, array);
// np.float_power(x1, x2, out)
np.float_power(array, array, array);
// np.negative(x, options?)
np.negative(array);
np.negative([1]);
np.negative(array, { dtype: "float64", where: array, casting: "no", out: null });
np.negative(array, { dtype: "float64", where: [1], casting: "equiv", out: null });
np.negative(array, { dtype: "float64", where: array, casting: "safe", out: null });
np.negative(array, { dtype: "float64", where: [1], casting: "same_kind", out: null });
np.negative(array, { dtype: "float64", where: array, casting: "unsafe", out: null });
// np.negative(x, out)
np.negative(array, array);
np.negative([1], { dtype: "float64", where: array, casting: "no", out: array });
np.negative(array, { dtype: "float64", where: [1], casting: "equiv", out: array });
np.negative(array, { dtype: "float64", where: array, casting: "no", out: array });
np.negative(array, { dtype: "float64", where: array, casting: "safe", out: array });
np.negative(array, { dtype: "float64", where: [1], casting: "same_kind", out: array });
np.negative(array, { dtype: "float64", where: array, casting: "unsafe", out: array });
// np.positive(x, options?)
np.positive(array);
// np.positive(x, out)
np.positive(array, array);
// np.absolute(x, options?)
np.absolute(array);
// np.absolute(x, out)
np.absolute(array, array);
// np.abs(x, options?)
np.abs(array);
// np.abs(x, out)
np.abs(array, array);
// np.fabs(x, options?)
np.fabs(array);
// np.fabs(x, out)
np.fabs(array, array);
// np.sign(x, options?)
np.sign(array);
// np.sign(x, out)
np.sign(array, array);
// np.square(x, options?)
np.square(array);
// np.square(x, out)
np.square(array, array);
// np.reciprocal(x, options?)
np.reciprocal(array);
// np.reciprocal(x, out)
np.reciprocal(array, array);
// np.conjugate(x, options?)
np.conjugate(array);
// np.conjugate(x, out)
np.conjugate(array, array);
// np.conj(x, options?)
np.conj(array);
// np.conj(x, out)
np.conj(array, array);
// np.maximum(x1, x2, options?)
np.maximum(array, array);
// np.maximum(x1, x2, out)
np.maximum(array, array, array);
// np.minimum(x1, x2, options?)
np.minimum(array, array);
// np.minimum(x1, x2, out)
np.minimum(array, array, array);
// np.fmax(x1, x2, options?)
np.fmax(array, array);
// np.fmax(x1, x2, out)
np.fmax(array, array, array);
// np.fmin(x1, x2, options?)
np.fmin(array, array);
// np.fmin(x1, x2, out)
np.fmin(array, array, array);
// np.gcd(x1, x2, options?)
np.gcd(array, array);
// np.gcd(x1, x2, out)
np.gcd(array, array, array);
// np.lcm(x1, x2, options?)
np.lcm(array, array);
// np.lcm(x1, x2, out)
np.lcm(array, array, array);
// np.floor(x, options?)
np.floor(array);
// np.floor(x, out)
np.floor(array, array);
// np.ceil(x, options?)
np.ceil(array);
// np.ceil(x, out)
np.ceil(array, array);
// np.trunc(x, options?)
np.trunc(array);
// np.trunc(x, out)
np.trunc(array, array);
// np.rint(x, options?)
np.rint(array);
// np.rint(x, out)
np.rint(array, array);
// np.copysign(x1, x2, options?)
np.copysign(array, array);
// np.copysign(x1, x2, out)
np.copysign(array, array, array);
// np.nextafter(x1, x2, options?)
np.nextafter(array, array);
// np.nextafter(x1, x2, out)
np.nextafter(array, array, array);
// np.heaviside(x1, x2, options?)
np.heaviside(array, array);
// np.heaviside(x1, x2, out)
np.heaviside(array, array, array);
// np.equal(x1, x2, options?)
np.equal(array, array);
// np.equal(x1, x2, out)
np.equal(array, array, array);
// np.not_equal(x1, x2, options?)
np.not_equal(array, array);
// np.not_equal(x1, x2, out)
np.not_equal(array, array, array);
// np.less(x1, x2, options?)
np.less(array, array);
// np.less(x1, x2, out)
np.less(array, array, array);
// np.less_equal(x1, x2, options?)
np.less_equal(array, array);
// np.less_equal(x1, x2, out)
np.less_equal(array, array, array);
// np.greater(x1, x2, options?)
np.greater(array, array);
// np.greater(x1, x2, out)
np.greater(array, array, array);
// np.greater_equal(x1, x2, options?)
np.greater_equal(array, array);
// np.greater_equal(x1, x2, out)
np.greater_equal(array, array, array);
// np.isnan(x, options?)
np.isnan(array);
// np.isnan(x, out)
np.isnan(array, array);
// np.isinf(x, options?)
np.isinf(array);
// np.isinf(x, out)
np.isinf(array, array);
// np.isfinite(x, options?)
np.isfinite(array);
// np.isfinite(x, out)
np.isfinite(array, array);
// np.signbit(x, options?)
np.signbit(array);
// np.signbit(x, out)
np.signbit(array, array);
// np.logical_and(x1, x2, options?)
np.logical_and(array, array);
// np.logical_and(x1, x2, out)
np.logical_and(array, array, array);
// np.logical_or(x1, x2, options?)
np.logical_or(array, array);
// np.logical_or(x1, x2, out)
np.logical_or(array, array, array);
// np.logical_xor(x1, x2, options?)
np.logical_xor(array, array);
// np.logical_xor(x1, x2, out)
np.logical_xor(array, array, array);
// np.logical_not(x, options?)
np.logical_not(array);
// np.logical_not(x, out)
np.logical_not(array, array);
// np.bitwise_and(x1, x2, options?)
np.bitwise_and(array, array);
// np.bitwise_and(x1, x2, out)
np.bitwise_and(array, array, array);
// np.bitwise_or(x1, x2, options?)
np.bitwise_or(array, array);
// np.bitwise_or(x1, x2, out)
np.bitwise_or(array, array, array);
// np.bitwise_xor(x1, x2, options?)
np.bitwise_xor(array, array);
// np.bitwise_xor(x1, x2, out)
np.bitwise_xor(array, array, array);
// np.invert(x, options?)
np.invert(array);
// np.invert(x, out)
np.invert(array, array);
// np.bitwise_not(x, options?)
np.bitwise_not(array);
// np.bitwise_not(x, out)
np.bitwise_not(array, array);
// np.bitwise_invert(x, options?)
np.bitwise_invert(array);
// np.bitwise_invert(x, out)
np.bitwise_invert(array, array);
// np.left_shift(x1, x2, options?)
np.left_shift(array, array);
// np.left_shift(x1, x2, out)
np.left_shift(array, array, array);
// np.bitwise_left_shift(x1, x2, options?)
np.bitwise_left_shift(array, array);
// np.bitwise_left_shift(x1, x2, out)
np.bitwise_left_shift(array, array, array);
// np.right_shift(x1, x2, options?)
np.right_shift(array, array);
// np.right_shift(x1, x2, out)
np.right_shift(array, array, array);
// np.bitwise_right_shift(x1, x2, options?)
np.bitwise_right_shift(array, array);
// np.bitwise_right_shift(x1, x2, out)
np.bitwise_right_shift(array, array, array);
// np.bitwise_count(x, options?)
np.bitwise_count(array);
// np.bitwise_count(x, out)
np.bitwise_count(array, array);
// np.sinc(x)
np.sinc(array);
// np.sqrt(x, options?)
np.sqrt(array);
// np.sqrt(x, out)
np.sqrt(array, array);
// np.cbrt(x, options?)
np.cbrt(array);
// np.cbrt(x, out)
np.cbrt(array, array);
// np.hypot(x1, x2, options?)
np.hypot(array, array);
// np.hypot(x1, x2, out)
np.hypot(array, array, array);
// np.exp(x, options?)
np.exp(array);
// np.exp(x, out)
np.exp(array, array);
// np.exp2(x, options?)
np.exp2(array);
// np.exp2(x, out)
np.exp2(array, array);
// np.expm1(x, options?)
np.expm1(array);
// np.expm1(x, out)
np.expm1(array, array);
// np.log(x, options?)
np.log(array);
// np.log(x, out)
np.log(array, array);
// np.log2(x, options?)
np.log2(array);
// np.log2(x, out)
np.log2(array, array);
// np.log10(x, options?)
np.log10(array);
// np.log10(x, out)
np.log10(array, array);
// np.log1p(x, options?)
np.log1p(array);
// np.log1p(x, out)
np.log1p(array, array);
// np.logaddexp(x1, x2, options?)
np.logaddexp(array, array);
// np.logaddexp(x1, x2, out)
np.logaddexp(array, array, array);
// np.logaddexp2(x1, x2, options?)
np.logaddexp2(array, array);
// np.logaddexp2(x1, x2, out)
np.logaddexp2(array, array, array);
// np.sin(x, options?)
np.sin(array);
// np.sin(x, out)
np.sin(array, array);
// np.cos(x, options?)
np.cos(array);
// np.cos(x, out)
np.cos(array, array);
// np.tan(x, options?)
np.tan(array);
// np.tan(x, out)
np.tan(array, array);
// np.arcsin(x, options?)
np.arcsin(array);
// np.arcsin(x, out)
np.arcsin(array, array);
// np.asin(x, options?)
np.asin(array);
// np.asin(x, out)
np.asin(array, array);
// np.arccos(x, options?)
np.arccos(array);
// np.arccos(x, out)
np.arccos(array, array);
// np.acos(x, options?)
np.acos(array);
// np.acos(x, out)
np.acos(array, array);
// np.arctan(x, options?)
np.arctan(array);
// np.arctan(x, out)
np.arctan(array, array);
// np.atan(x, options?)
np.atan(array);
// np.atan(x, out)
np.atan(array, array);
// np.arctan2(x1, x2, options?)
np.arctan2(array, array);
// np.arctan2(x1, x2, out)
np.arctan2(array, array, array);
// np.atan2(x1, x2, options?)
np.atan2(array, array);
// np.atan2(x1, x2, out)
np.atan2(array, array, array);
// np.sinh(x, options?)
np.sinh(array);
// np.sinh(x, out)
np.sinh(array, array);
// np.cosh(x, options?)
np.cosh(array);
// np.cosh(x, out)
np.cosh(array, array);
// np.tanh(x, options?)
np.tanh(array);
// np.tanh(x, out)
np.tanh(array, array);
// np.arcsinh(x, options?)
np.arcsinh(array);
// np.arcsinh(x, out)
np.arcsinh(array, array);
// np.asinh(x, options?)
np.asinh(array);
// np.asinh(x, out)
np.asinh(array, array);
// np.arccosh(x, options?)
np.arccosh(array);
// np.arccosh(x, out)
np.arccosh(array, array);
// np.acosh(x, options?)
np.acosh(array);
// np.acosh(x, out)
np.acosh(array, array);
// np.arctanh(x, options?)
np.arctanh(array);
// np.arctanh(x, out)
np.arctanh(array, array);
// np.atanh(x, options?)
np.atanh(array);
// np.atanh(x, out)
np.atanh(array, array);
// np.deg2rad(x, options?)
np.deg2rad(array);
// np.deg2rad(x, out)
np.deg2rad(array, array);
// np.radians(x, options?)
np.radians(array);
// np.radians(x, out)
np.radians(array, array);
// np.rad2deg(x, options?)
np.rad2deg(array);
// np.rad2deg(x, out)
np.rad2deg(array, array);
// np.degrees(x, options?)
np.degrees(array);
// np.degrees(x, out)
np.degrees(array, array);
plot.settings.png satisfies boolean;
plot.settings.png = _;
// plot.contour(z, options?)
plot.contour(array);
plot.contour([1]);
plot.contour(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis", levels: 1 });
plot.contour(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno", levels: 1 });
plot.contour(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "magma", levels: 1 });
plot.contour(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "plasma", levels: 1 });
plot.contour(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "cividis", levels: 1 });
plot.contour(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "turbo", levels: 1 });
plot.contour(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "coolwarm", levels: 1 });
plot.contour(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "gray", levels: 1 });
// plot.heatmap(z, options?)
plot.heatmap(array);
plot.heatmap([1]);
plot.heatmap(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.heatmap(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
plot.heatmap(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "magma" });
plot.heatmap(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "plasma" });
plot.heatmap(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "cividis" });
plot.heatmap(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "turbo" });
plot.heatmap(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "coolwarm" });
plot.heatmap(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "gray" });
// plot.surface(z, options?)
plot.surface(array);
plot.surface([1]);
plot.surface(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.surface(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
plot.surface(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "magma" });
plot.surface(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "plasma" });
plot.surface(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "cividis" });
plot.surface(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "turbo" });
plot.surface(array, { x: array, y: array, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "coolwarm" });
plot.surface(array, { x: [1], y: [1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "gray" });
// plot.hist(values, options?)
plot.hist(array);
plot.hist([1]);
plot.hist(array, { bins: array, range: [1, 1], density: false, names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.hist(array, { bins: [1], range: [1, 1], density: true, names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.image(pixels, options?)
plot.image(array);
plot.image([1]);
plot.image(array, { zlim: [1, 1], colormap: "viridis", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "inferno", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "magma", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "plasma", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "cividis", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "turbo", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "coolwarm", title: "text", xlabel: "text", ylabel: "text" });
plot.image(array, { zlim: [1, 1], colormap: "gray", title: "text", xlabel: "text", ylabel: "text" });
// plot.figure(data, layout?)
plot.figure([_]);
plot.figure([_], _);
// plot.figure(whole)
plot.figure({ data: [_], layout: _, config: _ });
// plot.bar(heights, options?)
plot.bar(array);
plot.bar([1]);
plot.bar(array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.bar(array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.bar(x, heights, options?)
plot.bar(array, array);
plot.bar([1], [1]);
plot.bar(array, array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.bar(array, array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.line(y, options?)
plot.line(array);
plot.line([1]);
plot.line(array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.line(array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.line(x, y, options?)
plot.line(array, array);
plot.line([1], [1]);
plot.line(array, array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.line(array, array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.scatter(y, options?)
plot.scatter(array);
plot.scatter([1]);
plot.scatter(array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.scatter(array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.scatter(x, y, options?)
plot.scatter(array, array);
plot.scatter([1], [1]);
plot.scatter(array, array, { names: ["text"], logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
plot.scatter(array, array, { names: ["text"], logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text" });
// plot.spectrogram(signal, options?)
plot.spectrogram(array);
plot.spectrogram([1]);
plot.spectrogram(array, { sampleRate: 1, window: array, scale: "amplitude", nperseg: 1, noverlap: 1, detrend: false, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.spectrogram(array, { sampleRate: 1, window: [1], scale: "dB", nperseg: 1, noverlap: 1, detrend: true, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
plot.spectrogram(array, { sampleRate: 1, window: "boxcar", scale: "density", nperseg: 1, noverlap: 1, detrend: false, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "magma" });
plot.spectrogram(array, { sampleRate: 1, window: "hann", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: true, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "plasma" });
plot.spectrogram(array, { sampleRate: 1, window: "hamming", scale: "dB", nperseg: 1, noverlap: 1, detrend: false, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "cividis" });
plot.spectrogram(array, { sampleRate: 1, window: "blackman", scale: "density", nperseg: 1, noverlap: 1, detrend: true, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "turbo" });
plot.spectrogram(array, { sampleRate: 1, window: "blackmanharris", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: false, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "coolwarm" });
plot.spectrogram(array, { sampleRate: 1, window: "flattop", scale: "dB", nperseg: 1, noverlap: 1, detrend: true, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "gray" });
plot.spectrogram(array, { sampleRate: 1, window: "bartlett", scale: "density", nperseg: 1, noverlap: 1, detrend: false, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.spectrogram(array, { sampleRate: 1, window: "tukey", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: true, title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
// plot.spectrum(signal, options?)
plot.spectrum(array);
plot.spectrum([1]);
plot.spectrum(array, { phase: false, peaks: 1, sampleRate: 1, window: array, scale: "amplitude", nperseg: 1, noverlap: 1, detrend: false, logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.spectrum(array, { phase: true, peaks: 1, sampleRate: 1, window: [1], scale: "dB", nperseg: 1, noverlap: 1, detrend: true, logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
plot.spectrum(array, { phase: false, peaks: 1, sampleRate: 1, window: "boxcar", scale: "density", nperseg: 1, noverlap: 1, detrend: false, logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "magma" });
plot.spectrum(array, { phase: true, peaks: 1, sampleRate: 1, window: "hann", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: true, logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "plasma" });
plot.spectrum(array, { phase: false, peaks: 1, sampleRate: 1, window: "hamming", scale: "dB", nperseg: 1, noverlap: 1, detrend: false, logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "cividis" });
plot.spectrum(array, { phase: true, peaks: 1, sampleRate: 1, window: "blackman", scale: "density", nperseg: 1, noverlap: 1, detrend: true, logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "turbo" });
plot.spectrum(array, { phase: false, peaks: 1, sampleRate: 1, window: "blackmanharris", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: false, logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "coolwarm" });
plot.spectrum(array, { phase: true, peaks: 1, sampleRate: 1, window: "flattop", scale: "dB", nperseg: 1, noverlap: 1, detrend: true, logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "gray" });
plot.spectrum(array, { phase: false, peaks: 1, sampleRate: 1, window: "bartlett", scale: "density", nperseg: 1, noverlap: 1, detrend: false, logx: false, logy: false, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "viridis" });
plot.spectrum(array, { phase: true, peaks: 1, sampleRate: 1, window: "tukey", scale: "amplitude", nperseg: 1, noverlap: 1, detrend: true, logx: true, logy: true, xlim: [1, 1], ylim: [1, 1], title: "text", xlabel: "text", ylabel: "text", zlim: [1, 1], zlabel: "text", colormap: "inferno" });
// plot.subplots(figures, options?)
plot.subplots([figure]);
plot.subplots([figure], { columns: 1, title: "text" });
profile(() => _).result;
profile(() => _).milliseconds satisfies number;
profile(() => _).events;
profile(() => _).dropped satisfies number;
profile(() => _).lines;
profile(() => _).kernels;
profile(() => _).memory;
profile(() => _).advice;
profile(() => _).limits;
timeit(() => _).times;
timeit(() => _).median satisfies number;
timeit(() => _).best satisfies number;
timeit(() => _).number satisfies number;
timeit(() => _).device;
timeit(() => _).isSimulated satisfies boolean;
// array.flat.get(position)
array.flat.get(1) satisfies number;
// array.flat.get(index)
array.flat.get(array) satisfies NDArray;
array.flat.get(array);
array.flat.get([1]);
array.flat.get("text");
// array.flat.set(index, values)
array.flat.set(array, array);
// array.flat.copy()
array.flat.copy() satisfies NDArray;
array.flat.copy();
figure.series[0].x satisfies NDArray;
figure.series[0].y satisfies NDArray;
kernel.parameters[0].name;
kernel.parameters[0].type satisfies string;
kernel.parameters[0].offset satisfies number;
kernel.parameters[0].bytes satisfies number;
cuda.compile("text").ptx satisfies string;
// cuda.Library.fromFile(path)
cuda.Library.fromFile("text");
// cuda.Library.compile(source, settings?)
cuda.Library.compile("text");
// cuda.math.acos(x)
cuda.math.acos(array);
cuda.math.acos([1]);
// cuda.math.acosh(x)
cuda.math.acosh(array);
// cuda.math.asin(x)
cuda.math.asin(array);
// cuda.math.asinh(x)
cuda.math.asinh(array);
// cuda.math.atan(x)
cuda.math.atan(array);
// cuda.math.atan2(x, y)
cuda.math.atan2(array, array);
cuda.math.atan2([1], [1]);
// cuda.math.atanh(x)
cuda.math.atanh(array);
// cuda.math.cbrt(x)
cuda.math.cbrt(array);
// cuda.math.ceil(x)
cuda.math.ceil(array);
// cuda.math.copysign(x, y)
cuda.math.copysign(array, array);
// cuda.math.cos(x)
cuda.math.cos(array);
// cuda.math.cosh(x)
cuda.math.cosh(array);
// cuda.math.cospi(x)
cuda.math.cospi(array);
// cuda.math.cyl_bessel_i0(x)
cuda.math.cyl_bessel_i0(array);
// cuda.math.cyl_bessel_i1(x)
cuda.math.cyl_bessel_i1(array);
// cuda.math.erf(x)
cuda.math.erf(array);
// cuda.math.erfc(x)
cuda.math.erfc(array);
// cuda.math.erfcinv(x)
cuda.math.erfcinv(array);
// cuda.math.erfcx(x)
cuda.math.erfcx(array);
// cuda.math.erfinv(x)
cuda.math.erfinv(array);
// cuda.math.exp(x)
cuda.math.exp(array);
// cuda.math.exp10(x)
cuda.math.exp10(array);
// cuda.math.exp2(x)
cuda.math.exp2(array);
// cuda.math.expm1(x)
cuda.math.expm1(array);
// cuda.math.fabs(x)
cuda.math.fabs(array);
// cuda.math.fdim(x, y)
cuda.math.fdim(array, array);
// cuda.math.floor(x)
cuda.math.floor(array);
// cuda.math.fma(x, y, z)
cuda.math.fma(array, array, array) satisfies NDArray;
cuda.math.fma(array, array, array);
cuda.math.fma([1], [1], [1]);
// cuda.math.fmax(x, y)
cuda.math.fmax(array, array);
// cuda.math.fmin(x, y)
cuda.math.fmin(array, array);
// cuda.math.fmod(x, y)
cuda.math.fmod(array, array);
// cuda.math.frexp(x)
cuda.math.frexp(array);
cuda.math.frexp([1]);
// cuda.math.hypot(x, y)
cuda.math.hypot(array, array);
// cuda.math.ilogb(x)
cuda.math.ilogb(array);
cuda.math.ilogb([1]);
// cuda.math.isunordered(x, y)
cuda.math.isunordered(array, array);
cuda.math.isunordered([1], [1]);
// cuda.math.j0(x)
cuda.math.j0(array);
// cuda.math.j1(x)
cuda.math.j1(array);
// cuda.math.jn(x, y)
cuda.math.jn(array, array);
// cuda.math.ldexp(x, y)
cuda.math.ldexp(array, array);
// cuda.math.lgamma(x)
cuda.math.lgamma(array);
// cuda.math.llrint(x)
cuda.math.llrint(array);
// cuda.math.llround(x)
cuda.math.llround(array);
// cuda.math.log(x)
cuda.math.log(array);
// cuda.math.log10(x)
cuda.math.log10(array);
// cuda.math.log1p(x)
cuda.math.log1p(array);
// cuda.math.log2(x)
cuda.math.log2(array);
// cuda.math.logb(x)
cuda.math.logb(array);
// cuda.math.lrint(x)
cuda.math.lrint(array);
// cuda.math.lround(x)
cuda.math.lround(array);
// cuda.math.max(x, y)
cuda.math.max(array, array);
// cuda.math.min(x, y)
cuda.math.min(array, array);
// cuda.math.modf(x)
cuda.math.modf(array);
cuda.math.modf([1]);
// cuda.math.nearbyint(x)
cuda.math.nearbyint(array);
// cuda.math.nextafter(x, y)
cuda.math.nextafter(array, array);
// cuda.math.norm(p)
cuda.math.norm(array) satisfies NDArray;
cuda.math.norm(array);
cuda.math.norm([1]);
// cuda.math.norm3d(x, y, z)
cuda.math.norm3d(array, array, array) satisfies NDArray;
// cuda.math.norm4d(a, b, c, d)
cuda.math.norm4d(array, array, array, array) satisfies NDArray;
cuda.math.norm4d(array, array, array, array);
cuda.math.norm4d([1], [1], [1], [1]);
// cuda.math.normcdf(x)
cuda.math.normcdf(array);
// cuda.math.normcdfinv(x)
cuda.math.normcdfinv(array);
// cuda.math.pow(x, y)
cuda.math.pow(array, array);
// cuda.math.rcbrt(x)
cuda.math.rcbrt(array);
// cuda.math.remainder(x, y)
cuda.math.remainder(array, array);
// cuda.math.remquo(x, y)
cuda.math.remquo(array, array);
cuda.math.remquo([1], [1]);
// cuda.math.rhypot(x, y)
cuda.math.rhypot(array, array);
// cuda.math.rint(x)
cuda.math.rint(array);
// cuda.math.rnorm(p)
cuda.math.rnorm(array) satisfies NDArray;
// cuda.math.rnorm3d(x, y, z)
cuda.math.rnorm3d(array, array, array) satisfies NDArray;
// cuda.math.rnorm4d(a, b, c, d)
cuda.math.rnorm4d(array, array, array, array) satisfies NDArray;
// cuda.math.round(x)
cuda.math.round(array);
// cuda.math.rsqrt(x)
cuda.math.rsqrt(array);
// cuda.math.scalbln(x, y)
cuda.math.scalbln(array, array);
// cuda.math.scalbn(x, y)
cuda.math.scalbn(array, array);
// cuda.math.sin(x)
cuda.math.sin(array);
// cuda.math.sincos(x)
cuda.math.sincos(array);
// cuda.math.sincospi(x)
cuda.math.sincospi(array);
// cuda.math.sinh(x)
cuda.math.sinh(array);
// cuda.math.sinpi(x)
cuda.math.sinpi(array);
// cuda.math.sqrt(x)
cuda.math.sqrt(array);
// cuda.math.tan(x)
cuda.math.tan(array);
// cuda.math.tanh(x)
cuda.math.tanh(array);
// cuda.math.tgamma(x)
cuda.math.tgamma(array);
// cuda.math.trunc(x)
cuda.math.trunc(array);
// cuda.math.y0(x)
cuda.math.y0(array);
// cuda.math.y1(x)
cuda.math.y1(array);
// cuda.math.yn(x, y)
cuda.math.yn(array, array);
// cuda.math.nan(_tag?)
cuda.math.nan() satisfies number;
cuda.math.nan("text");
cuda.pointerAttributes(array).kind;
cuda.pointerAttributes(array).device;
cuda.pointerAttributes(array).address;
cuda.pointerAttributes(array).range;
// cuda.Stream.legacyDefault(device?)
cuda.Stream.legacyDefault();
cuda.Stream.legacyDefault(1);
// cuda.Stream.perThreadDefault(device?)
cuda.Stream.perThreadDefault();
cuda.Stream.perThreadDefault(1);
// cuda.elementwise("text", "text", "text")(values)
cuda.elementwise("text", "text", "text")(array);
cuda.elementwise("text", "text", "text")([1]);
cuda.elementwise("text", "text", "text")({ stream: stream, size: 1 });
cuda.elementwise("text", "text", "text")({ stream: null, size: 1 });
// cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })(values)
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })(array) satisfies NDArray;
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })(array);
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })([1]);
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })({ stream: stream, axis: 1, keepdims: false, out: array });
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })({ stream: null, axis: [1], keepdims: true, out: array });
cuda.reduction("text", "text", { map: "text", reduce: "text", identity: 1, post: "text", reduceType: "text", name: "text", preamble: "text" })({ stream: stream, axis: null, keepdims: false, out: array });
// display(_).update(value)
display(_).update(_);
new dist.Box([[[1], [1]]]).bounds;
new dist.Box([[[1], [1]]]).ndim satisfies number;
new dist.Box([[[1], [1]]]).name satisfies string;
dist.task((given) => { given.rank satisfies number; return _; });
dist.task((given) => { given.ranks satisfies number; return _; });
dist.task((given) => { given.bounds; return _; });
dist.task((given) => { given.reads; return _; });
dist.task((given) => { given.writes; return _; });
dist.task((given) => { given.reduces; return _; });
dist.task((given) => { given.args; return _; });
np.memory().used satisfies number;
np.memory().peak satisfies number;
np.memory().cached satisfies number;
np.finfo(dtype).dtype;
np.finfo(dtype).bits satisfies number;
np.finfo(dtype).eps satisfies number;
np.finfo(dtype).epsneg satisfies number;
np.finfo(dtype).precision satisfies number;
np.finfo(dtype).resolution satisfies number;
np.finfo(dtype).nmant satisfies number;
np.finfo(dtype).nexp satisfies number;
np.finfo(dtype).minexp satisfies number;
np.finfo(dtype).maxexp satisfies number;
np.finfo("float64").max satisfies number;
np.finfo("float64").min satisfies number;
np.finfo("float64").tiny satisfies number;
np.finfo("float64").smallest_normal satisfies number;
np.finfo("float64").smallest_subnormal satisfies number;
np.iinfo(dtype).dtype;
np.iinfo(dtype).bits satisfies number;
// np.fft.fftfreq(n, d?)
np.fft.fftfreq(1) satisfies NDArray;
np.fft.fftfreq(1, 1);
np.fft.fftfreq(1, { d: 1 });
// np.fft.rfftfreq(n, d?)
np.fft.rfftfreq(1) satisfies NDArray;
np.fft.rfftfreq(1, 1);
np.fft.rfftfreq(1, { d: 1 });
// np.fft.fftshift(x, axes?)
np.fft.fftshift(array) satisfies NDArray;
np.fft.fftshift(array, 1);
np.fft.fftshift([1], [1]);
np.fft.fftshift(array, null);
np.fft.fftshift(array, { axes: 1 });
np.fft.fftshift(array, { axes: [1] });
np.fft.fftshift(array, { axes: null });
// np.fft.ifftshift(x, axes?)
np.fft.ifftshift(array) satisfies NDArray;
np.fft.ifftshift(array, 1);
np.fft.ifftshift([1], [1]);
np.fft.ifftshift(array, null);
np.fft.ifftshift(array, { axes: 1 });
np.fft.ifftshift(array, { axes: [1] });
np.fft.ifftshift(array, { axes: null });
// np.fft.fft(a, n?, axis?, norm?, options?)
np.fft.fft(array) satisfies NDArray;
np.fft.fft(array, 1, 1, null);
np.fft.fft([1], null, 1, "backward");
np.fft.fft(array, 1, 1, "ortho");
np.fft.fft([1], null, 1, "forward");
np.fft.fft(array, { n: 1, axis: 1, norm: null, out: array });
np.fft.fft(array, { n: null, axis: 1, norm: "backward", out: null });
np.fft.fft(array, { n: 1, axis: 1, norm: "ortho", out: array });
np.fft.fft(array, { n: null, axis: 1, norm: "forward", out: null });
// np.fft.ifft(a, n?, axis?, norm?, options?)
np.fft.ifft(array) satisfies NDArray;
// np.fft.rfft(a, n?, axis?, norm?, options?)
np.fft.rfft(array) satisfies NDArray;
// np.fft.irfft(a, n?, axis?, norm?, options?)
np.fft.irfft(array) satisfies NDArray;
// np.fft.fft2(a, s?, axes?, norm?, options?)
np.fft.fft2(array) satisfies NDArray;
np.fft.fft2(array, [1], [1], null);
np.fft.fft2([1], null, null, "backward");
np.fft.fft2(array, [1], [1], "ortho");
np.fft.fft2([1], null, null, "forward");
np.fft.fft2(array, { s: [1], axes: [1], norm: null, out: array, distribution: slab });
np.fft.fft2(array, { s: null, axes: null, norm: "backward", out: null, distribution: null });
np.fft.fft2(array, { s: [1], axes: [1], norm: "ortho", out: array, distribution: slab });
np.fft.fft2(array, { s: null, axes: null, norm: "forward", out: null, distribution: null });
// np.fft.ifft2(a, s?, axes?, norm?, options?)
np.fft.ifft2(array) satisfies NDArray;
// np.fft.rfft2(a, s?, axes?, norm?, options?)
np.fft.rfft2(array) satisfies NDArray;
// np.fft.irfft2(a, s?, axes?, norm?, options?)
np.fft.irfft2(array) satisfies NDArray;
// np.fft.fftn(a, s?, axes?, norm?, options?)
np.fft.fftn(array) satisfies NDArray;
// np.fft.ifftn(a, s?, axes?, norm?, options?)
np.fft.ifftn(array) satisfies NDArray;
// np.fft.rfftn(a, s?, axes?, norm?, options?)
np.fft.rfftn(array) satisfies NDArray;
// np.fft.irfftn(a, s?, axes?, norm?, options?)
np.fft.irfftn(array) satisfies NDArray;
// np.fft.hfft(a, n?, axis?, norm?, options?)
np.fft.hfft(array) satisfies NDArray;
// np.fft.ihfft(a, n?, axis?, norm?, options?)
np.fft.ihfft(array) satisfies NDArray;
np.read_csv(["text"]).columns;
np.read_csv(["text"]).values satisfies NDArray;
np.read_csv(["text"]).textColumns;
np.read_wav("text").sampleRate satisfies number;
np.read_wav("text").data satisfies NDArray;
// new np.linalg.LinAlgError(message)
new np.linalg.LinAlgError("text");
// np.linalg.matrix_transpose(x)
np.linalg.matrix_transpose(array) satisfies NDArray;
// np.linalg.det(a)
np.linalg.det(array) satisfies NDArray;
np.linalg.det(array);
np.linalg.det([1]);
// np.linalg.slogdet(a)
np.linalg.slogdet(array);
np.linalg.slogdet([1]);
// np.linalg.eig(a)
np.linalg.eig(array);
np.linalg.eig([1]);
// np.linalg.eigh(a, UPLO?)
np.linalg.eigh(array);
np.linalg.eigh(array, "L");
np.linalg.eigh([1], "U");
np.linalg.eigh(array, { UPLO: "L" });
np.linalg.eigh(array, { UPLO: "U" });
// np.linalg.eigvals(a)
np.linalg.eigvals(array) satisfies NDArray;
np.linalg.eigvals(array);
np.linalg.eigvals([1]);
// np.linalg.eigvalsh(a, UPLO?)
np.linalg.eigvalsh(array) satisfies NDArray;
np.linalg.eigvalsh(array, "L");
np.linalg.eigvalsh([1], "U");
np.linalg.eigvalsh(array, { UPLO: "L" });
np.linalg.eigvalsh(array, { UPLO: "U" });
// np.linalg.expm(A)
np.linalg.expm(array) satisfies NDArray;
np.linalg.expm(array);
np.linalg.expm([1]);
// np.linalg.cond(x, p?)
np.linalg.cond(array) satisfies NDArray;
np.linalg.cond(array, 1);
np.linalg.cond([1], null);
np.linalg.cond(array, "fro");
np.linalg.cond([1], "nuc");
np.linalg.cond(array, { p: 1 });
np.linalg.cond(array, { p: null });
np.linalg.cond(array, { p: "fro" });
np.linalg.cond(array, { p: "nuc" });
// np.linalg.matrix_norm(x, options?)
np.linalg.matrix_norm(array) satisfies NDArray;
np.linalg.matrix_norm(array);
np.linalg.matrix_norm([1]);
np.linalg.matrix_norm(array, { keepdims: false, ord: 1 });
np.linalg.matrix_norm(array, { keepdims: true, ord: "fro" });
np.linalg.matrix_norm(array, { keepdims: false, ord: "nuc" });
// np.linalg.norm(x, ord?, axis?, keepdims?, options?)
np.linalg.norm(array) satisfies NDArray;
np.linalg.norm(array, 1, 1, false);
np.linalg.norm([1], null, [1], true);
np.linalg.norm(array, "fro", null, false);
np.linalg.norm([1], "nuc", 1, true);
np.linalg.norm(array, { ord: 1, axis: 1, keepdims: false });
np.linalg.norm(array, { ord: null, axis: [1], keepdims: true });
np.linalg.norm(array, { ord: "fro", axis: null, keepdims: false });
np.linalg.norm(array, { ord: "nuc", axis: 1, keepdims: true });
// np.linalg.vector_norm(x, options?)
np.linalg.vector_norm(array) satisfies NDArray;
np.linalg.vector_norm(array);
np.linalg.vector_norm([1]);
np.linalg.vector_norm(array, { axis: 1, keepdims: false, ord: 1 });
np.linalg.vector_norm(array, { axis: [1], keepdims: true, ord: 1 });
np.linalg.vector_norm(array, { axis: null, keepdims: false, ord: 1 });
// new np.linalg.Matmul(a, b, options?)
new np.linalg.Matmul(array, array);
new np.linalg.Matmul([1], [1]);
new np.linalg.Matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cpu", stream: stream, logger: () => _, c: array, alpha: 1, beta: 1 });
new np.linalg.Matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cuda", stream: null, logger: { info: () => _ }, c: [1], alpha: complex, beta: complex });
new np.linalg.Matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "sim", stream: stream, logger: () => _, c: array, alpha: 1, beta: 1 });
// np.linalg.matmul(x1, x2, out?)
np.linalg.matmul(array, array) satisfies NDArray;
np.linalg.matmul(array, array, array);
np.linalg.matmul([1], [1], array);
np.linalg.matmul(array, array, { out: array });
np.linalg.matmul(array, array, { out: null });
// np.linalg.matmul(x1, x2, options)
np.linalg.matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cpu", stream: stream, logger: () => _, c: array, alpha: 1, beta: 1, out: array }) satisfies NDArray;
np.linalg.matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cpu", stream: stream, logger: () => _, c: array, alpha: 1, beta: 1, out: array });
np.linalg.matmul([1], [1], { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cuda", stream: null, logger: { info: () => _ }, c: [1], alpha: complex, beta: complex, out: null });
np.linalg.matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "sim", stream: stream, logger: () => _, c: array, alpha: 1, beta: 1, out: array });
np.linalg.matmul(array, array, { qualifiers: [{ kind: "diagonal", uplo: "lower", unit: false, transpose: false, conjugate: false }], execution: "cuda", stream: null, logger: { info: () => _ }, c: [1], alpha: complex, beta: complex, out: null });
// np.linalg.matrix_power(a, n)
np.linalg.matrix_power(array, 1) satisfies NDArray;
np.linalg.matrix_power(array, 1);
np.linalg.matrix_power([1], 1);
// np.linalg.multi_dot(arrays, options?)
np.linalg.multi_dot([array]) satisfies NDArray;
np.linalg.multi_dot([array]);
np.linalg.multi_dot([array], { out: array });
np.linalg.multi_dot([array], { out: null });
// np.linalg.qr(a, mode?)
np.linalg.qr(array);
np.linalg.qr(array, "reduced");
np.linalg.qr([1], "complete");
np.linalg.qr(array, { mode: "reduced" });
np.linalg.qr(array, { mode: "complete" });
// np.linalg.qr(a, mode)
np.linalg.qr(array, { mode: "r" }) satisfies NDArray;
np.linalg.qr(array, { mode: "r" });
np.linalg.qr([1], "r");
np.linalg.qr(array, { mode: "raw" });
np.linalg.qr([1], "raw");
// np.linalg.lstsq(a, b, rcond?)
np.linalg.lstsq(array, array);
np.linalg.lstsq(array, array, 1);
np.linalg.lstsq([1], [1], null);
np.linalg.lstsq(array, array, { rcond: 1 });
np.linalg.lstsq(array, array, { rcond: null });
// np.linalg.matrix_rank(A, tol?, hermitian?, options?)
np.linalg.matrix_rank(array) satisfies NDArray;
np.linalg.matrix_rank(array, array, false);
np.linalg.matrix_rank([1], [1], true);
np.linalg.matrix_rank(array, { hermitian: false, tol: array, rtol: array });
np.linalg.matrix_rank(array, { hermitian: true, tol: [1], rtol: [1] });
// np.linalg.pinv(a, rcond?, hermitian?, options?)
np.linalg.pinv(array) satisfies NDArray;
np.linalg.pinv(array, array, false);
np.linalg.pinv([1], [1], true);
np.linalg.pinv(array, { hermitian: false, rcond: array, rtol: array });
np.linalg.pinv(array, { hermitian: true, rcond: [1], rtol: [1] });
// np.linalg.svd(a, full_matrices?, compute_uv?, options?)
np.linalg.svd(array);
np.linalg.svd(array, false, true);
np.linalg.svd([1], true, true);
np.linalg.svd(array, { hermitian: false, full_matrices: false, compute_uv: true });
np.linalg.svd(array, { hermitian: true, full_matrices: true, compute_uv: true });
np.linalg.svd(array, false, false);
np.linalg.svd([1], true, false);
np.linalg.svd(array, { hermitian: false, full_matrices: false, compute_uv: false });
np.linalg.svd(array, { hermitian: true, full_matrices: true, compute_uv: false });
// np.linalg.svdvals(x)
np.linalg.svdvals(array) satisfies NDArray;
np.linalg.svdvals(array);
np.linalg.svdvals([1]);
// np.linalg.inv(a)
np.linalg.inv(array) satisfies NDArray;
np.linalg.inv(array);
np.linalg.inv([1]);
// np.linalg.solve(a, b)
np.linalg.solve(array, array) satisfies NDArray;
np.linalg.solve(array, array);
np.linalg.solve([1], [1]);
// np.linalg.tensorinv(a, ind?)
np.linalg.tensorinv(array) satisfies NDArray;
np.linalg.tensorinv(array, 1);
np.linalg.tensorinv([1], 1);
np.linalg.tensorinv(array, { ind: 1 });
// np.linalg.tensorsolve(a, b, axes?)
np.linalg.tensorsolve(array, array) satisfies NDArray;
np.linalg.tensorsolve(array, array, 1);
np.linalg.tensorsolve([1], [1], [1]);
np.linalg.tensorsolve(array, array, null);
np.linalg.tensorsolve(array, array, { axes: 1 });
np.linalg.tensorsolve(array, array, { axes: [1] });
np.linalg.tensorsolve(array, array, { axes: null });
// np.linalg.cross(x1, x2, options?)
np.linalg.cross(array, array) satisfies NDArray;
np.linalg.cross(array, array);
np.linalg.cross([1], [1]);
np.linalg.cross(array, array, { axis: 1 });
// np.linalg.diagonal(x, options?)
np.linalg.diagonal(array) satisfies NDArray;
np.linalg.diagonal(array);
np.linalg.diagonal([1]);
np.linalg.diagonal(array, { offset: 1 });
// np.linalg.outer(x1, x2)
np.linalg.outer(array, array) satisfies NDArray;
np.linalg.outer(array, array);
np.linalg.outer([1], [1]);
// np.linalg.trace(x, options?)
np.linalg.trace(array) satisfies NDArray;
np.linalg.trace(array);
np.linalg.trace([1]);
np.linalg.trace(array, { offset: 1, dtype: "float64" });
// np.linalg.cho_factor(a, lower?, options?)
np.linalg.cho_factor(array);
np.linalg.cho_factor(array, false);
np.linalg.cho_factor([1], true);
np.linalg.cho_factor(array, { check_finite: false, lower: false, overwrite_a: false });
np.linalg.cho_factor(array, { check_finite: true, lower: true, overwrite_a: true });
// np.linalg.cho_solve(c_and_lower, b, options?)
np.linalg.cho_solve([array, false], array) satisfies NDArray;
np.linalg.cho_solve([array, false], array);
np.linalg.cho_solve([array, false], [1]);
np.linalg.cho_solve([array, false], array, { check_finite: false, overwrite_b: false });
np.linalg.cho_solve([array, false], array, { check_finite: true, overwrite_b: true });
// np.linalg.cholesky(a, options?)
np.linalg.cholesky(array) satisfies NDArray;
np.linalg.cholesky(array);
np.linalg.cholesky([1]);
np.linalg.cholesky(array, { upper: false });
np.linalg.cholesky(array, { upper: true });
// np.linalg.solve_triangular(a, b, trans?, lower?, unit_diagonal?, options?)
np.linalg.solve_triangular(array, array) satisfies NDArray;
np.linalg.solve_triangular(array, array, 0, false, false);
np.linalg.solve_triangular([1], [1], 1, true, true);
np.linalg.solve_triangular(array, array, 2, false, false);
np.linalg.solve_triangular([1], [1], "C", true, true);
np.linalg.solve_triangular(array, array, "T", false, false);
np.linalg.solve_triangular([1], [1], "N", true, true);
np.linalg.solve_triangular(array, array, { trans: 0, lower: false, unit_diagonal: false, overwrite_b: false, check_finite: false });
np.linalg.solve_triangular(array, array, { trans: 1, lower: true, unit_diagonal: true, overwrite_b: true, check_finite: true });
np.linalg.solve_triangular(array, array, { trans: 2, lower: false, unit_diagonal: false, overwrite_b: false, check_finite: false });
np.linalg.solve_triangular(array, array, { trans: "C", lower: true, unit_diagonal: true, overwrite_b: true, check_finite: true });
np.linalg.solve_triangular(array, array, { trans: "T", lower: false, unit_diagonal: false, overwrite_b: false, check_finite: false });
np.linalg.solve_triangular(array, array, { trans: "N", lower: true, unit_diagonal: true, overwrite_b: true, check_finite: true });
// np.linalg.tensordot(a, b, axes?, out?, options?)
np.linalg.tensordot(array, array) satisfies NDArray;
// np.linalg.vecdot(x1, x2, out?)
np.linalg.vecdot(array, array) satisfies NDArray;
// np.ndimage.convolve(input, weights, options?)
np.ndimage.convolve(array, array) satisfies NDArray;
np.ndimage.convolve(array, array);
np.ndimage.convolve([1], [1]);
np.ndimage.convolve(array, array, { output: "float64", mode: "wrap", cval: 1, origin: 1, axes: 1 });
np.ndimage.convolve(array, array, { output: "float64", mode: "constant", cval: 1n, origin: [1], axes: [1] });
np.ndimage.convolve(array, array, { output: "float64", mode: "reflect", cval: false, origin: 1, axes: null });
np.ndimage.convolve(array, array, { output: "float64", mode: "nearest", cval: 1, origin: [1], axes: 1 });
np.ndimage.convolve(array, array, { output: "float64", mode: "mirror", cval: 1n, origin: 1, axes: [1] });
np.ndimage.convolve(array, array, { output: "float64", mode: "grid-mirror", cval: false, origin: [1], axes: null });
np.ndimage.convolve(array, array, { output: "float64", mode: "grid-wrap", cval: 1, origin: 1, axes: 1 });
np.ndimage.convolve(array, array, { output: "float64", mode: "grid-constant", cval: 1n, origin: [1], axes: [1] });
// np.ndimage.fourier_gaussian(input, width, n?, axis?, output?, options?)
np.ndimage.fourier_gaussian(array, array) satisfies NDArray;
np.ndimage.fourier_gaussian(array, array, 1, 1, array);
np.ndimage.fourier_gaussian([1], [1], 1, 1, null);
np.ndimage.fourier_gaussian(array, array, { n: 1, axis: 1, output: array });
np.ndimage.fourier_gaussian(array, array, { n: 1, axis: 1, output: null });
// np.ndimage.fourier_uniform(input, width, n?, axis?, output?, options?)
np.ndimage.fourier_uniform(array, array) satisfies NDArray;
// np.random.rand(options, options)
np.random.rand(1, { distribution: slab }) satisfies NDArray;
// np.random.randn(options, options)
np.random.randn(1, { distribution: slab }) satisfies NDArray;
// np.random.default_rng(seed?)
np.random.default_rng();
np.random.default_rng(array);
np.random.default_rng(1);
np.random.default_rng(1n);
np.random.default_rng({ seed: array });
np.random.default_rng({ seed: 1 });
np.random.default_rng({ seed: 1n });
// new np.random.Generator(seed?)
new np.random.Generator();
new np.random.Generator(array);
new np.random.Generator(1);
new np.random.Generator(1n);
// np.random.randint(low, high?, size?, dtype?, options?)
np.random.randint(array) satisfies NDArray;
// np.random.seed(seed?)
np.random.seed();
np.random.seed(array);
np.random.seed(1);
np.random.seed(1n);
np.random.seed({ seed: array });
np.random.seed({ seed: 1 });
np.random.seed({ seed: 1n });
// np.random.random_sample(size?, dtype?, options?)
np.random.random_sample() satisfies NDArray;
np.random.random_sample(1, "float64");
// np.random.bytes(length)
np.random.bytes(1);
// np.random.choice(a, size?, replace?, p?, options?)
np.random.choice(array) satisfies NDArray;
// np.random.permutation(x, axis?)
np.random.permutation(array) satisfies NDArray;
// np.random.shuffle(x, axis?)
np.random.shuffle(array);
// np.random.dirichlet(alpha, size?)
np.random.dirichlet(array) satisfies NDArray;
// np.random.multinomial(n, pvals, size?)
np.random.multinomial(array, array) satisfies NDArray;
// np.random.multivariate_normal(mean, cov, size?, options?)
np.random.multivariate_normal(array, array) satisfies NDArray;
// np.random.uniform(low?, high?, size?, options?)
np.random.uniform() satisfies NDArray;
np.random.uniform(array, array, 1);
// np.random.normal(loc?, scale?, size?, options?)
np.random.normal() satisfies NDArray;
np.random.normal(array, array, 1);
// np.random.laplace(loc?, scale?, size?, options?)
np.random.laplace() satisfies NDArray;
np.random.laplace(array, array, 1);
// np.random.logistic(loc?, scale?, size?, options?)
np.random.logistic() satisfies NDArray;
np.random.logistic(array, array, 1);
// np.random.gumbel(loc?, scale?, size?, options?)
np.random.gumbel() satisfies NDArray;
np.random.gumbel(array, array, 1);
// np.random.lognormal(mean?, sigma?, size?, options?)
np.random.lognormal() satisfies NDArray;
np.random.lognormal(array, array, 1);
// np.random.exponential(scale?, size?, options?)
np.random.exponential() satisfies NDArray;
np.random.exponential(array, 1);
// np.random.rayleigh(scale?, size?, options?)
np.random.rayleigh() satisfies NDArray;
np.random.rayleigh(array, 1);
// np.random.standard_cauchy(size?, options?)
np.random.standard_cauchy() satisfies NDArray;
np.random.standard_cauchy(1);
// np.random.pareto(a?, size?, options?)
np.random.pareto(array, 1);
// np.random.power(a?, size?, options?)
np.random.power(array, 1);
// np.random.weibull(a?, size?, options?)
np.random.weibull(array, 1);
// np.random.gamma(shape?, scale?, size?, options?)
np.random.gamma(array, array, 1);
// np.random.beta(a?, b?, size?, options?)
np.random.beta(array, array, 1);
// np.random.chisquare(df?, size?, options?)
np.random.chisquare(array, 1);
// np.random.standard_t(df?, size?, options?)
np.random.standard_t(array, 1);
// np.random.f(dfnum?, dfden?, size?, options?)
np.random.f(array, array, 1);
// np.random.noncentral_chisquare(df?, nonc?, size?, options?)
np.random.noncentral_chisquare(array, array, 1);
// np.random.noncentral_f(dfnum?, dfden?, nonc?, size?, options?)
np.random.noncentral_f(array, array, array, 1);
// np.random.triangular(left?, mode?, right?, size?, options?)
np.random.triangular(array, array, array, 1);
// np.random.wald(mean?, scale?, size?, options?)
np.random.wald(array, array, 1);
// np.random.vonmises(mu?, kappa?, size?, options?)
np.random.vonmises(array, array, 1);
// np.random.poisson(lam?, size?, options?)
np.random.poisson() satisfies NDArray;
np.random.poisson(array, 1);
// np.random.binomial(n?, p?, size?, options?)
np.random.binomial(array, array, 1);
// np.random.negative_binomial(n?, p?, size?, options?)
np.random.negative_binomial(array, array, 1);
// np.random.geometric(p?, size?, options?)
np.random.geometric(array, 1);
// np.random.hypergeometric(ngood?, nbad?, nsample?, size?, options?)
np.random.hypergeometric(array, array, array, 1);
// np.random.logseries(p?, size?, options?)
np.random.logseries(array, 1);
// np.random.zipf(a?, size?, options?)
np.random.zipf(array, 1);
// np.random.random(size?, dtype?, options?)
np.random.random() satisfies NDArray;
np.random.random(1, "float64");
// np.random.standard_normal(size?, dtype?, options?)
np.random.standard_normal() satisfies NDArray;
np.random.standard_normal(1, "float64");
// np.random.standard_exponential(size?, dtype?, options?)
np.random.standard_exponential() satisfies NDArray;
np.random.standard_exponential(1, "float64");
// np.random.standard_gamma(shape?, size?, dtype?, options?)
np.random.standard_gamma(array, 1, "float64");
// np.special.logsumexp(a, axis?, b?, keepdims?, options?)
np.special.logsumexp(array) satisfies NDArray;
np.special.logsumexp(array, 1, array, false);
np.special.logsumexp([1], [1], [1], true);
np.special.logsumexp(array, null, array, false);
np.special.logsumexp(array, { axis: 1, b: array, keepdims: false, return_sign: false });
np.special.logsumexp(array, { axis: [1], b: [1], keepdims: true, return_sign: false });
np.special.logsumexp(array, { axis: null, b: array, keepdims: false, return_sign: false });
np.special.logsumexp(array);
np.special.logsumexp(array, { axis: 1, b: array, keepdims: false, return_sign: true });
np.special.logsumexp(array, { axis: [1], b: [1], keepdims: true, return_sign: true });
np.special.logsumexp(array, { axis: null, b: array, keepdims: false, return_sign: true });
// np.special.softmax(x, axis?)
np.special.softmax(array) satisfies NDArray;
np.special.softmax(array, 1);
np.special.softmax([1], [1]);
np.special.softmax(array, null);
np.special.softmax(array, { axis: 1 });
np.special.softmax(array, { axis: [1] });
np.special.softmax(array, { axis: null });
// np.special.erf(x, options?)
np.special.erf(array);
// np.special.erf(x, out)
np.special.erf(array, array);
// np.special.erfc(x, options?)
np.special.erfc(array);
// np.special.erfc(x, out)
np.special.erfc(array, array);
// np.special.erfcx(x, options?)
np.special.erfcx(array);
// np.special.erfcx(x, out)
np.special.erfcx(array, array);
// np.special.erfinv(x, options?)
np.special.erfinv(array);
// np.special.erfinv(x, out)
np.special.erfinv(array, array);
// np.special.erfcinv(x, options?)
np.special.erfcinv(array);
// np.special.erfcinv(x, out)
np.special.erfcinv(array, array);
// np.special.ndtr(x, options?)
np.special.ndtr(array);
// np.special.ndtr(x, out)
np.special.ndtr(array, array);
// np.special.ndtri(x, options?)
np.special.ndtri(array);
// np.special.ndtri(x, out)
np.special.ndtri(array, array);
// np.special.expit(x, options?)
np.special.expit(array);
// np.special.expit(x, out)
np.special.expit(array, array);
// np.special.logit(x, options?)
np.special.logit(array);
// np.special.logit(x, out)
np.special.logit(array, array);
// np.special.gamma(x, options?)
np.special.gamma(array);
// np.special.gamma(x, out)
np.special.gamma(array, array);
// np.special.gammaln(x, options?)
np.special.gammaln(array);
// np.special.gammaln(x, out)
np.special.gammaln(array, array);
// np.special.i0(x, options?)
np.special.i0(array);
// np.special.i0(x, out)
np.special.i0(array, array);
// np.special.i1(x, options?)
np.special.i1(array);
// np.special.i1(x, out)
np.special.i1(array, array);
// np.special.j0(x, options?)
np.special.j0(array);
// np.special.j0(x, out)
np.special.j0(array, array);
// np.special.j1(x, options?)
np.special.j1(array);
// np.special.j1(x, out)
np.special.j1(array, array);
// np.special.y0(x, options?)
np.special.y0(array);
// np.special.y0(x, out)
np.special.y0(array, array);
// np.special.y1(x, options?)
np.special.y1(array);
// np.special.y1(x, out)
np.special.y1(array, array);
// np.testing.assert_allclose(actual, desired, rtol?, atol?, equal_nan?, options?)
np.testing.assert_allclose(array, array);
// np.testing.assert_array_equal(actual, desired, err_msg?, verbose?, options?)
np.testing.assert_array_equal(array, array);
// np.add.reduce(array, axis?, dtype?, out?, options?)
np.add.reduce(array) satisfies NDArray;
// np.add.accumulate(array, axis?, dtype?, out?, options?)
np.add.accumulate(array) satisfies NDArray;
// np.add.outer(A, B, options?)
np.add.outer(array, array) satisfies NDArray;
// np.add.at(a, indices, b)
np.add.at(array, array, array);
// np.negative.at(a, indices)
np.negative.at(array, array);
plot.hist(array).edges satisfies NDArray;
plot.spectrogram(array).frequencies satisfies NDArray;
plot.spectrogram(array).times satisfies NDArray;
plot.spectrogram(array).values satisfies NDArray;
plot.spectrum(array).frequencies satisfies NDArray;
plot.spectrum(array).rowFrequencies;
plot.spectrum(array).values satisfies NDArray;
plot.spectrum(array).phase;
plot.spectrum(array).peaks;
profile(() => _).limits!.device;
profile(() => _).limits!.bytesPerSecond satisfies number;
profile(() => _).limits!.operationsPerSecond satisfies number;
// profile(() => _).toChromeTrace()
profile(() => _).toChromeTrace();
// profile(() => _).save(path)
profile(() => _).save("text");
// timeit(() => _).toString()
timeit(() => _).toString() satisfies string;
timeit(() => _).toString();
// generator.choice(array).toString()
generator.choice(array).toString() satisfies string;
generator.choice(array).toString();
cuda.pointerAttributes(array).range!.start satisfies number;
cuda.pointerAttributes(array).range!.size satisfies number;
// new dist.Box([[[1], [1]]]).shape(rank)
new dist.Box([[[1], [1]]]).shape(1);
// new dist.Box([[[1], [1]]]).to(target)
new dist.Box([[[1], [1]]]).to(_);
// new dist.Box([[[1], [1]]]).toString()
new dist.Box([[[1], [1]]]).toString() satisfies string;
new dist.Box([[[1], [1]]]).toString();
(await dist.init({ ranks: 1, hosts: ["text"], device: "cpu", threads: 1, gatherLimit: 1, launcherArgs: ["text"] })).ranks satisfies number;
(await dist.init({ ranks: 1, hosts: ["text"], device: "cpu", threads: 1, gatherLimit: 1, launcherArgs: ["text"] })).device;
(await dist.init({ ranks: 1, hosts: ["text"], device: "cpu", threads: 1, gatherLimit: 1, launcherArgs: ["text"] })).hosts;
(await dist.init({ ranks: 1, hosts: ["text"], device: "cpu", threads: 1, gatherLimit: 1, launcherArgs: ["text"] })).pids;
dist.task((given) => { given.bounds.lower; return _; });
dist.task((given) => { given.bounds.upper; return _; });
// given.boundsOf(piece)
dist.task((given) => { given.boundsOf(array); return _; });
// np.read_csv(["text"]).column(name)
np.read_csv(["text"]).column("text") satisfies NDArray;
// np.lib.stride_tricks.sliding_window_view(x, window_shape, axis?, options?)
np.lib.stride_tricks.sliding_window_view(array, 1) satisfies NDArray;
np.lib.stride_tricks.sliding_window_view(array, 1, 1);
np.lib.stride_tricks.sliding_window_view([1], [1], [1]);
np.lib.stride_tricks.sliding_window_view(array, 1, null);
np.lib.stride_tricks.sliding_window_view(array, 1, { axis: 1, writeable: false });
np.lib.stride_tricks.sliding_window_view(array, 1, { axis: [1], writeable: true });
np.lib.stride_tricks.sliding_window_view(array, 1, { axis: null, writeable: false });
profile(() => _).events[0].kind;
profile(() => _).events[0].name satisfies string;
profile(() => _).events[0].device;
profile(() => _).events[0].rank;
profile(() => _).events[0].stream satisfies number;
profile(() => _).events[0].start satisfies number;
profile(() => _).events[0].milliseconds;
profile(() => _).events[0].elements satisfies number;
profile(() => _).events[0].bytes satisfies number;
profile(() => _).events[0].operations satisfies number;
profile(() => _).events[0].origin;
profile(() => _).events[0].fused;
profile(() => _).events[0].counters;
profile(() => _).events[0].memory satisfies number;
profile(() => _).lines[0].source satisfies string;
profile(() => _).lines[0].milliseconds;
profile(() => _).lines[0].kernels satisfies number;
profile(() => _).lines[0].bytes satisfies number;
profile(() => _).lines[0].operations satisfies number;
profile(() => _).lines[0].file satisfies string;
profile(() => _).lines[0].line satisfies number;
profile(() => _).kernels[0].name satisfies string;
profile(() => _).kernels[0].device;
profile(() => _).kernels[0].fused;
profile(() => _).kernels[0].origins;
profile(() => _).kernels[0].launches satisfies number;
profile(() => _).kernels[0].milliseconds;
profile(() => _).kernels[0].elements satisfies number;
profile(() => _).kernels[0].bytes satisfies number;
profile(() => _).kernels[0].operations satisfies number;
profile(() => _).kernels[0].counters;
profile(() => _).memory[0].milliseconds satisfies number;
profile(() => _).memory[0].bytes satisfies number;
plot.spectrum(array).peaks[0].bin satisfies number;
plot.spectrum(array).peaks[0].frequency satisfies number;
plot.spectrum(array).peaks[0].value satisfies number;
profile(() => _).events[0].fused[0].operation satisfies string;
profile(() => _).events[0].fused[0].origin;
