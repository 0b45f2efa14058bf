import { sha256 } from "../../support/hash.ts";
import { memo } from "../../support/memo.ts";
import { URL_BODY } from "./bodies.ts";
import { type DeclaredProperty, isWritable, SPELLINGS } from "./property.ts";
import { quote } from "./type-text.ts";

/** The queries that ask for the URL of a property's JSON. */
export function urlQueries(spellings: readonly string[] = SPELLINGS): string[] {
  return ["url", "href"].flatMap((flag) => [
    `?${flag}`,
    ...spellings.flatMap((spelling) => [`?${flag}&values=${spelling}`, `?values=${spelling}&${flag}`]),
  ]);
}

/** From this many modules with one body, their default export is worth a global name. */
const MANY_MODULES = 100;

/** Ambient module declarations. Modules with the same exports share one body. */
export class DeclarationFile {
  readonly #header: readonly string[];
  readonly #isKnown: (id: string, body: string) => boolean;
  readonly #declared = new Set<string>();
  readonly #idsByBody = new Map<string, string[]>();

  /** `isKnown` tells the ids that have this body already, from another file. */
  constructor(header: readonly string[], isKnown: (id: string, body: string) => boolean = () => false) {
    this.#isKnown = isKnown;
    this.#header = header;
  }

  /** Declares each id that isn't declared yet. */
  add(ids: readonly string[], body: readonly string[]): void {
    const text = body.map((line) => `  ${line}\n`).join("");
    for (const id of ids) {
      if (!this.#declared.has(id) && !this.#isKnown(id, text)) memo(this.#idsByBody, text, () => []).push(id);
      this.#declared.add(id);
    }
  }

  /** Declares `<base>/<name><query>` for each base and each name. */
  addNamed(bases: readonly string[], names: readonly string[], body: readonly string[], query = ""): void {
    const ids = names.filter(isWritable).flatMap((name) => bases.map((base) => `${base}/${name}${query}`));
    this.add(ids, body);
  }

  /** A property as it is without a query. Each base is an id up to the version. */
  addProperty(bases: readonly string[], property: DeclaredProperty): void {
    this.addNamed(bases, property.names, property.body);
  }

  /** A property with `?values=`. */
  addSpellings(bases: readonly string[], { names, spelled }: DeclaredProperty): void {
    spelled.forEach((body, at) => this.addNamed(bases, names, body, `?values=${SPELLINGS[at]}`));
  }

  /** A property's URLs. `base` may have a `*`. */
  addUrls(base: string, { names, spelled }: Pick<DeclaredProperty, "names" | "spelled">): void {
    for (const query of urlQueries(spelled.length > 0 ? SPELLINGS : [])) this.addNamed([base], names, URL_BODY, query);
  }

  /** Some of a property's sets, whose types are the same in every version. A base may have a `*`. */
  addSets(bases: readonly string[], { names, setBody }: DeclaredProperty, values: readonly string[]): void {
    for (const value of values) this.addNamed(bases, names, setBody, `/${value}`);
  }

  toString(): string {
    // For each re-export, TypeScript searches the file's modules from the top, so the most used bodies come first.
    const groups = [...this.#idsByBody].toSorted(([, a], [, b]) => b.length - a.length);
    const bodies: string[] = [];
    const repeats: string[] = [];
    for (const [body, ids] of groups) {
      // The others repeat its name, so the shortest has the body.
      const home = ids.reduce((shortest, id) => (id.length < shortest.length ? id : shortest));
      bodies.push(`declare module ${quote(home)} {\n${body}}`);
      const exports = /^ {2}export (?!default)/m.test(body) ? [`export * from ${quote(home)}`] : [];
      if (/^ {2}export default/m.test(body)) {
        if (ids.length < MANY_MODULES) exports.push(`export { default } from ${quote(home)}`);
        else {
          // A global costs the compiler much less than a re-export. The hash keeps it apart from those of other files.
          const name = `__ucd${sha256(this.#header.join() + body).slice(0, 6)}`;
          bodies.push(`declare const ${name}: typeof import(${quote(home)}).default;`);
          exports.push(`export default ${name}`);
        }
      }
      for (const id of ids) if (id !== home) repeats.push(`declare module ${quote(id)} { ${exports.join("; ")} }`);
    }
    return `${[...this.#header, "", ...bodies, "", ...repeats].join("\n")}\n`;
  }
}
