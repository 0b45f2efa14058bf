import { compareVersions } from "../support/version.ts";

/** Stands for the Unihan files, whose names vary by version. */
export const UNIHAN_ARCHIVE = "Unihan.zip";

const FOLDERS: Record<string, string> = {
  ucd: `ArabicShaping BidiBrackets BidiCharacterTest BidiMirroring BidiTest Blocks CJKRadicals CaseFolding
    CompositionExclusions DerivedAge DerivedCoreProperties DerivedNormalizationProps DoNotEmit EastAsianWidth
    EmojiSources EquivalentUnifiedIdeograph HangulSyllableType Index IndicMatraCategory IndicPositionalCategory
    IndicSyllabicCategory Jamo JurchenSources LineBreak NameAliases NamedSequences NamedSequencesProv NamesList
    NormalizationCorrections NormalizationTest NushuSources PropList PropertyAliases PropertyValueAliases
    ScriptExtensions Scripts SealSources SpecialCasing StandardizedVariants TangutSources USourceData UnicodeData Unikemet
    VerticalOrientation`,
  "ucd/auxiliary": `GraphemeBreakProperty GraphemeBreakTest LineBreakTest SentenceBreakProperty SentenceBreakTest
    WordBreakProperty WordBreakTest`,
  "ucd/emoji": "emoji-data emoji-sequences emoji-test emoji-variation-sequences emoji-zwj-sequences",
  "ucd/extracted": `DerivedBidiClass DerivedBinaryProperties DerivedCombiningClass DerivedDecompositionType
    DerivedEastAsianWidth DerivedGeneralCategory DerivedJoiningGroup DerivedJoiningType DerivedLineBreak DerivedName
    DerivedNumericType DerivedNumericValues`,
  "ucd/idna": "IdnaMappingTable",
  "ucd/security": "IdentifierStatus IdentifierType confusables",
};

const PATHS = new Map([
  [UNIHAN_ARCHIVE.toLowerCase(), `ucd/${UNIHAN_ARCHIVE}`],
  ...Object.entries(FOLDERS).flatMap(([folder, names]) =>
    names.split(/\s+/).map((name): [string, string] => [`${name.toLowerCase()}.txt`, `${folder}/${name}.txt`]),
  ),
]);

/** The paths of all well-known files, like `ucd/emoji/emoji-data.txt`. */
export const OFFICIAL_PATHS: readonly string[] = [...PATHS.values()];

/** Where the UCD keeps the file of this name, in any letter case. */
export function officialPath(name: string): string | undefined {
  return PATHS.get(name.toLowerCase());
}

export function isUnihanFile(name: string): boolean {
  return /^Unihan(?:_\w+)?\.txt$/i.test(name);
}

/** Emoji versions have had the numbers of Unicode's since 11.0. These are the last ones for the versions before. */
const EARLY_EMOJI: Record<string, string> = { "8.0.0": "2.0", "9.0.0": "4.0", "10.0.0": "5.0" };

/** The version of UTS #51 that belongs to a Unicode version, like `16.0`. */
export function emojiVersionOf(version: string): string | undefined {
  return compareVersions(version, "11.0.0") < 0 ? EARLY_EMOJI[version] : version.split(".", 2).join(".");
}
