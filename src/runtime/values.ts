import type { Value } from "./entries.ts";

/** Freezes each value, since every caller of `get` is handed the same array. */
export function frozen<T>(values: T[]): T[] {
  values.forEach(Object.freeze);
  return values;
}

/** Lists that are given as positions in `members`. */
export function listsOf(members: string[], lists: number[][]): (readonly string[])[] {
  return lists.map((list) => Object.freeze(list.map((position) => members[position]!)));
}

export function valuesOf(values: readonly (Value | number | undefined)[]): readonly (string | number)[] {
  const members = new Set<string | number | undefined>();
  for (const value of values) for (const member of typeof value === "object" ? value : [value]) members.add(member);
  const distinct = Array.from(members).filter((value) => value !== undefined);
  return Object.freeze(distinct.sort((a, b) => (a < b ? -1 : 1)));
}

export function rationalOf(text: string): number | undefined {
  const [numerator, denominator = 1] = text.split("/");
  return text === "NaN" ? undefined : +numerator! / +denominator;
}

export function aliasesOf(value: Value): readonly { alias: string; type: string }[] {
  const aliases = (typeof value === "string" ? [] : value).map((row) => {
    const cut = row.lastIndexOf(";");
    return { alias: row.slice(0, cut), type: row.slice(cut + 1) };
  });
  return Object.freeze(frozen(aliases));
}
