// UAX #29, "Sentence Boundary Rules".
import { ignore, many, maybe, not, or, rule, type Segmentation, setsOf } from "../segmentation/rule.ts";

// oxfmt-ignore
const CLASSES = [
  "Other", "CR", "LF", "Sep", "Extend", "Format", "Sp", "Close",
  "Lower", "Upper", "OLetter", "Numeric", "ATerm", "STerm", "SContinue",
] as const;

const sets = setsOf("Sentence_Break", CLASSES);
const { CR, LF, Sep, Extend, Format, Sp, Close, Lower, Upper, OLetter, Numeric, ATerm, STerm, SContinue } = sets;
const ParaSep = or(Sep, CR, LF);
const SATerm = or(STerm, ATerm);

export const sentences: Segmentation = {
  classes: { Sentence_Break: () => CLASSES },
  rules: [
    rule("SB3", [CR], "×", [LF]),
    rule("SB4", [ParaSep], "÷", []),
    ignore("SB5", not(ParaSep), or(Extend, Format)),
    rule("SB6", [ATerm], "×", [Numeric]),
    rule("SB7", [or(Upper, Lower), ATerm], "×", [Upper]),
    rule("SB8", [ATerm, many(Close), many(Sp)], "×", [many(not(OLetter, Upper, Lower, ParaSep, SATerm)), Lower]),
    rule("SB8a", [SATerm, many(Close), many(Sp)], "×", [or(SContinue, SATerm)]),
    rule("SB9", [SATerm, many(Close)], "×", [or(Close, Sp, ParaSep)]),
    rule("SB10", [SATerm, many(Close), many(Sp)], "×", [or(Sp, ParaSep)]),
    rule("SB11", [SATerm, many(Close), many(Sp), maybe(ParaSep)], "÷", []),
    rule("SB998", [], "×", []),
  ],
};
