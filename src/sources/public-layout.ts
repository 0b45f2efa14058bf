import { fileAt, isBesideUcd, onlyByName, storePath } from "../pipeline/file.ts";
import type { FileContext } from "../pipeline/file.ts";
import { compareVersions } from "../support/version.ts";
import { emojiVersionOf, OFFICIAL_PATHS } from "../ucd/files.ts";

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

/** The emoji files that lie outside the version's `ucd` folder. */
function emojiFilesApart(version: string): string[] {
  if (since(version, "13.0.0")) return SEQUENCE_FILES;
  if (since(version, "9.0.0")) return [...SEQUENCE_FILES, ...EMOJI_DATA_FILES];
  // The rows of emoji 2.0's sequence files name no property.
  return emojiVersionOf(version) ? EMOJI_DATA_FILES.slice(0, 1) : [];
}

/** The well-known files that lie outside the version's `ucd` folder, and so outside its listing. */
export function filesApart(version: string): string[] {
  return [...emojiFilesApart(version), ...OFFICIAL_PATHS.filter(isBesideUcd).map(storePath)];
}

/** The folders at the top that hold files of a version, by the folder that a store has them in. */
export function foldersApart(version: string): Map<string, string> {
  const folders = new Map(["security", "idna"].map((name) => [name, `${name}/${version}`]));
  const emoji = emojiVersionOf(version);
  return emoji ? folders.set("emoji", `emoji/${emoji}`) : folders;
}

/** Describes a file from one of those folders. Only the emoji files from 11.0.0 on are offered to every route. */
export function fileApart(version: string, path: string): FileContext {
  const file = fileAt(version, path);
  return isBesideUcd(path) || !since(version, "11.0.0") ? onlyByName(file) : file;
}

/** A file's path on the server, or `undefined` if the version can't have it. */
export function publicPath(version: string, path: string): string | undefined {
  if (isBesideUcd(path) || emojiFilesApart(version).includes(path)) {
    if (since(version, "17.0.0")) return `${version}/${path}`;
    return path.replace(/^[^/]+/, (folder) => foldersApart(version).get(folder)!);
  }
  return path.startsWith("emoji/") && !since(version, "13.0.0") ? undefined : `${version}/ucd/${path}`;
}
