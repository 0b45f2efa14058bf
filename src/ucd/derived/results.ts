import { aliasesOf, rationalOf } from "../../runtime/values.ts";
import { NONE, SELF } from "../catalogue.ts";
import type { PropertyKind, PropertyValue } from "../property-json.ts";
import { defaultOf, LAST_CODE_POINT, runsOf, toHex } from "../runs.ts";
import type { Table } from "../sets.ts";

/** What a module's `get` gives for a value of the JSON: one result, or one for each code point. */
interface Reading {
  result?: unknown;
  resultAt?(codePoint: number): unknown;
}

/** It begins where the one before it ends. */
type Span = Reading & { last: number };

function readingOf(kind: Exclude<PropertyKind, "strings" | "sequences">, value: PropertyValue | undefined): Reading {
  const text = value as string;
  const codePoints = (): number[] => (value as string[]).map((hex) => parseInt(hex, 16));
  if (value === undefined) return {};
  switch (kind) {
    case "binary":
      return { result: value === "Y" };
    case "enumerated":
      return { result: typeof value === "string" ? value : Object.freeze([...value]) };
    case "integer":
    case "number":
      return { result: Number(value) };
    case "rational":
      return { result: rationalOf(text) };
    case "aliases":
      return { result: aliasesOf(value) };
    case "point-map":
      return value === SELF
        ? { resultAt: (codePoint) => codePoint }
        : value === NONE
          ? {}
          : { result: codePoints()[0] };
    case "string-map":
      return value === SELF ? { resultAt: String.fromCodePoint } : { result: String.fromCodePoint(...codePoints()) };
    case "text":
    case "name":
      if (kind === "name" && text.endsWith("-*"))
        return { resultAt: (codePoint) => text.slice(0, -1) + toHex(codePoint) };
      return value === NONE ? {} : { result: value };
  }
}

/** What a property's `get` gives, over the whole code space. */
export function spansOf({ json, kind }: Table): Span[] {
  if (kind === "strings" || kind === "sequences")
    throw new Error(`${json.property} is a property of strings, so it has no value at a code point`);
  const elsewhere = readingOf(kind, defaultOf(json));
  const spans: Span[] = [];
  const add = (last: number, { result, resultAt }: Reading): void => {
    if (last > (spans.at(-1)?.last ?? -1)) spans.push({ last, result, resultAt });
  };
  for (const { first, last, value } of runsOf(json)) {
    add(first - 1, elsewhere);
    add(last, readingOf(kind, value));
  }
  add(LAST_CODE_POINT, elsewhere);
  return spans;
}
