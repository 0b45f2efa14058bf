import { NONE, SELF } from "../ucd/catalogue.ts";
import type { PropertyKind, PropertyValue } from "../ucd/property-json.ts";
import { defaultOf, runsOf, toHex } from "../ucd/runs.ts";
import type { Table } from "../ucd/sets.ts";

/** A value as commands show it. A mapping is written as `U+0073 U+0073`, and `null` stands for no value. */
export type Value = boolean | string | string[] | null;

/** What depends on the code point stays as the UCD has it: `<code point>`, or a name that ends in `-*`. */
export function shownValue(kind: PropertyKind, value: PropertyValue | undefined): Value {
  if (kind === "binary" || kind === "strings") return value === "Y";
  // An enumerated value is any string at all.
  const none = kind === "rational" ? "NaN" : kind === "enumerated" ? undefined : NONE;
  if (value === undefined || value === none) return null;
  return isMapping(kind) && value !== SELF ? pointsText([value].flat()) : value;
}

const isMapping = (kind: PropertyKind): boolean => kind === "point-map" || kind === "string-map";

export const pointsText = (hex: readonly string[]): string => hex.map((each) => `U+${each}`).join(" ");

/** Gives the value at any code point. */
export function readerOf({ json, kind }: Table): (codePoint: number) => Value {
  const runs = runsOf(json);
  return (codePoint) => {
    let index = 0;
    for (let end = runs.length; index < end;) {
      const middle = (index + end) >> 1;
      if (runs[middle]!.last < codePoint) index = middle + 1;
      else end = middle;
    }
    const run = runs[index];
    const value = shownValue(kind, run && run.first <= codePoint ? run.value : defaultOf(json));
    if (kind === "name" && value) return String(value).replace(/(?<=-)\*$/, toHex(codePoint));
    return isMapping(kind) && value === SELF ? `U+${toHex(codePoint)}` : value;
  };
}

const EMPTY = "<empty>";
/** What would act on a terminal, or not be seen there. */
const UNSEEN = /(?! )[\p{C}\p{Z}]/gu;

/** On one line, and never the same for two values of a property: text that could mislead is quoted and escaped. */
export function valueText(value: Value): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (value === null) return NONE;
  const isOdd = (text: string): boolean =>
    text === NONE || text === EMPTY || /^[ "]| $/.test(text) || text.search(UNSEEN) >= 0;
  if (typeof value === "string") return isOdd(value) ? visibleJson(value) : value || EMPTY;
  return value.map((item) => (isOdd(item) || /^$|, /.test(item) ? visibleJson(item) : item)).join(", ") || EMPTY;
}

export function visibleJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSEEN, (character) => `\\u{${toHex(character.codePointAt(0)!)}}`);
}

/** The characters themselves, or nothing if one of them would act on a terminal. Emoji have joiners and tags. */
export function glyphOf(codePoints: readonly number[]): string {
  const text = String.fromCodePoint(...codePoints);
  return /[\p{Cc}\p{Cs}\p{Z}\p{Bidi_Control}]|^\p{C}+$/u.test(text) ? "" : text;
}
