import { sha256 } from "../../support/hash.ts";
import { memo } from "../../support/memo.ts";
import { spellingsOf } from "../../support/version.ts";
import { TEXT_NAMES } from "../../algorithms/catalogue.ts";
import { hasSets, respell, valuesOf } from "../../ucd/sets.ts";
import { propertyBody, setBody, type Shape, URL_BODY } from "./bodies.ts";
import { textModuleBody } from "./text.ts";
import { MAX_LITERALS, quote } from "./type-text.ts";

/** A property as far as it is known. */
export interface DeclaredProperty extends Shape {
  /** Each way to write it in an id. */
  names: readonly string[];
}

const SPELLINGS = ["short", "long"] as const;
const hasSpellings = ({ kind }: Shape): boolean => kind === "enumerated" || kind === "integer";

/** The queries that ask for the URL of a property's JSON. */
export function urlQueries(spellings: readonly string[] = SPELLINGS): string[] {
  return ["url", "href"].flatMap((flag) => [
    `?${flag}`,
    ...spellings.flatMap((spelling) => [`?${flag}&values=${spelling}`, `?values=${spelling}&${flag}`]),
  ]);
}

/** From this many modules with one body, their default export is worth a global name. */
const MANY_MODULES = 100;

/** In an id a `?` begins the query, and in a declaration a `*` stands for anything. */
const isWritable = (name: string): boolean => name !== "" && !/[*?]/.test(name);

export const BINARY_SETS: string[] = ["Y", "N", "Yes", "No"];

export function setNamesOf(property: DeclaredProperty): string[] {
  const { kind, json, aliases } = property;
  if (kind === "binary") return BINARY_SETS;
  if (!hasSets(property)) return [];
  const used = json ? valuesOf({ json, kind }) : [];
  if (used.length > MAX_LITERALS) return ["*"];
  const listed = aliases?.all.flatMap(({ long }) => aliases.find(long)?.all ?? []) ?? [];
  return [...new Set([...listed, ...used])].filter((name) => name !== "n/a" && isWritable(name)).toSorted();
}

/** Ambient module declarations. Modules with the same exports share one body. */
export class DeclarationFile {
  readonly #header: readonly string[];
  readonly #declared = new Set<string>();
  readonly #idsByBody = new Map<string, string[]>();

  constructor(header: readonly string[]) {
    this.#header = header;
  }

  /** Declares each id that isn't declared yet. */
  add(ids: readonly string[], body: readonly string[]): void {
    const text = body.map((line) => `  ${line}\n`).join("");
    for (const id of ids) {
      if (!this.#declared.has(id)) memo(this.#idsByBody, text, () => []).push(id);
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
    this.addNamed(bases, property.names, propertyBody(property));
  }

  /** A property with `?values=`. */
  addSpellings(bases: readonly string[], property: DeclaredProperty): void {
    const { names, kind, json, aliases } = property;
    for (const spelling of hasSpellings(property) ? SPELLINGS : []) {
      const table = json && respell({ json, kind, aliases }, spelling);
      this.addNamed(bases, names, propertyBody({ ...property, kind: "enumerated", ...table }), `?values=${spelling}`);
    }
  }

  /** A property's URLs. `base` may have a `*`. */
  addUrls(base: string, property: DeclaredProperty): void {
    for (const query of urlQueries(hasSpellings(property) ? SPELLINGS : []))
      this.addNamed([base], property.names, URL_BODY, query);
  }

  /** A property's sets, whose types are the same in every version. `base` may have a `*`. */
  addSets(base: string, property: DeclaredProperty, values: readonly string[] = setNamesOf(property)): void {
    const body = setBody(property.kind);
    for (const value of values) {
      // A pattern can have only one star.
      const bases = value === "*" ? spellingsOf(property.json!.version).map((each) => `virtual:ucd/${each}`) : [base];
      this.addNamed(bases, property.names, body, `/${value}`);
    }
  }

  /** The modules `text/<name>`. `base` may have a `*`. */
  addText(base: string): void {
    for (const name of TEXT_NAMES) this.add([`${base}/text/${name}`], textModuleBody({ name }));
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
