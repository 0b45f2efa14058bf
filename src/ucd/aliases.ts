import { memo } from "../support/memo.ts";
import { specOf } from "./catalogue.ts";
import { readEmbedded } from "./embedded.ts";
import { fieldOf, splitLines, withRange } from "./lines.ts";
import type { DataLine, RangeLine } from "./lines.ts";
import { LooseIndex, looseKey } from "./loose.ts";

/** The names of one property or value. */
export type Names = readonly [short: string, long: string, ...others: string[]];

/** What PropertyValueAliases.txt says, by the loose key of the property's name as written there. */
export interface ValueAliasData {
  /** Each value's fields, joined by `;`: cheap to keep and hash, and split only for the properties in use. */
  values: Map<string, string[]>;
  defaults: Map<string, Pick<RangeLine, "first" | "last" | "fields">[]>;
}

export function parsePropertyAliases(lines: readonly DataLine[]): Names[] {
  return lines
    .filter((line) => !line.missing)
    .map((line) => [fieldOf(line, 0), fieldOf(line, 1), ...line.fields.slice(2).filter(Boolean)]);
}

export function parseValueAliases(lines: readonly DataLine[]): ValueAliasData {
  const data: ValueAliasData = { values: new Map(), defaults: new Map() };
  for (const line of lines) {
    fieldOf(line, 2, line.missing);
    if (line.missing) {
      const { first, last, fields } = withRange(line);
      memo(data.defaults, looseKey(fields[1]!), () => []).push({ first, last, fields });
    } else {
      memo(data.values, looseKey(fieldOf(line, 0)), () => []).push(
        [fieldOf(line, 1), ...line.fields.slice(2).filter(Boolean)].join(";"),
      );
    }
  }
  return data;
}

function indexNames(items: readonly Names[]): LooseIndex<Names> {
  return new LooseIndex(items, (names) => names);
}

/** Properties that the embedded version's alias file lacks: dropped ones, and those of UTS #39, #46 and #51. */
const FURTHER_PROPERTIES: Names[] = [
  ["InMC", "Indic_Matra_Category"],
  ["Emoji_Flag_Sequence", "RGI_Emoji_Flag_Sequence"],
  ["Emoji_Modifier_Sequence", "RGI_Emoji_Modifier_Sequence"],
  ["Emoji_Tag_Sequence", "RGI_Emoji_Tag_Sequence"],
  ["Emoji_ZWJ_Sequence", "RGI_Emoji_ZWJ_Sequence"],
  ["ID_Status", "Identifier_Status"],
  ["ID_Type", "Identifier_Type"],
  ...[
    "Basic_Emoji",
    "Emoji_Keycap_Sequence",
    "RGI_Emoji",
    "Named_Sequences",
    "Standardized_Variants",
    "Special_Casing",
    "Confusable_MA",
    "Idn_Status",
    "Idn_Mapping",
    "RGI_Emoji_Qualification",
  ].map((name): Names => [name, name]),
];

const embeddedLines = (name: string): DataLine[] => splitLines(readEmbedded(name).toString(), name);
// These never change, so they may outlive a build.
let properties: LooseIndex<Names> | undefined;
let values: ValueAliasData | undefined;

/** The embedded version's property names, which stand in where a version's own file is absent or silent. */
export function builtinProperties(): LooseIndex<Names> {
  return (properties ??= indexNames([
    ...parsePropertyAliases(embeddedLines("PropertyAliases.txt")),
    ...FURTHER_PROPERTIES,
  ]));
}

export function builtinValueAliases(): ValueAliasData {
  return (values ??= parseValueAliases(embeddedLines("PropertyValueAliases.txt")));
}

/** The alias files of one version, where its sources have them. */
export interface VersionAliases {
  version: string;
  properties?: readonly Names[];
  values?: ValueAliasData;
}

/** A property as one version knows it. */
export interface PropertyNames {
  /** The version's own long name: `STerm` in 8.0.0. */
  name: string;
  /** The long name in the embedded version, if that has the property: `Sentence_Terminal`. */
  builtinName: string | undefined;
  aliases: string[];
  /** The version's alias file has it. */
  listed: boolean;
}

const indexes = new WeakMap<readonly Names[], LooseIndex<Names>>();

export function findPropertyNames(text: string, { properties: own = [] }: VersionAliases): PropertyNames | undefined {
  const index = memo(indexes, own, () => indexNames(own));
  const longFirst = (names: Names): string[] => [names[1], ...names];
  const direct = index.find(text);
  const builtin = builtinProperties().findAny(direct ? longFirst(direct) : [text]);
  const listed = direct ?? (builtin && index.findAny(longFirst(builtin)));
  const names = listed ?? builtin;
  return (
    names && {
      name: names[1],
      builtinName: builtin?.[1],
      aliases: [...names, ...(builtin ?? [])],
      listed: listed !== undefined,
    }
  );
}

/** Whether a user's property of this name replaces a built-in one, and so takes its type and its values' aliases. */
export function replacesBuiltin(name: string): boolean {
  const builtin = builtinProperties().find(name);
  return builtin !== undefined && !specOf(builtin[1])?.addOn;
}

/**
 * Of the built-in properties that a wildcard matches, only those of the lowest rank count. Unihan and the sequences
 * (1) are large, or downloads of their own; the add-ons (2) must not bring new files into what a wildcard has locked.
 */
export function wildcardRank(name: string): number {
  const builtin = builtinProperties().find(name)?.[1] ?? name;
  const spec = specOf(builtin);
  if (!spec) return /^k[A-Z]/.test(builtin) ? 1 : 0;
  return spec.addOn ? 2 : spec.kind === "strings" || spec.kind === "sequences" ? 1 : 0;
}

/** Each way to write a property in an id, the given one first. */
export function namesOf(name: string, aliases: VersionAliases): string[] {
  return [...new Set([name, ...(findPropertyNames(name, aliases)?.aliases ?? [])])];
}
