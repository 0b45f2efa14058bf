/** Stands for the Unihan files, whose names vary by version. */
export const UNIHAN_ARCHIVE = "Unihan.zip";

const FOLDERS: Record<string, string> = {
  ucd: `ArabicShaping BidiBrackets BidiCharacterTest BidiMirroring BidiTest Blocks CJKRadicals CaseFolding
    CompositionExclusions DerivedAge DerivedCoreProperties DerivedNormalizationProps DoNotEmit EastAsianWidth
    EmojiSources EquivalentUnifiedIdeograph HangulSyllableType Index IndicMatraCategory IndicPositionalCategory
    IndicSyllabicCategory Jamo LineBreak NameAliases NamedSequences NamedSequencesProv NamesList
    NormalizationCorrections NormalizationTest NushuSources PropList PropertyAliases PropertyValueAliases
    ScriptExtensions Scripts SpecialCasing StandardizedVariants TangutSources USourceData UnicodeData Unikemet
    VerticalOrientation`,
  "ucd/auxiliary": `GraphemeBreakProperty GraphemeBreakTest LineBreakTest SentenceBreakProperty SentenceBreakTest
    WordBreakProperty WordBreakTest`,
  "ucd/emoji": "emoji-data emoji-sequences emoji-test emoji-variation-sequences emoji-zwj-sequences",
  "ucd/extracted": `DerivedBidiClass DerivedBinaryProperties DerivedCombiningClass DerivedDecompositionType
    DerivedEastAsianWidth DerivedGeneralCategory DerivedJoiningGroup DerivedJoiningType DerivedLineBreak DerivedName
    DerivedNumericType DerivedNumericValues`,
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
