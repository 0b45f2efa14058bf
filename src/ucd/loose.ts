/** A name without what loose matching ignores: case, white space, underscores and hyphens (UAX44-LM3). */
export function looseKey(name: string): string {
  return name.replace(/[\s_-]+/g, "").toLowerCase();
}

/** Finds items by any of their names, matched loosely. */
export class LooseIndex<Item> {
  readonly items: readonly Item[];
  readonly #exact = new Map<string, Item>();
  readonly #namesOf: (item: Item) => readonly string[];
  #loose: Map<string, Item> | undefined;

  constructor(items: readonly Item[], namesOf: (item: Item) => readonly string[]) {
    this.items = items;
    this.#namesOf = namesOf;
    for (const item of items) for (const name of namesOf(item)) if (!this.#exact.has(name)) this.#exact.set(name, item);
  }

  find(name: string): Item | undefined {
    const exact = this.#exact.get(name);
    if (exact !== undefined) return exact;
    this.#loose ??= new Map(
      this.items.toReversed().flatMap((item) => this.#namesOf(item).map((alias) => [looseKey(alias), item])),
    );
    const key = looseKey(name);
    // LM3 also ignores an initial "is". It is tried last, since `isc` and the Line_Break class `IS` are names themselves.
    return this.#loose.get(key) ?? (key.startsWith("is") ? this.#loose.get(key.slice(2)) : undefined);
  }

  /** The item of the first name that has one. */
  findAny(names: readonly string[]): Item | undefined {
    for (const name of names) {
      const item = this.find(name);
      if (item !== undefined) return item;
    }
    return undefined;
  }
}
