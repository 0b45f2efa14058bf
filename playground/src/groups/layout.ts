import { get as lineBreak } from "virtual:ucd/16.0.0/Line_Break?values=long";
import { get as eastAsianWidth } from "virtual:ucd/16.0.0/East_Asian_Width?values=long";
import { get as graphemeClusterBreak } from "virtual:ucd/16.0.0/Grapheme_Cluster_Break";
import { get as wordBreak } from "virtual:ucd/16.0.0/Word_Break";
import { get as sentenceBreak } from "virtual:ucd/16.0.0/Sentence_Break";
import type { Group } from "../describe.ts";

export default {
  Line_Break: lineBreak,
  East_Asian_Width: eastAsianWidth,
  Grapheme_Cluster_Break: graphemeClusterBreak,
  Word_Break: wordBreak,
  Sentence_Break: sentenceBreak,
} satisfies Group;
