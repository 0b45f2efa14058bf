import type { PropertyJson, PropertyKind, PropertyValue } from "../ucd/property-json.ts";
import { defaultOf } from "../ucd/runs.ts";

interface Form {
  /** Completes "its values must be …". */
  wanted: string;
  fits: (value: PropertyValue) => boolean;
  /** The defaults that the kind can have. Without it, any value that fits. */
  defaults?: (string | undefined)[];
}

const CODE_POINT = /^(?:10|[1-9A-F])?[\dA-F]{4}$/;

const text = (pattern: RegExp) => (value: PropertyValue) => typeof value === "string" && pattern.test(value);
const list = (pattern: RegExp) => (value: PropertyValue) =>
  typeof value !== "string" && value.every((item) => pattern.test(item));

/** The kinds that read meaning into a value, and so can't carry just any. */
const FORMS: Partial<Record<PropertyKind, Form>> = {
  integer: { wanted: 'an integer, such as "230"', fits: text(/^-?\d+$/) },
  rational: { wanted: 'a number or a fraction, such as "-1/2"', fits: text(/^(?:NaN|-?\d+(?:[./]\d+)?)$/) },
  "point-map": {
    wanted: 'one code point in upper-case hex, such as ["00DF"]',
    fits: (value) => value.length === 1 && list(CODE_POINT)(value),
    defaults: ["<code point>", "<none>"],
  },
  "string-map": {
    wanted: 'code points in upper-case hex, such as ["0073", "00DF"]',
    fits: list(CODE_POINT),
    defaults: ["<code point>"],
  },
  name: { wanted: "a string", fits: (value) => typeof value === "string" },
  aliases: { wanted: 'aliases with their types, such as ["NUL;abbreviation"]', fits: list(/;/), defaults: ["<none>"] },
  strings: { wanted: '"Y"', fits: (value) => value === "Y", defaults: [undefined, "N"] },
};

/** Refuses what would otherwise be packed as something else. */
export function checkValues(json: PropertyJson, kind: PropertyKind): void {
  const fail = (problem: string): never => {
    throw new Error(`${json.property} of Unicode ${json.version}: ${problem}`);
  };
  const first = json.entries[0];
  if (kind === "sequences" && first && !first.sequence) {
    fail(`the entry for ${first.range ?? first.codePoint} must have a sequence`);
  }

  const form = FORMS[kind];
  if (!form) return;
  const fallback = defaultOf(json);
  const allowed = form.defaults?.map((value) => JSON.stringify(value) ?? "absent").join(" or ");
  if (form.defaults ? !form.defaults.includes(fallback as string) : fallback === undefined || !form.fits(fallback)) {
    fail(`the default is ${JSON.stringify(fallback) ?? "absent"}, but must be ${allowed ?? form.wanted}`);
  }
  for (const { range, codePoint, sequence, value } of json.entries) {
    if ((sequence && kind !== "strings") || form.fits(value)) continue;
    const place = range ?? codePoint ?? sequence!.join(" ");
    fail(`the value of ${place} is ${JSON.stringify(value)}, but must be ${form.wanted}`);
  }
}
