// The columns of a grapheme cluster. No standard defines them: docs/text.md states the rule.
import { and, type Character, has, not, or, type Subject } from "../segmentation/rule.ts";
import { graphemes } from "../graphemes/rules.ts";

export const width: Subject = {
  classes: { ...graphemes.classes, East_Asian_Width: () => ["N", "Na", "H", "A", "W", "F"] },
  ranges: {
    "Syriac abbreviation mark": [0x70f, 0x70f],
    "BMP symbols": [0x2000, 0x2fff],
    "text style": [0xfe0e, 0xfe0e],
    "emoji style": [0xfe0f, 0xfe0f],
  },
};

const SpacingSign = and(has("Prepended_Concatenation_Mark", "Y"), not(has("range", "Syriac abbreviation mark")));
const Invisible = or(
  has("Default_Ignorable_Code_Point", "Y"),
  and(has("General_Category", "Cc", "Cf", "Mn", "Me"), not(SpacingSign)),
);
const Wide = has("East_Asian_Width", "W", "F");
// A lone surrogate is printed as U+FFFD.
const Ambiguous = or(has("East_Asian_Width", "A"), has("General_Category", "Cs"));

const TRAITS = {
  isInvisible: Invisible,
  isWide: Wide,
  isAmbiguous: Ambiguous,
  isSign: SpacingSign,
  isJamo: has("Grapheme_Cluster_Break", "L", "V", "T", "LV", "LVT"),
  isJoiner: has("Grapheme_Cluster_Break", "ZWJ"),
  isPictograph: has("Extended_Pictographic", "Y"),
  isEmoji: has("Emoji", "Y"),
  looksLikeEmoji: has("Emoji_Presentation", "Y"),
  hasTextStyle: and(has("Emoji_Presentation", "Y"), has("range", "BMP symbols")),
  isModifier: has("Emoji_Modifier", "Y"),
  takesModifier: has("Emoji_Modifier_Base", "Y"),
  asksForText: has("range", "text style"),
  asksForEmoji: has("range", "emoji style"),
};

/** All that the width of a cluster depends on, of one code point. */
export type Traits = Record<keyof typeof TRAITS, boolean>;

export function traitsOf(character: Character): Traits {
  return Object.fromEntries(Object.entries(TRAITS).map(([name, set]) => [name, set(character)])) as Traits;
}

/** Columns where ambiguous characters are narrow, and where they are wide. */
export type Columns = readonly [narrow: number, wide: number];

/** What has been read of a cluster. */
export interface Cluster {
  /**
   * - `empty`: nothing visible yet.
   * - `text`: each visible code point adds its columns.
   * - `joined`: text after a zero width joiner, which adds nothing.
   * - `glyph`: an emoji or a Hangul syllable, to which only a stray skin tone adds.
   */
  kind: "empty" | "text" | "joined" | "glyph";
  /** The columns of a Hangul filler, which count once the syllable has something visible. */
  owed?: Columns;
  /** The columns so far, while the cluster is a pictograph that may yet turn out to be an emoji. */
  base?: Columns;
  /** What the next code point may do to the last one. */
  takes?: { emojiStyle?: boolean; textStyle?: boolean; modifier?: boolean };
}

export const EMPTY: Cluster = { kind: "empty" };
const NONE: Columns = [0, 0];

/** The cluster with one more code point, and the columns that this adds. */
export function extend({ kind, owed, base, takes }: Cluster, next: Traits): [Cluster, Columns] {
  const own: Columns = next.isWide ? [2, 2] : next.isAmbiguous ? [1, 2] : [1, 1];
  const modifier = next.takesModifier || next.isJoiner;
  const glyph: Cluster = { kind: "glyph", takes: { modifier } };

  if (kind === "empty") {
    if (next.isInvisible) return [{ kind, owed: owed ?? (next.isJamo ? own : undefined) }, NONE];
    if (owed || next.isJamo) return [glyph, owed ?? own];
    if (next.isSign) return [EMPTY, own];
    if (next.looksLikeEmoji) return [{ kind: "glyph", takes: { modifier, textStyle: next.hasTextStyle } }, [2, 2]];
    const mayBeEmoji = next.isEmoji || next.isPictograph;
    return [
      mayBeEmoji ? { kind: "text", base: own, takes: { modifier, emojiStyle: next.isEmoji } } : { kind: "text" },
      own,
    ];
  }
  if (next.asksForText && takes?.textStyle) return [{ kind: "joined" }, [-1, -1]];
  if (kind === "glyph") return [glyph, next.isModifier && !takes?.modifier ? own : NONE];

  const makesEmoji =
    (next.asksForEmoji && takes?.emojiStyle) || (next.isModifier && takes?.modifier) || next.isPictograph;
  if (base && makesEmoji) return [glyph, [2 - base[0], 2 - base[1]]];
  if (kind === "joined" || next.isJoiner) return [{ kind: "joined", base }, NONE];
  return next.isInvisible ? [{ kind, base }, NONE] : [{ kind }, own];
}
