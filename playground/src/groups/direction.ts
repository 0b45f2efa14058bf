import { get as bidiClass } from "virtual:ucd/16.0.0/Bidi_Class?values=long";
import { get as bidiMirroringGlyph } from "virtual:ucd/16.0.0/Bidi_Mirroring_Glyph";
import { get as joiningType } from "virtual:ucd/16.0.0/Joining_Type?values=long";
import { mapped } from "../describe.ts";
import type { Group } from "../describe.ts";

export default {
  Bidi_Class: bidiClass,
  Bidi_Mirroring_Glyph: mapped(bidiMirroringGlyph),
  Joining_Type: joiningType,
} satisfies Group;
