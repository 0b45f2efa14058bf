import { compareVersions } from "../store/version.ts";

// Where unicode.org/Public keeps things. Paths that come in are a store's: `emoji/emoji-test.txt`.

const SEQUENCE_FILES = ["emoji/emoji-sequences.txt", "emoji/emoji-zwj-sequences.txt", "emoji/emoji-test.txt"];
const EMOJI_DATA_FILES = ["emoji/emoji-data.txt", "emoji/emoji-variation-sequences.txt"];

/** What Unihan.zip holds in one version or another (UAX #38). */
export const UNIHAN_FILES: readonly string[] = [
  "Unihan.txt",
  "Unihan_DictionaryIndices.txt",
  "Unihan_DictionaryLikeData.txt",
  "Unihan_IRGSources.txt",
  "Unihan_NormativeProperties.txt",
  "Unihan_NumericValues.txt",
  "Unihan_OtherMappings.txt",
  "Unihan_RadicalStrokeCounts.txt",
  "Unihan_Readings.txt",
  "Unihan_Variants.txt",
];

const since = (version: string, first: string): boolean => compareVersions(version, first) >= 0;

/** The emoji files that lie outside the version's `ucd` folder, and so outside its listing. */
export function emojiFilesApart(version: string): string[] {
  if (!since(version, "11.0.0")) return [];
  return since(version, "13.0.0") ? SEQUENCE_FILES : [...SEQUENCE_FILES, ...EMOJI_DATA_FILES];
}

/** A file's path on the server, or `undefined` if the version can't have it. */
export function publicPath(version: string, path: string): string | undefined {
  if (emojiFilesApart(version).includes(path)) {
    if (since(version, "17.0.0")) return `${version}/${path}`;
    return `emoji/${version.split(".", 2).join(".")}/${path.slice("emoji/".length)}`;
  }
  // Emoji versions have the numbers of Unicode's only from 11.0: emoji/5.0 belongs to Unicode 10.0.
  return path.startsWith("emoji/") && !since(version, "13.0.0") ? undefined : `${version}/ucd/${path}`;
}
