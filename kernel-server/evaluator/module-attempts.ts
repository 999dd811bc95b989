/**
 * Lets a module be imported again after an import that failed or was interrupted. Node remembers
 * each URL's fate for good, even one that never came, so the next attempt needs a new URL.
 */
export class Attempts {
  /** What each module that is still in doubt has imported. */
  readonly #imported = new Map<string, Set<string>>();
  readonly #succeeded = new Set<string>();
  readonly #spoiled = new Set<string>();

  /** The URL under which `parent` is to import the file at `url`. */
  urlFor(url: string, parent: string): string {
    let chosen = url;
    for (let attempt = 2; this.#spoiled.has(chosen); attempt++) {
      const next = new URL(url);
      next.searchParams.set("attempt", String(attempt));
      chosen = next.href;
    }
    if (!this.#succeeded.has(chosen)) {
      this.#imported.set(parent, (this.#imported.get(parent) ?? new Set<string>()).add(chosen));
    }
    return chosen;
  }

  /** Settles the fate of the modules that `entry` brought in. Those that had succeeded before stay. */
  end(entry: string, hasSucceeded: boolean): void {
    const reached = new Set([entry]);
    for (const url of reached) {
      for (const imported of this.#imported.get(url) ?? []) {
        if (!this.#succeeded.has(imported)) {
          reached.add(imported);
        }
      }
      this.#imported.delete(url);
    }
    reached.delete(entry);
    for (const url of reached) {
      (hasSucceeded ? this.#succeeded : this.#spoiled).add(url);
    }
  }
}
