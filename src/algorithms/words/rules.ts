// UAX #29, "Word Boundary Rules".
import { has, ignore, many, not, or, rule, type Segmentation, setsOf, sot } from "../segmentation/rule.ts";

// oxfmt-ignore
const CLASSES = [
  "Other", "CR", "LF", "Newline", "Extend", "ZWJ", "Regional_Indicator", "Format", "WSegSpace",
  "Katakana", "Hebrew_Letter", "ALetter", "Numeric", "ExtendNumLet",
  "Single_Quote", "Double_Quote", "MidNumLet", "MidLetter", "MidNum",
] as const;

const sets = setsOf("Word_Break", CLASSES);
const { CR, LF, Newline, Extend, ZWJ, Regional_Indicator: RI, Format, WSegSpace } = sets;
const { Katakana, Hebrew_Letter, ALetter, Numeric, ExtendNumLet } = sets;
const { Single_Quote, Double_Quote, MidNumLet, MidLetter, MidNum } = sets;
const AHLetter = or(ALetter, Hebrew_Letter);
const MidNumLetQ = or(MidNumLet, Single_Quote);

export const words: Segmentation = {
  classes: { Word_Break: () => CLASSES },
  // Word_Break can't tell: it has ideographs, Hiragana and Thai as Other.
  flagged: has("General_Category", "Lu", "Ll", "Lt", "Lm", "Lo", "Nl", "Nd"),
  rules: [
    rule("WB3", [CR], "×", [LF]),
    rule("WB3a", [or(Newline, CR, LF)], "÷", []),
    rule("WB3b", [], "÷", [or(Newline, CR, LF)]),
    rule("WB3c", [ZWJ], "×", [has("Extended_Pictographic", "Y")]),
    rule("WB3d", [WSegSpace], "×", [WSegSpace]),
    ignore("WB4", not(Newline, CR, LF), or(Extend, Format, ZWJ)),
    rule("WB5", [AHLetter], "×", [AHLetter]),
    rule("WB6", [AHLetter], "×", [or(MidLetter, MidNumLetQ), AHLetter]),
    rule("WB7", [AHLetter, or(MidLetter, MidNumLetQ)], "×", [AHLetter]),
    rule("WB7a", [Hebrew_Letter], "×", [Single_Quote]),
    rule("WB7b", [Hebrew_Letter], "×", [Double_Quote, Hebrew_Letter]),
    rule("WB7c", [Hebrew_Letter, Double_Quote], "×", [Hebrew_Letter]),
    rule("WB8", [Numeric], "×", [Numeric]),
    rule("WB9", [AHLetter], "×", [Numeric]),
    rule("WB10", [Numeric], "×", [AHLetter]),
    rule("WB11", [Numeric, or(MidNum, MidNumLetQ)], "×", [Numeric]),
    rule("WB12", [Numeric], "×", [or(MidNum, MidNumLetQ), Numeric]),
    rule("WB13", [Katakana], "×", [Katakana]),
    rule("WB13a", [or(AHLetter, Numeric, Katakana, ExtendNumLet)], "×", [ExtendNumLet]),
    rule("WB13b", [ExtendNumLet], "×", [or(AHLetter, Numeric, Katakana)]),
    rule("WB15", [sot, many(RI, RI), RI], "×", [RI]),
    rule("WB16", [not(RI), many(RI, RI), RI], "×", [RI]),
    rule("WB999", [], "÷", []),
  ],
};
