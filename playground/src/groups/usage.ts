import { get as xidStart } from "virtual:ucd/16.0.0/XID_Start";
import { get as xidContinue } from "virtual:ucd/16.0.0/XID_Continue";
import { get as numericValue } from "virtual:ucd/16.0.0/Numeric_Value";
import { get as emoji } from "virtual:ucd/16.0.0/Emoji";
import { get as emojiPresentation } from "virtual:ucd/16.0.0/Emoji_Presentation";
import type { Group } from "../describe.ts";

export default {
  XID_Start: xidStart,
  XID_Continue: xidContinue,
  Numeric_Value: numericValue,
  Emoji: emoji,
  Emoji_Presentation: emojiPresentation,
} satisfies Group;
