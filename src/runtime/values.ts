import type { Value } from "./entries.ts";
import { syllableParts } from "./hangul.ts";
import { hex, isCodePoint } from "./numbers.ts";
import { table } from "./table.ts";

export function frozen<T>(values: T[]): T[] {
  values.forEach(Object.freeze);
  return values;
}

export function valuesOf(values: readonly (Value | number | undefined)[]): readonly (string | number)[] {
  const distinct = [...new Set(values.flat())].filter((value) => value !== undefined);
  return Object.freeze(distinct.sort((a, b) => (a < b ? -1 : 1)));
}

export function rationalOf(text: string): number | undefined {
  const [numerator, denominator = 1] = text.split("/");
  return text === "NaN" ? undefined : +numerator! / +denominator;
}

export function aliasesOf(value: Value): readonly { alias: string; type: string }[] {
  const rows = typeof value === "string" ? [] : value;
  return Object.freeze(
    rows.map((row) => {
      const cut = row.lastIndexOf(";");
      return Object.freeze({ alias: row.slice(0, cut), type: row.slice(cut + 1) });
    }),
  );
}

/** An offset from the code point, the code points themselves, or `null` for a Hangul syllable's decomposition. */
export type Mapping = number | number[] | null;

function mapped(mapping: Mapping, codePoint: number): number[] {
  return typeof mapping === "number" ? [codePoint + mapping] : (mapping ?? syllableParts(codePoint));
}

export function mappedPoints(mapping: Mapping, codePoint: number): string[] {
  return mapped(mapping, codePoint).map(hex);
}

export function pointMap(packed: string, offsets: (number | undefined)[]): (codePoint: number) => number | undefined {
  const offsetAt = table(packed, offsets);
  return (codePoint) => {
    const offset = offsetAt(codePoint);
    return offset === undefined ? offset : offset ? codePoint + offset : codePoint;
  };
}

export function stringMap(packed: string, mappings: Mapping[]): (codePoint: number) => string {
  const mappingAt = table(packed, mappings);
  return (codePoint) =>
    isCodePoint(codePoint) ? String.fromCodePoint(...mapped(mappingAt(codePoint), codePoint)) : "";
}
