import { memo } from "../support/memo.ts";
import { LooseIndex } from "./loose.ts";
import type { PropertyEntry, PropertyJson, PropertyKind, PropertyValue } from "./property-json.ts";
import { canonicalJson, everywhere, overlay } from "./canonical.ts";
import { truthOf } from "./routes/read-enumerated.ts";
import { defaultOf, runsOf } from "./runs.ts";
import type { Range, Run } from "./runs.ts";
import { isInCategoryGroup } from "./values.ts";
import type { Spelling, ValueAliases } from "./values.ts";

/** A canonical property, with the aliases of its values if it has any. */
export interface Table {
  json: PropertyJson;
  kind: PropertyKind;
  aliases?: ValueAliases;
}

export interface ValueSet {
  /** One name for all spellings of the value. */
  name: string;
  ranges: Range[];
  /** Its members, if the property is one of strings. */
  sequences?: PropertyEntry[];
}

export function hasSets({ kind, aliases }: Omit<Table, "json">): boolean {
  if (kind === "sequences") return aliases !== undefined;
  return kind === "binary" || kind === "enumerated" || kind === "integer" || kind === "number" || kind === "rational";
}

// A property's JSON never changes, and each of its sets, of which there may be hundreds, asks for these.
const usedValues = new WeakMap<PropertyJson, readonly string[]>();
const wholeRuns = new WeakMap<PropertyJson, readonly Run[]>();

/** The values that occur, sorted; of a list, its members. */
export function valuesOf({ json }: Table): readonly string[] {
  return memo(usedValues, json, () =>
    [...new Set([...json.entries, ...(json.defaults ?? [])].flatMap(({ value }) => value))].toSorted(),
  );
}

/** The name of every set, groups and unused values included. */
export function setNames(table: Table): string[] {
  if (!hasSets(table)) return [];
  if (table.kind === "binary") return ["N", "Y"];
  const { aliases } = table;
  const used = valuesOf(table).map((value) => nameOf(table, value));
  return [...new Set([...used, ...(aliases?.all ?? []).map(({ long }) => nameOf(table, long))])];
}

function nameOf({ aliases }: Table, value: string): string {
  return aliases?.find(value)?.long ?? value;
}

/** The code points that have a value, matched loosely and by alias. For a list, those whose list has it. */
export function findSet(table: Table, text: string): ValueSet | undefined {
  if (!hasSets(table)) return undefined;
  const { json, kind, aliases } = table;
  const used = valuesOf(table);
  // Loose matching would take "-1/2" for "1/2".
  const literal =
    kind === "rational" || kind === "number"
      ? used.find((value) => value === text)
      : new LooseIndex(used, (value) => [value]).find(text);
  const known = aliases?.find(literal ?? text);
  const name = kind === "binary" ? truthOf(text) : (known?.long ?? literal);
  if (name === undefined) return undefined;

  const isGroup = (value: string): boolean =>
    json.property === "General_Category" &&
    known !== undefined &&
    isInCategoryGroup(known.short, aliases?.find(value)?.short ?? value);
  const members = new Set(used.filter((value) => nameOf(table, value) === name || isGroup(value)));
  if (kind === "sequences")
    return { name, ranges: [], sequences: json.entries.filter(({ value }) => members.has(value as string)) };
  const ranges: Range[] = [];
  for (const { first, last, value } of allRuns(json)) {
    if (typeof value === "string" ? !members.has(value) : !value.some((item) => members.has(item))) continue;
    const previous = ranges.at(-1);
    if (previous?.[1] === first - 1) previous[1] = last;
    else ranges.push([first, last]);
  }
  return { name, ranges };
}

function allRuns(json: PropertyJson): readonly Run[] {
  const fallback = defaultOf(json);
  return memo(wholeRuns, json, () => overlay(fallback === undefined ? [] : [everywhere(fallback)], runsOf(json)));
}

/** The property with its values in the given spelling; the same object if that changes nothing. */
export function respell(table: Table, spelling: Spelling): Table {
  const { json, aliases } = table;
  const names = new Map(valuesOf(table).map((value) => [value, aliases?.find(value)?.[spelling] ?? value]));
  if ([...names].every(([from, to]) => from === to)) return table;
  const spell = (value: PropertyValue): PropertyValue =>
    typeof value === "string" ? names.get(value)! : value.map((item) => names.get(item)!).toSorted();
  const fallback = defaultOf(json);
  const respelt = canonicalJson({
    ...json,
    runs: runsOf(json).map((run) => ({ ...run, value: spell(run.value) })),
    defaults: fallback === undefined ? [] : [everywhere(spell(fallback))],
    sequences: json.entries.filter((entry) => entry.sequence),
  });
  return { json: respelt, kind: "enumerated", aliases };
}
