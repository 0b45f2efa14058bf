import { deliveryOf } from "../fs/delivery.ts";
import { asBuffer } from "../support/bytes.ts";
import { compareVersions } from "../support/version.ts";

interface Ending {
  /** The first version in which these files are known to end so. */
  since: string;
  names: RegExp;
  /** As a message calls it. */
  what: string;
  pattern: RegExp;
}

const EOF_LINE = { what: "the line `# EOF`", pattern: /^# ?EOF\s*$/m };

/** How the official files end. The first whose `names` match counts; Unikemet.txt and a few more have no such sign. */
const ENDINGS: Ending[] = [
  { since: "4.1.0", names: /^UnicodeData\./, what: "the row of U+10FFFD", pattern: /^10FFFD;/m },
  {
    since: "16.0.0",
    names: /^(?:Identifier(?:Status|Type)|confusables|IdnaMappingTable)\./,
    what: "its closing total",
    pattern: /^# total[^:\n]*: \d+\s*(?![^])/im,
  },
  { since: "10.0.0", names: /^emoji-data\./, ...EOF_LINE },
  { since: "11.0.0", names: /^emoji-(?:sequences|test|zwj-sequences)\./, ...EOF_LINE },
  {
    since: "15.0.0",
    names:
      /^(?:\w+(?:Sources|BreakTest)|(?:Bidi|BidiCharacter|Normalization)Test|DerivedName|DoNotEmit|EquivalentUnifiedIdeograph|USourceData|VerticalOrientation|emoji-variation-sequences)\./,
    ...EOF_LINE,
  },
  {
    since: "8.0.0",
    names:
      /^(?:ArabicShaping|Bidi(?:Brackets|Mirroring)|Blocks|CJKRadicals|CaseFolding|CompositionExclusions|Derived\w+|EastAsianWidth|HangulSyllableType|Indic\w+Category|Jamo|LineBreak|Name(?:Aliases|dSequences(?:Prov)?)|NormalizationCorrections|Prop(?:List|erty(?:Value)?Aliases)|Script(?:s|Extensions)|SpecialCasing|StandardizedVariants|\w+BreakProperty)\./,
    ...EOF_LINE,
  },
];

/** A zip archive's directory ends with a record of at most this size (APPNOTE 4.3.16). */
const ZIP_END_BYTES = 22 + 0xffff;

/** Whether a file opens with the Consortium's copyright line. */
export function hasOfficialHeader(text: string): boolean {
  return /^#.*Unicode\S*, Inc\./m.test(text.slice(0, 1024));
}

/**
 * What shows that a download was cut short, if anything does. A server may hold its owner's own files under the
 * official names, so the less the transfer itself proves, the more is asked of the content.
 */
export function signOfCut(version: string, path: string, bytes: Uint8Array): string | undefined {
  const end = deliveryOf(bytes)?.end ?? "length";
  const buffer = asBuffer(bytes);
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (name.endsWith(".zip") && end !== "length") {
    const isZip = buffer.toString("latin1", 0, 2) === "PK";
    return isZip && !buffer.subarray(-ZIP_END_BYTES).includes("PK\x05\x06")
      ? "the archive has no directory"
      : undefined;
  }
  const head = buffer.toString("latin1", 0, 1024);
  // An error page has a message of its own, and UTF-16 is no official file.
  if (!name.endsWith(".txt") || /^\s*<|\0/.test(head)) return undefined;

  const isOfficial = hasOfficialHeader(head) || (end !== "length" && head.startsWith("0000;<control>;"));
  if (end === "length" && !isOfficial) return undefined;
  const ending = ENDINGS.find(({ names }) => names.test(name));
  if (ending && compareVersions(version, ending.since) >= 0 && (isOfficial || end === "close")) {
    // Someone's own rows may follow the mark, but as a rule the last lines tell.
    const isFound = [buffer.subarray(-256), buffer].some((part) => ending.pattern.test(part.toString("latin1")));
    if (!isFound) return `it lacks ${ending.what}`;
    // BidiTest.txt has no line end after its mark.
    if (ending.pattern === EOF_LINE.pattern) return undefined;
  }
  return end === "length" || /[\n\r]/.test(buffer.toString("latin1", buffer.length - 1))
    ? undefined
    : "its last line has no end";
}
