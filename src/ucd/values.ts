import { builtinValueAliases, findPropertyNames } from "./aliases.ts";
import type { ValueAliasData, VersionAliases } from "./aliases.ts";
import { specOf } from "./catalogue.ts";
import { EMBEDDED_VERSION } from "./embedded.ts";
import { LooseIndex, looseKey } from "./loose.ts";

/** One value of an enumerated property. */
export interface ValueNames {
  short: string;
  long: string;
  /** For Canonical_Combining_Class. */
  number?: string;
  all: string[];
}

export type Spelling = "short" | "long";

/** The versions whose values the catalogue lists. */
const LISTED_VERSIONS = ["16.0.0", "17.0.0"];

function valuesIn(data: ValueAliasData | undefined, keys: string[]): LooseIndex<ValueNames> | undefined {
  return indexValues(keys.map((key) => data?.values.get(key)).find(Boolean), keys);
}

function indexValues(rows: readonly string[] | undefined, keys: string[]): LooseIndex<ValueNames> | undefined {
  const items = rows?.map((row): ValueNames => {
    const all = row.split(";");
    const numbered = keys.includes("ccc") && all.length > 2;
    const [short, long = short] = all.slice(numbered ? 1 : 0) as [string, string?];
    return { short, long, number: numbered ? all[0] : undefined, all };
  });
  return items && new LooseIndex(items, ({ all }) => all.filter((name) => name !== "n/a"));
}

/** The values of one property in one version: by its own alias file first, then by the built-in one. */
export class ValueAliases {
  /** False where a value that no alias names may still be right, as the version's own list is unknown. */
  readonly complete: boolean;
  readonly #keys: string[];
  readonly #own: LooseIndex<ValueNames> | undefined;
  #builtin: LooseIndex<ValueNames> | undefined;

  constructor(property: string, aliases: VersionAliases) {
    const subject = property === "Script_Extensions" ? "Script" : property;
    this.#keys = (findPropertyNames(subject, aliases)?.aliases ?? [subject]).map(looseKey);
    this.#own = valuesIn(aliases.values, this.#keys);
    this.#builtin = indexValues(specOf(subject)?.values, this.#keys);
    const known = this.#builtin ? LISTED_VERSIONS : [EMBEDDED_VERSION];
    this.complete = this.#own !== undefined || (known.includes(aliases.version) && this.all.length > 0);
  }

  get all(): readonly ValueNames[] {
    return (this.#own ?? this.#fallback()).items;
  }

  /** A value of this version. */
  find(text: string): ValueNames | undefined {
    if (!this.#own) return this.#fallback().find(text);
    const own = this.#own.find(text) ?? this.#own.findAny(this.#fallback().find(text)?.all ?? []);
    if (own?.short !== "n/a") return own;
    // Old versions give blocks and ages no short alias. A later one does, and says "NA" for an unassigned age.
    const later = this.#fallback().find(own.long);
    return {
      short: later?.short ?? own.long,
      long: later?.short === own.long ? later.long : own.long,
      all: [...own.all, ...(later?.all ?? [])],
    };
  }

  /** As `find`, but old data files use a few values that their own alias file forgot. */
  findInData(text: string): ValueNames | undefined {
    return this.find(text) ?? this.#fallback().find(text);
  }

  #fallback(): LooseIndex<ValueNames> {
    return (this.#builtin ??= valuesIn(builtinValueAliases(), this.#keys) ?? new LooseIndex<ValueNames>([], () => []));
  }
}

/** The values that a General_Category group stands for (UAX #44, "General_Category Values"). */
export function isInCategoryGroup(group: string, category: string): boolean {
  return group === "LC" ? ["Lu", "Ll", "Lt"].includes(category) : group.length === 1 && category.startsWith(group);
}

export function isCategoryGroup(short: string): boolean {
  return short.length === 1 || short === "LC";
}
