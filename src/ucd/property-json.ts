export type PropertyValue = string | string[];

/** One of `range`, `codePoint` and `sequence`, in hex, with its value. */
export interface PropertyEntry {
  range?: `${string}..${string}`;
  codePoint?: string;
  sequence?: string[];
  value: PropertyValue;
}

export interface PropertyDefault {
  range: `${string}..${string}`;
  value: PropertyValue;
}

export interface PropertyJson {
  version: string;
  property: string;
  file: string;
  entries: PropertyEntry[];
  /** A later one overrides an earlier one. */
  defaults?: PropertyDefault[];
  meta?: Record<string, unknown>;
}

/** How the values of a canonical `PropertyJson` read, and so what `get` returns. */
export type PropertyKind =
  /** `"Y"`, with the default `"N"`. */
  | "binary"
  /** A string or an array of strings, returned as it stands; `undefined` without a default. */
  | "enumerated"
  /** Decimal digits, returned as a number. */
  | "integer"
  /** Any finite number as JavaScript prints it, returned as a number; `undefined` without a default. */
  | "number"
  /** `"-1/2"` or `"10"`, returned as a number. The default `"NaN"` is `undefined`. */
  | "rational"
  /** One code point, `["0061"]`, returned as a number. The default is `"<code point>"` or `"<none>"`. */
  | "point-map"
  /** Any number of code points, returned as a string. The default is `"<code point>"`. */
  | "string-map"
  /** Free text. The default `"<none>"` is `undefined`. */
  | "text"
  /** Text in which a closing `-*` stands for the code point in hex. */
  | "name"
  /** `["NULL;control", "NUL;abbreviation"]`, returned as `{ alias, type }` objects. The default is `"<none>"`. */
  | "aliases"
  /** A set of strings: code points and sequences with the value `"Y"`. */
  | "strings"
  /** Only `sequence` entries; one sequence may have several. */
  | "sequences";
