import { defineProperty } from "vite-plugin-ucd/pipeline";

/** Why a character deserves a second look in pasted text. */
export const hazard = defineProperty({
  name: "Text_Hazard",
  from: ["Bidi_Control", "Default_Ignorable_Code_Point", "White_Space", "Deprecated", "General_Category"],
  value(has, codePoint) {
    if ([0x9, 0xa, 0xd, 0x20].includes(codePoint)) return "None";
    if (has.Bidi_Control) return "Changes_Direction";
    if (has.Default_Ignorable_Code_Point) return "Invisible";
    if (has.White_Space) return "Unusual_Space";
    if (has.Deprecated) return "Deprecated";
    if (has.General_Category === "Cc") return "Control";
    return has.General_Category === "Co" ? "Private_Use" : "None";
  },
});
