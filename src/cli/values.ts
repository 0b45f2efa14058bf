import { NONE, SELF } from "../ucd/catalogue.ts";
import type { PropertyKind, PropertyValue } from "../ucd/property-json.ts";
import { defaultOf, runsOf, toHex } from "../ucd/runs.ts";
import type { Table } from "../ucd/sets.ts";

/** A value as commands show it. A mapping is written as `U+0073 U+0073`, and `null` stands for no value. */
export type Value = boolean | string | string[] | null;

/** What depends on the code point stays as the UCD has it: `<code point>`, or a name that ends in `-*`. */
export function shownValue(kind: PropertyKind, value: PropertyValue | undefined): Value {
  if (kind === "binary" || kind === "strings") return value === "Y";
  if (value === undefined || value === NONE || (kind === "rational" && value === "NaN")) return null;
  if ((kind !== "point-map" && kind !== "string-map") || value === SELF) return value;
  return pointsText([value].flat());
}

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
    return value === SELF ? `U+${toHex(codePoint)}` : value;
  };
}

export function valueText(value: Value): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return value === null ? NONE : [value].flat().join(", ") || "<empty>";
}
