import type { PropertyEntry, PropertyJson, PropertyValue } from "./property-json.ts";

export const LAST_CODE_POINT = 0x10ffff;
export const ALL_CODE_POINTS = "0000..10FFFF";

/** Inclusive. */
export type Range = [first: number, last: number];

/** Code points `first` to `last`, inclusive, with one value. */
export interface Run {
  first: number;
  last: number;
  value: PropertyValue;
}

export function toHex(codePoint: number): string {
  return codePoint.toString(16).toUpperCase().padStart(4, "0");
}

export function sameValue(a: PropertyValue | undefined, b: PropertyValue | undefined): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function toEntry({ first, last, value }: Run): PropertyEntry {
  return first === last ? { codePoint: toHex(first), value } : { range: `${toHex(first)}..${toHex(last)}`, value };
}

/** The code point entries of a canonical property: in order, disjoint, and without the default. */
export function runsOf(json: PropertyJson): Run[] {
  const runs: Run[] = [];
  for (const { range, codePoint, value } of json.entries) {
    const text = range ?? codePoint;
    if (text === undefined) continue;
    const first = parseInt(text, 16);
    runs.push({ first, last: range ? parseInt(range.slice(range.indexOf(".") + 2), 16) : first, value });
  }
  return runs;
}

/** The overall default of a canonical property. */
export function defaultOf(json: PropertyJson): PropertyValue | undefined {
  return json.defaults?.[0]?.value;
}
