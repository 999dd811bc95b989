/** Keeps the values that were used last, and disposes of the others. */
export class Recent<Value> {
  readonly #values = new Map<string, Value>();
  readonly #most: number;
  readonly #dispose: (value: Value) => void;

  constructor(most: number, dispose: (value: Value) => void) {
    this.#most = most;
    this.#dispose = dispose;
  }

  get size(): number {
    return this.#values.size;
  }

  values(): Iterable<Value> {
    return this.#values.values();
  }

  get(key: string, make: () => Value): Value {
    const value = this.#values.get(key) ?? make();
    this.#values.delete(key);
    this.#values.set(key, value);
    this.keep(this.#most);
    return value;
  }

  keep(count: number): void {
    for (const [key, value] of this.#values) {
      if (this.#values.size <= count) {
        return;
      }
      this.#values.delete(key);
      this.#dispose(value);
    }
  }
}
