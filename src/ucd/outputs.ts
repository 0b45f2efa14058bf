import { canonicalJson, disjoint, everywhere, overlay, stack } from "./canonical.ts";
import { NONE, SELF } from "./catalogue.ts";
import type { PropertySpec } from "./catalogue.ts";
import type { DerivedJson } from "./derived/tabulate.ts";
import { excerpt, parseCodePoint, parseRange, parseSequence } from "./lines.ts";
import type { Blame } from "./lines.ts";
import type { PropertyEntry, PropertyJson, PropertyKind, PropertyValue } from "./property-json.ts";
import { truthOf } from "./routes/read-enumerated.ts";
import { withoutIdentities } from "./routes/read-mappings.ts";
import { RATIONAL } from "./routes/read-numeric.ts";
import { LAST_CODE_POINT, toHex } from "./runs.ts";
import type { Run } from "./runs.ts";

// Checks what a user's route says is a PropertyJson, and brings it into the form that built-in properties have.

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && [...value].every((item) => typeof item === "string");

/** The property that an output claims to be, if it looks like a `PropertyJson` at all. */
export function claimedProperty(output: unknown): string | undefined {
  return isObject(output) && typeof output.property === "string" ? output.property : undefined;
}

function show(value: unknown): string {
  try {
    return excerpt(JSON.stringify(value) ?? String(value));
  } catch {
    return excerpt(String(value));
  }
}

interface Item extends Run {
  /** Set, in place of `first` and `last`, for a sequence. */
  sequence?: string[];
  label(): string;
  blame: Blame;
}

function readItems(list: unknown, field: string, blameOutput: Blame): Item[] {
  if (!Array.isArray(list)) throw blameOutput(`${field} must be an array, not ${show(list)}`);
  return Array.from(list, (entry: unknown, index): Item => {
    const label = (): string => `${field}[${index}] ${show(entry)}`;
    const blame: Blame = (problem) => blameOutput(`${label()}: ${problem}`);
    if (!isObject(entry)) throw blame("an entry must be an object");
    const { range, codePoint, sequence, value } = entry;
    if (typeof value !== "string" && !isStrings(value)) throw blame("value must be a string or an array of strings");
    if ([range, codePoint, sequence].filter((position) => position !== undefined).length !== 1) {
      throw blame("give exactly one of range, codePoint and sequence");
    }
    if (sequence !== undefined) {
      if (!isStrings(sequence) || sequence.length === 0 || field === "defaults")
        throw blame("sequence must be an array of code points in hex, in an entry");
      return {
        first: 0,
        last: 0,
        sequence: sequence.map((hex) => toHex(parseCodePoint(hex, blame, 1))),
        value,
        label,
        blame,
      };
    }
    if (typeof (range ?? codePoint) !== "string") throw blame('write code points as strings of hex, such as "0041"');
    const point = typeof codePoint === "string" ? parseCodePoint(codePoint, blame, 1) : undefined;
    const [first, last] = point === undefined ? parseRange(range as string, blame, 1) : [point, point];
    return { first, last, value, label, blame };
  });
}

const isOverall = ({ first, last }: Run): boolean => first === 0 && last === LAST_CODE_POINT;

function inferKind(entries: Item[], defaults: Item[]): PropertyKind {
  const overall = defaults.findLast(isOverall)?.value;
  const values = [...entries.filter((entry) => !entry.sequence), ...defaults].map(({ value }) => value);
  if (values.length === 0 && entries.length > 0) return "sequences";
  if (overall === SELF) return "string-map";
  if (overall === NONE && values.every((value) => typeof value === "string")) return "text";
  return overall === "N" && values.every((value) => value === "Y" || value === "N") ? "binary" : "enumerated";
}

/** The value as its kind writes it. */
function valueFor(kind: PropertyKind, { value, blame, sequence }: Item): PropertyValue {
  const text = typeof value === "string" ? value : undefined;
  const expect = (fits: boolean, what: string): PropertyValue => {
    if (!fits) throw blame(`the value must be ${what}`);
    return value;
  };
  if (kind === "enumerated" || (sequence && kind !== "strings")) return value;
  switch (kind) {
    case "binary":
      return truthOf(text ?? "") ?? expect(false, '"Y" or "N"');
    case "strings":
      return expect(text === "Y", '"Y"');
    case "integer":
      return String(Number(expect(/^\d{1,9}$/.test(text ?? ""), "a whole number in a string")));
    case "rational":
      return expect(RATIONAL.test(text ?? ""), 'a number such as "10" or "1/2"');
    case "aliases":
      return expect(isStrings(value) && value.every((item) => item.includes(";")), 'an array of "alias;type"');
    case "point-map":
    case "string-map": {
      const points = parseSequence([value].flat().join(" ").trim(), blame, 1).map(toHex);
      expect(kind === "string-map" || points.length === 1, "one code point");
      return points;
    }
    case "sequences":
      throw blame("every entry must be a sequence");
    default:
      return expect(text !== undefined, "a string");
  }
}

function metaOf(outputs: Fields[], blame: Blame): PropertyJson["meta"] {
  const given = outputs.map(({ meta }) => meta).filter((meta) => meta !== undefined);
  if (given.length === 0) return undefined;
  if (!given.every(isObject)) throw blame("meta must be an object");
  const refuseLoss = (key: string, value: unknown): unknown => {
    if (value instanceof Map || value instanceof Set || typeof value === "function")
      throw new Error(`"${key}" is no JSON value`);
    return value;
  };
  try {
    return JSON.parse(
      JSON.stringify(Object.fromEntries(given.flatMap((meta) => Object.entries(meta))), refuseLoss),
    ) as Fields;
  } catch (error) {
    throw blame(`meta can't be written as JSON: ${(error as Error).message}`);
  }
}

/** Kinds whose values have a form of their own in JSON, on which other parts of the plugin rely. */
const NOT_DERIVABLE: PropertyKind[] = ["point-map", "string-map", "name", "aliases", "strings", "sequences"];

/** The table of a derived property, which is canonical already. */
export function readDerived(output: unknown, replaced?: PropertySpec): { json: PropertyJson; kind: PropertyKind } {
  const { kind, ...json } = output as DerivedJson;
  if (replaced && NOT_DERIVABLE.includes(replaced.kind))
    throw new Error(`The derived property "${json.property}" can't replace ${replaced.name}. Give it another name.`);
  return { json, kind };
}

/**
 * Merges the outputs that one route gave for one property, one for each file that it matched.
 * `replaced` is the built-in property of that name, whose result type users' code relies on.
 */
export function readOutputs(
  outputs: unknown[],
  routeId: string,
  version: string,
  replaced?: PropertySpec,
): { json: PropertyJson; kind: PropertyKind } {
  const parts = outputs as Fields[];
  const property = claimedProperty(parts[0])!;
  const blame: Blame = (problem) =>
    new Error(`Route "${routeId}" gave a malformed property ${show(property)}: ${problem}`);
  for (const part of parts) {
    if (part.version !== version) throw blame(`version must be "${version}", not ${show(part.version)}`);
    if (typeof part.file !== "string") throw blame(`file must be a string, not ${show(part.file)}`);
  }
  const entries = parts.flatMap((part) => readItems(part.entries, "entries", blame));
  const stated = parts.flatMap((part) => readItems(part.defaults ?? [], "defaults", blame));
  const kind = replaced?.kind ?? inferKind(entries, stated);

  // Every kind but the enumerated one has its own word for "no value", and no other overall default.
  const fixed = kind === "enumerated" ? undefined : (replaced?.fallback ?? stated.findLast(isOverall)?.value);
  for (const item of [...entries, ...stated]) if (item.value !== fixed) item.value = valueFor(kind, item);
  const explicit = disjoint(
    entries.filter((entry) => !entry.sequence),
    (a, b, at) => blame(`${a.label()} and ${b.label()} disagree on ${at}`),
  );
  const runs = fixed === undefined ? explicit : overlay(stack(stated), explicit);
  const sequences = entries.flatMap(({ sequence, value }): PropertyEntry[] => (sequence ? [{ sequence, value }] : []));
  const json = canonicalJson({
    version,
    property,
    file: parts[0]!.file as string,
    runs: withoutIdentities(runs, fixed),
    defaults: fixed === undefined ? stated : [everywhere(fixed)],
    sequences,
    meta: metaOf(parts, blame),
  });
  return { json, kind };
}
