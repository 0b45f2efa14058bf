import { hasSets, respell, valuesOf } from "../../ucd/sets.ts";
import { propertyBody, setBody, type Shape } from "./bodies.ts";
import { MAX_LITERALS } from "./type-text.ts";

/** The types of all the ids that begin with one property. It is plain JSON. */
export interface PropertyTypes {
  body: string[];
  /** With each of `SPELLINGS`, if it takes `?values=`. */
  spelled: string[][];
  /** The names of its sets, in every spelling; or `*`, where they are too many. */
  sets: string[];
  setBody: string[];
}

export interface DeclaredProperty extends PropertyTypes {
  /** Each way to write it in an id. */
  names: readonly string[];
}

export const SPELLINGS = ["short", "long"] as const;

/** In an id a `?` begins the query, and in a declaration a `*` stands for anything. */
export const isWritable = (name: string): boolean => name !== "" && !/[*?]/.test(name);

export const BINARY_SETS: string[] = ["Y", "N", "Yes", "No"];

function setNamesOf(property: Shape): string[] {
  const { kind, json, aliases } = property;
  if (kind === "binary") return BINARY_SETS;
  if (!hasSets(property)) return [];
  const used = json ? valuesOf({ json, kind }) : [];
  if (used.length > MAX_LITERALS) return ["*"];
  const listed = aliases?.all.flatMap(({ long }) => aliases.find(long)?.all ?? []) ?? [];
  return [...new Set([...listed, ...used])].filter((name) => name !== "n/a" && isWritable(name)).toSorted();
}

export function typesOf(shape: Shape): PropertyTypes {
  const { kind, json, aliases } = shape;
  const spelled = (kind === "enumerated" || kind === "integer" ? SPELLINGS : []).map((spelling) =>
    propertyBody({ ...shape, kind: "enumerated", ...(json && respell({ json, kind, aliases }, spelling)) }),
  );
  return { body: propertyBody(shape), spelled, sets: setNamesOf(shape), setBody: setBody(kind) };
}
