// What each kind of module exports. No type here has a name that is exported, so the declarations that TypeScript
// emits for a library spell them out, and don't lead its users to a virtual module.
import { NONE } from "../../ucd/catalogue.ts";
import type { PropertyJson, PropertyKind, PropertyValue } from "../../ucd/property-json.ts";
import { defaultOf } from "../../ucd/runs.ts";
import type { ValueAliases } from "../../ucd/values.ts";
import { literalsOf, unionOf } from "./type-text.ts";

/** What is known of a property. Without `json` and `values`, the types hold for any version. */
export interface Shape {
  kind: PropertyKind;
  json?: PropertyJson;
  /** Its overall default. */
  fallback?: PropertyValue;
  /** Its values are lists. `json` tells this better. */
  hasLists?: boolean;
  /** Its values, where they are known without `json`. */
  values?: readonly string[];
  aliases?: ValueAliases;
}

interface Member {
  name: string;
  type: string;
  doc: string;
}

/** `codePointAt` may give `undefined`, which is looked up as any number that is no code point. */
const BY_POINT = "(codePoint: number | undefined)";

const member = (name: string, type: string, doc: string): Member => ({ name, type, doc });
const getter = (type: string, doc = "The value at a code point."): Member => member("get", type, doc);

const SET = [
  member("has", `${BY_POINT} => boolean`, "Whether a code point is a member."),
  member("ranges", "readonly (readonly [first: number, last: number])[]", "The members, as inclusive ranges in order."),
  member("regex", "RegExp", "Matches one member, with the flag `u`."),
];

const STRING_SET = [
  member("has", "(text: string) => boolean", "Whether a text is a member."),
  member("strings", "readonly string[]", "The members."),
  member("regex", "RegExp", "Matches one member, the longest first, with the flag `u`."),
];

function resultOf(values: readonly (PropertyValue | undefined)[], item: string): string {
  const types = values.map((value) =>
    value === undefined ? "undefined" : typeof value === "string" ? item : `readonly ${item}[]`,
  );
  return unionOf([...new Set(types)].toSorted());
}

/** The `Value` of a kind that has one, and the exports. */
function exportsOf({ kind, json, hasLists, ...shape }: Shape): { value?: string; members: Member[] } {
  const fallback = json ? defaultOf(json) : shape.fallback;
  const ofKind = json?.entries.filter(({ sequence }) => (sequence !== undefined) === (kind === "sequences"));
  const given = ofKind?.map(({ value }) => value) ?? [hasLists ? [] : ""];
  const valueType = (all: (PropertyValue | undefined)[]): string => {
    const known = json ? all.flatMap((value) => value ?? []) : shape.values;
    return known ? literalsOf(known) : "string";
  };
  switch (kind) {
    case "binary":
      return { members: [getter(`${BY_POINT} => boolean`), ...SET] };
    case "enumerated": {
      const all = json ? [...given, fallback] : given;
      const isSet = json && fallback === undefined && given.every((value) => value === "Y");
      const values = member("values", "readonly Value[]", "The values that occur, sorted.");
      return {
        value: valueType(all),
        members: [getter(`${BY_POINT} => ${resultOf(all, "Value")}`), values, ...(isSet ? SET : [])],
      };
    }
    case "integer":
    case "number":
      return {
        members: [
          getter(`${BY_POINT} => number${kind === "number" && fallback === undefined ? " | undefined" : ""}`),
          member("values", "readonly number[]", "The values that occur, sorted."),
        ],
      };
    case "rational":
      return { members: [getter(`${BY_POINT} => number | undefined`)] };
    case "point-map": {
      const type = fallback === NONE ? `${BY_POINT} => number | undefined` : "(codePoint: number) => number";
      return { members: [getter(type, "The code point that a code point maps to.")] };
    }
    case "string-map":
      return { members: [getter(`${BY_POINT} => string`, "The text that a code point maps to.")] };
    case "text":
    case "name":
      return { members: [getter(`${BY_POINT} => string | undefined`)] };
    case "aliases": {
      const type = json ? literalsOf(given.flat().map((row) => row.slice(row.lastIndexOf(";") + 1))) : "string";
      return { members: [getter(`${BY_POINT} => readonly { readonly alias: string; readonly type: ${type} }[]`)] };
    }
    case "strings":
      return { members: [getter("(text: string) => boolean", "Whether a text is a member."), ...STRING_SET] };
    case "sequences": {
      // Only values that have names are a closed list.
      const item = shape.aliases ? "Value" : "string";
      return {
        value: shape.aliases && valueType(given),
        members: [getter(`(text: string) => ${resultOf([...given, undefined], item)}`, "The value of a sequence.")],
      };
    }
  }
}

const exported = ({ name, type, doc }: Member): string[] => [`/** ${doc} */`, `export const ${name}: ${type};`];
const field = ({ name, type, doc }: Member): string[] => [`/** ${doc} */`, `readonly ${name}: ${type};`];

function defaultExport(fields: string[]): string[] {
  return ["const table: {", ...fields.map((line) => `  ${line}`), "};", "export default table;"];
}

const RANGE = "`${string}..${string}`";
const JSON_FIELDS = [
  "readonly version: string;",
  "readonly property: string;",
  "readonly file: string;",
  "/** Decoded on first use. Code points are in hex, and those with the default value are left out. */",
  `readonly entries: { range?: ${RANGE}; codePoint?: string; sequence?: string[]; value: string | string[] }[];`,
  `readonly defaults?: { range: ${RANGE}; value: string | string[] }[];`,
  "readonly meta?: Record<string, unknown>;",
];

const LOOKUP = member(
  "lookup",
  "(name: string) => number | undefined",
  "The code point with a name or alias, matched loosely.",
);

export function propertyBody(shape: Shape): string[] {
  const { value, members } = exportsOf(shape);
  return [
    ...(value ? [`type Value = ${value};`] : []),
    ...[...members, ...(shape.kind === "name" ? [LOOKUP] : [])].flatMap(exported),
    ...defaultExport([...JSON_FIELDS, ...members.flatMap(field)]),
  ];
}

const UNKNOWN_GET = getter(
  `${BY_POINT} => unknown`,
  "The value at a code point. A build that imports it writes its type.",
);

/** A property whose route couldn't be run. */
export const UNKNOWN_PROPERTY_BODY: string[] = [
  ...exported(UNKNOWN_GET),
  ...defaultExport([...JSON_FIELDS, ...field(UNKNOWN_GET)]),
];

/** The set of one value of a property of this kind. */
export function setBody(kind: PropertyKind): string[] {
  const members = kind === "sequences" ? STRING_SET : SET;
  return [...members.flatMap(exported), ...defaultExport(members.flatMap(field))];
}

const BY_LONG_NAME = "{ readonly [longName: string]: readonly string[] }";
const ALIASES = [
  member("properties", BY_LONG_NAME, "The other names of each property, as in PropertyAliases.txt."),
  member(
    "values",
    `{ readonly [property: string]: ${BY_LONG_NAME} }`,
    "The other names of each value of a property, as in PropertyValueAliases.txt.",
  ),
];

export const ALIASES_BODY: string[] = [...ALIASES.flatMap(exported), ...defaultExport(ALIASES.flatMap(field))];

export const URL_BODY: string[] = [
  "/** The URL of the property's JSON. */",
  "const url: string;",
  "export default url;",
];

export function routeBody(outputType: string): string[] {
  return [`const outputs: Array<${outputType}>;`, "export default outputs;"];
}

export function versionBody(versionType: string): string[] {
  const tag = "(pattern: TemplateStringsArray)";
  const doc = "Compiled at build time to a literal with the flag `u`. `\\p{…}` has any property of this version.";
  return [
    member("version", versionType, "The Unicode version, in full."),
    member("regex", `{ ${tag}: RegExp; (flags?: string): ${tag} => RegExp }`, doc),
  ].flatMap(exported);
}
