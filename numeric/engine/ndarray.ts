import type { DType, DTypeName } from "../base/dtype.js";
import { ValueError } from "../base/errors.js";
import { type Layout, sameLayout } from "../base/layout.js";
import { formatShape, sizeOf } from "../base/shape.js";
import type { DeviceName } from "./backend.js";
import { contentsOf } from "./contents.js";
import { currentBackend } from "./device.js";
import type { Storage } from "./graph.js";
import { apart } from "./plans/source.js";
import { epoch } from "./settings.js";

const isSameLayout = apart(sameLayout);

const NOT_CLONED = Symbol("an array, which has .copy() and .tolist() for this,");

// Its methods are declared in numeric/np/methods, beside the functions that they call.
/** An n-dimensional array. Make one with `np.array`, `np.zeros` and the like. */
export class NDArray<out D extends DTypeName = DTypeName> {
  /** @internal Node's refusal to clone an array quotes this. */
  readonly cloning: symbol = NOT_CLONED;
  /** @internal All that a deep comparison sees, which is why the other fields are private. */
  readonly contents: object = contentsOf(this);
  readonly #dtype: DType<D>;
  readonly #base: NDArray | null;
  readonly #layout: Layout;
  #writeable: boolean;
  #storage: Storage | null;

  /** @internal */
  constructor(
    storage: Storage,
    dtype: DType<D>,
    layout: Layout,
    base: NDArray | null,
    writeable: boolean,
  ) {
    this.#storage = storage;
    this.#dtype = dtype;
    this.#layout = layout;
    this.#base = base;
    this.#writeable = writeable;
  }

  /** @internal An array's form in plans/forms.ts, and 0 for any other value. */
  static formOf(value: unknown): number {
    return typeof value === "object" && value !== null && #dtype in value
      ? 16 * (value.#layout.shape.length + 2) + value.#dtype.code
      : 0;
  }

  /** @internal Its layout, if it is an array with this dtype and that layout equals the one given. */
  static laidOutAs(value: unknown, dtype: DType, layout: Layout | null): Layout | null {
    if (
      typeof value !== "object" ||
      value === null ||
      !(#dtype in value) ||
      value.#dtype !== dtype
    ) {
      return null;
    }
    const own = value.#layout;
    return own === layout || (layout !== null && isSameLayout(own, layout)) ? own : null;
  }

  /** @internal `value.shape`, which for an array is not a copy. */
  static extentsOf(value: { readonly shape: unknown }): unknown {
    return typeof value === "object" && value !== null && #layout in value
      ? value.#layout.shape
      : value.shape;
  }

  /** @internal Null once the array is freed. */
  static storageOf(array: NDArray): Storage | null {
    const storage = array.#storage;
    return storage === null || storage.disposed || storage.scope?.closed === true ? null : storage;
  }

  /** The type of the elements. */
  get dtype(): DType<D> {
    return this.#dtype;
  }

  /** The array whose memory this one views, or null if the memory is its own. */
  get base(): NDArray | null {
    return this.#base;
  }

  /** @internal */
  get layout(): Layout {
    return this.#layout;
  }

  /** @internal */
  get writeable(): boolean {
    return this.#writeable;
  }

  /** @internal */
  set writeable(writeable: boolean) {
    epoch.moves++;
    this.#writeable = writeable;
  }

  /** @internal */
  get isFreed(): boolean {
    return NDArray.storageOf(this) === null;
  }

  /** @internal */
  get storage(): Storage {
    const storage = NDArray.storageOf(this);
    if (storage === null) {
      throw new ValueError(
        `this ${this.dtype} array of shape ${formatShape(this.layout.shape)} was freed by ` +
          "dispose(), `using` or the end of np.scope()",
      );
    }
    return storage;
  }

  /** @internal Gives up the storage, and returns it unless that was done before. */
  detach(): Storage | null {
    const storage = this.#storage;
    epoch.moves++;
    this.#storage = null;
    return storage;
  }

  /** @internal Another window onto the same memory. */
  viewAs(layout: Layout, dtype: DType = this.dtype, writeable = this.writeable): NDArray {
    return new NDArray(this.storage, dtype, layout, this.base ?? this, writeable);
  }

  /** The length of each axis. */
  get shape(): number[] {
    return this.layout.shape.slice();
  }

  /** The step in bytes along each axis. */
  get strides(): number[] {
    return this.layout.strides.slice();
  }

  /** The number of axes. */
  get ndim(): number {
    return this.layout.shape.length;
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.layout.shape);
  }

  /** The length of the first axis, which Python spells `len(a)`. */
  get length(): number {
    const { shape } = this.#layout;
    if (shape.length === 0) {
      throw new TypeError("a 0-d array has no length");
    }
    return shape[0];
  }

  /** The size of one element in bytes. */
  get itemsize(): number {
    return this.dtype.itemsize;
  }

  /** The size of all the elements in bytes. */
  get nbytes(): number {
    return this.size * this.dtype.itemsize;
  }

  /** Where the elements are kept. */
  get device(): DeviceName {
    return (this.storage.cluster ?? this.storage.allocation?.backend ?? currentBackend()).name;
  }
}
