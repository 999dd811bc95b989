/**
 * What `assert.deepStrictEqual`, lodash's `isEqual` and their like find inside an array. They compare
 * an object's own properties, so the elements must seem to be among those, without being read until then.
 * A proxy does that for a fraction of what an own getter costs to define.
 */

interface Readable {
  readonly dtype: { readonly name: string };
  readonly shape: number[];
}

const FIELDS: Readonly<Record<string | symbol, (array: Readable) => unknown>> = {
  dtype: (array) => array.dtype.name,
  shape: (array) => array.shape,
  elements: (array) => Reflect.get(array, "toJSON").call(array),
};

class Subject {
  readonly #array: Readable;

  constructor(array: Readable) {
    this.#array = array;
  }

  read(key: string | symbol): unknown {
    return Object.hasOwn(FIELDS, key) ? FIELDS[key](this.#array) : Reflect.get({}, key);
  }

  /** Node's report of a failed assertion looks past the proxy, and prints this. */
  get [Symbol.toStringTag](): string {
    return Reflect.get(this.#array, Symbol.for("nodejs.util.inspect.custom")).call(this.#array);
  }
}

const HANDLER: ProxyHandler<Subject> = {
  ownKeys: () => Object.keys(FIELDS),
  has: (_, key) => key in FIELDS,
  get: (subject, key) => subject.read(key),
  getPrototypeOf: () => Object.prototype,
  getOwnPropertyDescriptor: (subject, key) =>
    Object.hasOwn(FIELDS, key)
      ? { get: () => subject.read(key), enumerable: true, configurable: true }
      : undefined,
};

export function contentsOf(array: Readable): object {
  return new Proxy(new Subject(array), HANDLER);
}
