import { memo } from "../../support/memo.ts";
import { spellingsOf } from "../../store/version.ts";
import { respell, valuesOf } from "../../ucd/sets.ts";
import type { ValueAliases } from "../../ucd/values.ts";
import { propertyBody, SET_BODY, type Shape, URL_BODY } from "./bodies.ts";
import { MAX_LITERALS, quote } from "./type-text.ts";

/** A property as far as it is known. */
export interface DeclaredProperty extends Shape {
  /** Each way to write it in an id. */
  names: readonly string[];
  aliases?: ValueAliases;
}

const SPELLINGS = ["short", "long"] as const;
const hasSpellings = ({ kind }: Shape): boolean => kind === "enumerated" || kind === "integer";

/** In an id a `?` begins the query, and in a declaration a `*` stands for anything. */
const isWritable = (name: string): boolean => name !== "" && !/[*?]/.test(name);

function setNamesOf({ kind, json, aliases }: DeclaredProperty): string[] {
  if (kind === "binary") return ["Y", "N", "Yes", "No"];
  if (kind !== "enumerated" && kind !== "integer" && kind !== "rational") return [];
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

  /** A property and its spellings. Each base is an id up to the version. */
  addProperty(bases: readonly string[], property: DeclaredProperty): void {
    const { names, kind, json, aliases } = property;
    this.addNamed(bases, names, propertyBody(property));
    for (const spelling of hasSpellings(property) ? SPELLINGS : []) {
      const table = json && respell({ json, kind, aliases }, spelling);
      this.addNamed(bases, names, propertyBody({ ...property, kind: "enumerated", ...table }), `?values=${spelling}`);
    }
  }

  /** A property's sets and URLs, whose types are the same in every version. `base` may have a `*`. */
  addParts(base: string, property: DeclaredProperty): void {
    const queries = (hasSpellings(property) ? SPELLINGS : []).flatMap((spelling) => [
      `?url&values=${spelling}`,
      `?values=${spelling}&url`,
    ]);
    for (const query of ["?url", ...queries]) this.addNamed([base], property.names, URL_BODY, query);
    for (const value of setNamesOf(property)) {
      // A pattern can have only one star.
      const bases = value === "*" ? spellingsOf(property.json!.version).map((each) => `virtual:ucd/${each}`) : [base];
      this.addNamed(bases, property.names, SET_BODY, `/${value}`);
    }
  }

  toString(): string {
    const groups = [...this.#idsByBody].flatMap(([body, ids]) => {
      // The others repeat its name, so the shortest has the body.
      const home = ids.reduce((shortest, id) => (id.length < shortest.length ? id : shortest));
      const rest = /^ {2}export default/m.test(body) ? `; export { default } from ${quote(home)}` : "";
      const others = ids.filter((id) => id !== home);
      return [
        `\ndeclare module ${quote(home)} {\n${body}}`,
        ...others.map((id) => `declare module ${quote(id)} { export * from ${quote(home)}${rest} }`),
      ];
    });
    return `${[...this.#header, ...groups].join("\n")}\n`;
  }
}
