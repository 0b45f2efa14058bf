// What an id with variables in it can stand for.
import { looseKey } from "../ucd/loose.ts";
import { formatImport, PREFIX } from "./ids.ts";
import type { Id } from "./ids.ts";

/** Stands for a variable in an id. */
export const HOLE = "\0";

/** A whole id, or the names that its next part may have, each with its aliases. */
export type Choices = string | { names: string[]; next: Choices }[];

export const isVariable = (part: string): boolean => part.includes(HOLE);

export function matches(part: string, names: readonly string[]): boolean {
  const pieces = part.split(HOLE).map((piece) => looseKey(piece).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const pattern = new RegExp(`^${pieces.join(".*")}$`);
  return names.some((name) => pattern.test(looseKey(name)));
}

/** The import of an id, with these names. */
export function importOf(id: Id, ...names: string[]): string {
  return PREFIX + formatImport({ ...id, names });
}

/** For an id whose first name is fixed, and whose second is one of a list. */
export function amongListed(id: Id, listed: readonly string[]): Choices {
  const [first = "", second = ""] = id.names;
  const names = isVariable(second) ? listed.filter((name) => matches(second, [name])) : [second];
  return [{ names: [first], next: names.map((name) => ({ names: [name], next: importOf(id, first, name) })) }];
}
