import { compareVersions } from "../support/version.ts";
import type { PropertyKind } from "./property-json.ts";

/** How a property's rows are read. Each names a reader in `routes/`. */
export type Reading =
  | "flag"
  | "enumerated"
  | "combining-class"
  | "script-extensions"
  | "numeric"
  | "mapping"
  | "case-folding"
  | "simple-titlecase"
  | "special-casing"
  | "decomposition-type"
  | "decomposition"
  | "text"
  | "name"
  | "name-alias"
  | "emoji-strings"
  | "sequences"
  | "identifier-type"
  | "confusables"
  | "idna-mapping"
  | "emoji-qualification";

export interface PropertySpec<Name extends string = string> {
  /** The long name, which is also the id of its route. */
  name: Name;
  kind: PropertyKind;
  file: string;
  reading: Reading;
  /** The field that has the value, counted from 0. Without one, a row states that the property holds. */
  field?: number;
  /** The file has several properties, and names one in each row's second field. */
  shared?: boolean;
  /** The default where no `@missing` line gives one, as in old versions. */
  fallback?: string;
  /** `get` gives short aliases. */
  short?: boolean;
  /** The property that it builds on. */
  base?: string;
  /** `get` gives a list of values. */
  list?: boolean;
  /** The first version whose files can give it, and what is amiss before. */
  since?: readonly [version: string, reason: string];
  /** Its values in 16.0.0 and 17.0.0, where no alias file lists them, each as `short;long` or as one name. */
  values?: readonly string[];
  /**
   * Projects may have a property of this name already, or a lock without its file. So a user's property of this name
   * owes nothing to this one, and no wildcard takes it in while another property matches.
   */
  addOn?: boolean;
}

type Details = Partial<Omit<PropertySpec, "name">>;

const UNICODE_DATA = "UnicodeData.txt";
const NORMALIZATION = "DerivedNormalizationProps.txt";
export const SELF = "<code point>";
export const NONE = "<none>";

const SHARED_FLAGS = {
  "PropList.txt": [
    "ASCII_Hex_Digit",
    "Bidi_Control",
    "Dash",
    "Deprecated",
    "Diacritic",
    "Extender",
    "Hex_Digit",
    "Hyphen",
    "IDS_Binary_Operator",
    "IDS_Trinary_Operator",
    "IDS_Unary_Operator",
    "ID_Compat_Math_Continue",
    "ID_Compat_Math_Start",
    "Ideographic",
    "Join_Control",
    "Logical_Order_Exception",
    "Modifier_Combining_Mark",
    "Noncharacter_Code_Point",
    "Other_Alphabetic",
    "Other_Default_Ignorable_Code_Point",
    "Other_Grapheme_Extend",
    "Other_ID_Continue",
    "Other_ID_Start",
    "Other_Lowercase",
    "Other_Math",
    "Other_Uppercase",
    "Pattern_Syntax",
    "Pattern_White_Space",
    "Prepended_Concatenation_Mark",
    "Quotation_Mark",
    "Radical",
    "Regional_Indicator",
    "Sentence_Terminal",
    "Soft_Dotted",
    "Terminal_Punctuation",
    "Unified_Ideograph",
    "Variation_Selector",
    "White_Space",
  ],
  "DerivedCoreProperties.txt": [
    "Alphabetic",
    "Case_Ignorable",
    "Cased",
    "Changes_When_Casefolded",
    "Changes_When_Casemapped",
    "Changes_When_Lowercased",
    "Changes_When_Titlecased",
    "Changes_When_Uppercased",
    "Default_Ignorable_Code_Point",
    "Grapheme_Base",
    "Grapheme_Extend",
    "Grapheme_Link",
    "ID_Continue",
    "ID_Start",
    "Lowercase",
    "Math",
    "Uppercase",
    "XID_Continue",
    "XID_Start",
  ],
  [NORMALIZATION]: [
    "Changes_When_NFKC_Casefolded",
    "Expands_On_NFC",
    "Expands_On_NFD",
    "Expands_On_NFKC",
    "Expands_On_NFKD",
    "Full_Composition_Exclusion",
  ],
  "emoji-data.txt": [
    "Emoji",
    "Emoji_Component",
    "Emoji_Modifier",
    "Emoji_Modifier_Base",
    "Emoji_Presentation",
    "Extended_Pictographic",
  ],
} as const;

/** Where to look for a binary property that the catalogue lacks, or that a version keeps elsewhere. */
export const FLAG_FILES: readonly string[] = [...Object.keys(SHARED_FLAGS), "DerivedBinaryProperties.txt"];

export function sharedFlag<const Name extends string>(name: Name, file: string): PropertySpec<Name> {
  return { name, kind: "binary", file, reading: "flag", shared: true, fallback: "N" };
}

function enumerated<const Name extends string>(
  name: Name,
  file: string,
  fallback: string,
  details?: Details,
): PropertySpec<Name> {
  return { name, kind: "enumerated", file, reading: "enumerated", field: 1, fallback, ...details };
}

function mapping<const Name extends string>(
  name: Name,
  kind: "point-map" | "string-map",
  file: string,
  field: number,
  details?: Details,
): PropertySpec<Name> {
  return { name, kind, file, reading: "mapping", field, fallback: SELF, ...details };
}

function text<const Name extends string>(
  name: Name,
  file: string,
  field: number,
  details?: Details,
): PropertySpec<Name> {
  return { name, kind: "text", file, reading: "text", field, fallback: NONE, ...details };
}

function emojiStrings<const Name extends string>(name: Name, file: string, details?: Details): PropertySpec<Name> {
  return { name, kind: "strings", file, reading: "emoji-strings", ...details };
}

function addOn<const Name extends string>(spec: PropertySpec<Name>, since: PropertySpec["since"]): PropertySpec<Name> {
  return { ...spec, since, addOn: true };
}

const IDENTIFIER_TYPES = `Default_Ignorable Deprecated Exclusion Inclusion Limited_Use Not_Character Not_NFKC Not_XID
  Obsolete Recommended Technical Uncommon_Use`.split(/\s+/);
const IDNA_SINCE = ["5.2.0", "UTS #46 has no table for it"] as const;

const short = true;
const shared = true;

const SPECS = [
  ...Object.entries(SHARED_FLAGS).flatMap(([file, names]) => names.map((name) => sharedFlag(name, file))),
  { name: "Bidi_Mirrored", kind: "binary", file: UNICODE_DATA, reading: "flag", field: 9, fallback: "N" },
  { name: "Composition_Exclusion", kind: "binary", file: "CompositionExclusions.txt", reading: "flag", fallback: "N" },

  enumerated("Age", "DerivedAge.txt", "Unassigned", { short }),
  enumerated("Bidi_Class", "DerivedBidiClass.txt", "L", { short }),
  enumerated("Bidi_Paired_Bracket_Type", "BidiBrackets.txt", "n", { short, field: 2 }),
  enumerated("Block", "Blocks.txt", "No_Block"),
  enumerated("Canonical_Combining_Class", UNICODE_DATA, "0", { kind: "integer", reading: "combining-class", field: 3 }),
  enumerated("Decomposition_Type", UNICODE_DATA, "None", { reading: "decomposition-type", field: 5 }),
  enumerated("East_Asian_Width", "EastAsianWidth.txt", "N", { short }),
  enumerated("General_Category", UNICODE_DATA, "Cn", { short, field: 2 }),
  enumerated("Grapheme_Cluster_Break", "GraphemeBreakProperty.txt", "Other"),
  enumerated("Hangul_Syllable_Type", "HangulSyllableType.txt", "NA", { short }),
  enumerated("Indic_Conjunct_Break", "DerivedCoreProperties.txt", "None", { shared, field: 2 }),
  enumerated("Indic_Matra_Category", "IndicMatraCategory.txt", "NA"),
  enumerated("Indic_Positional_Category", "IndicPositionalCategory.txt", "NA"),
  enumerated("Indic_Syllabic_Category", "IndicSyllabicCategory.txt", "Other"),
  enumerated("Joining_Group", "DerivedJoiningGroup.txt", "No_Joining_Group"),
  enumerated("Joining_Type", "DerivedJoiningType.txt", "U", { short }),
  enumerated("Line_Break", "LineBreak.txt", "XX", { short }),
  ...(["NFC", "NFD", "NFKC", "NFKD"] as const).map((form) =>
    enumerated(`${form}_Quick_Check`, NORMALIZATION, "Y", { short, shared, field: 2 }),
  ),
  enumerated("Numeric_Type", "DerivedNumericType.txt", "None"),
  enumerated("Script", "Scripts.txt", "Unknown"),
  enumerated("Script_Extensions", "ScriptExtensions.txt", "Unknown", {
    reading: "script-extensions",
    base: "Script",
    list: true,
  }),
  enumerated("Sentence_Break", "SentenceBreakProperty.txt", "Other"),
  enumerated("Vertical_Orientation", "VerticalOrientation.txt", "R", { short }),
  enumerated("Word_Break", "WordBreakProperty.txt", "Other"),

  { name: "Numeric_Value", kind: "rational", file: "DerivedNumericValues.txt", reading: "numeric", fallback: "NaN" },

  mapping("Bidi_Mirroring_Glyph", "point-map", "BidiMirroring.txt", 1, { fallback: NONE }),
  mapping("Bidi_Paired_Bracket", "point-map", "BidiBrackets.txt", 1, { fallback: NONE }),
  mapping("Equivalent_Unified_Ideograph", "point-map", "EquivalentUnifiedIdeograph.txt", 1, { fallback: NONE }),
  mapping("Simple_Uppercase_Mapping", "point-map", UNICODE_DATA, 12),
  mapping("Simple_Lowercase_Mapping", "point-map", UNICODE_DATA, 13),
  mapping("Simple_Titlecase_Mapping", "point-map", UNICODE_DATA, 14, { reading: "simple-titlecase" }),
  mapping("Simple_Case_Folding", "point-map", "CaseFolding.txt", 2, { reading: "case-folding" }),
  mapping("Case_Folding", "string-map", "CaseFolding.txt", 2, { reading: "case-folding" }),
  ...(["Lowercase", "Titlecase", "Uppercase"] as const).map((form, index) =>
    mapping(`${form}_Mapping`, "string-map", "SpecialCasing.txt", index + 1, {
      reading: "special-casing",
      base: `Simple_${form}_Mapping`,
    }),
  ),
  mapping("Decomposition_Mapping", "string-map", UNICODE_DATA, 5, { reading: "decomposition" }),
  ...(["FC_NFKC_Closure", "NFKC_Casefold", "NFKC_Simple_Casefold"] as const).map((name) =>
    mapping(name, "string-map", NORMALIZATION, 2, { shared }),
  ),

  text("Name", UNICODE_DATA, 1, { kind: "name", reading: "name" }),
  text("Name_Alias", "NameAliases.txt", 1, { kind: "aliases", reading: "name-alias" }),
  text("Unicode_1_Name", UNICODE_DATA, 10),
  text("ISO_Comment", UNICODE_DATA, 11),
  text("Jamo_Short_Name", "Jamo.txt", 1),

  ...(
    [
      "Basic_Emoji",
      "Emoji_Keycap_Sequence",
      "RGI_Emoji_Flag_Sequence",
      "RGI_Emoji_Modifier_Sequence",
      "RGI_Emoji_Tag_Sequence",
    ] as const
  ).map((name) => emojiStrings(name, "emoji-sequences.txt", { shared })),
  emojiStrings("RGI_Emoji_ZWJ_Sequence", "emoji-zwj-sequences.txt", { shared }),
  emojiStrings("RGI_Emoji", "emoji-sequences.txt", {
    base: "RGI_Emoji_ZWJ_Sequence",
    since: ["12.0.0", "its emoji data has no Basic_Emoji, which is a part of RGI_Emoji"],
  }),

  { name: "Named_Sequences", kind: "sequences", file: "NamedSequences.txt", reading: "sequences" },
  { name: "Special_Casing", kind: "sequences", file: "SpecialCasing.txt", reading: "sequences" },
  { name: "Standardized_Variants", kind: "sequences", file: "StandardizedVariants.txt", reading: "sequences" },

  addOn(enumerated("Identifier_Status", "IdentifierStatus.txt", "Restricted", { values: ["Allowed", "Restricted"] }), [
    "9.0.0",
    "UTS #39 has it only in the older syntax of xidmodifications.txt",
  ]),
  addOn(
    enumerated("Identifier_Type", "IdentifierType.txt", "Not_Character", {
      reading: "identifier-type",
      list: true,
      values: IDENTIFIER_TYPES,
    }),
    ["10.0.0", "UTS #39 has it only in an older syntax, with other values and another default"],
  ),
  addOn(mapping("Confusable_MA", "string-map", "confusables.txt", 1, { reading: "confusables" }), [
    "6.3.0",
    "UTS #39 has no data under that version's number",
  ]),
  addOn(
    enumerated("Idn_Status", "IdnaMappingTable.txt", "disallowed", {
      values: ["deviation", "disallowed", "ignored", "mapped", "valid"],
    }),
    IDNA_SINCE,
  ),
  addOn(mapping("Idn_Mapping", "string-map", "IdnaMappingTable.txt", 2, { reading: "idna-mapping" }), IDNA_SINCE),
  addOn(
    {
      name: "RGI_Emoji_Qualification",
      kind: "sequences",
      file: "emoji-test.txt",
      reading: "emoji-qualification",
      // UTS #51, ED-28.
      values: ["FQE;Fully_Qualified", "MQE;Minimally_Qualified", "UQE;Unqualified", "component;Standalone_Component"],
    },
    ["12.0.0", "its emoji-test.txt, if it has one, is in an older syntax with other statuses"],
  ),
] as const;

/** Every built-in property but the fields of Unihan and its kin, which their files name. */
export const CATALOGUE: readonly PropertySpec[] = SPECS;

export type BuiltinRouteId = (typeof SPECS)[number]["name"] | `k${Capitalize<string>}`;

export function specOf(name: string | undefined): PropertySpec | undefined {
  return CATALOGUE.find((spec) => spec.name === name);
}

/** Why a version is too old for a property, if it is. */
export function tooOldFor({ name, since }: PropertySpec, version: string): string | undefined {
  if (!since || compareVersions(version, since[0]) >= 0) return undefined;
  return `Unicode ${version} has no property "${name}": ${since[1]}. It can be imported from ${since[0]} on.`;
}
