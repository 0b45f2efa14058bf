// What a build needs to know of the text modules without loading their compiler.

/** The properties that each module is made from. */
export const TEXT_MODULES = {
  graphemes: ["Grapheme_Cluster_Break", "Indic_Conjunct_Break", "Extended_Pictographic"],
  words: ["Word_Break", "Extended_Pictographic", "General_Category"],
  sentences: ["Sentence_Break"],
  lines: ["Line_Break", "General_Category", "East_Asian_Width", "Extended_Pictographic"],
  width: [
    "Grapheme_Cluster_Break",
    "Indic_Conjunct_Break",
    "Extended_Pictographic",
    "General_Category",
    "East_Asian_Width",
    "Default_Ignorable_Code_Point",
    "Prepended_Concatenation_Mark",
    "Emoji",
    "Emoji_Presentation",
    "Emoji_Modifier",
    "Emoji_Modifier_Base",
  ],
} as const;

export type TextName = keyof typeof TEXT_MODULES;

export const TEXT_NAMES = Object.keys(TEXT_MODULES) as TextName[];

/** The versions whose rules are known. */
export const OLDEST_RULES = "15.1.0";
export const NEWEST_RULES = "18.0.0";
