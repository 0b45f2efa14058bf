// UAX #14, "Line Breaking Algorithm".
import { and, eot, has, holdsIn, ignore, many, maybe, not, or, rule, setsOf, sot } from "../segmentation/rule.ts";
import type { Character, Segmentation } from "../segmentation/rule.ts";

// oxfmt-ignore
const CLASSES = [
  "XX", "AI", "AK", "AL", "AP", "AS", "B2", "BA", "BB", "BK", "CB", "CJ", "CL", "CM", "CP", "CR", "EB",
  "EM", "EX", "GL", "H2", "H3", "HH", "HL", "HY", "ID", "IN", "IS", "JL", "JT", "JV", "LF", "NL", "NS",
  "NU", "OP", "PO", "PR", "QU", "RI", "SA", "SG", "SP", "SY", "VF", "VI", "WJ", "ZW", "ZWJ",
] as const;

const sets = setsOf("Line_Break", CLASSES);
const { AK, AP, AS, B2, BA, BB, BK, CB, CL, CP, CR, EB, EM, EX, GL, H2, H3, HH, HL, HY, ID, IN, IS } = sets;
const { JL, JT, JV, LF, NL, NU, OP, PO, PR, QU, RI, SA, SP, SY, VF, VI, WJ, ZW, ZWJ } = sets;

// LB1
const Mark = has("General_Category", "Mn", "Mc");
const AL = or(sets.AL, sets.AI, sets.SG, sets.XX, and(SA, not(Mark)));
const CM = or(sets.CM, and(SA, Mark));
const NS = or(sets.NS, sets.CJ);

// LB10
const LETTER_A: Character = { Line_Break: "AL", General_Category: "Lu", East_Asian_Width: "Na" };
const Attached = or(CM, ZWJ);
const asLetter = (character: Character): Character => (Attached(character) ? LETTER_A : character);

const Hard = or(BK, CR, LF, NL);
const Letter = or(AL, HL);
const Korean = or(JL, JV, JT, H2, H3);
const Pi = has("General_Category", "Pi");
const Pf = has("General_Category", "Pf");
const NotEastAsian = not(has("East_Asian_Width", "F", "W", "H"));
const DottedCircle = has("range", "dotted circle");
const Aksara = or(AK, DottedCircle, AS);
const WordStart = or(sot, Hard, SP, ZW, CB, GL);

const ONLY_15 = { until: "16.0.0" };
const ONLY_16 = { since: "16.0.0", until: "17.0.0" };
const SINCE_16 = { since: "16.0.0" };
const SINCE_17 = { since: "17.0.0" };

export const lines: Segmentation = {
  classes: { Line_Break: (version) => CLASSES.filter((name) => name !== "HH" || holdsIn(version, SINCE_17)) },
  ranges: { hyphen: [0x2010, 0x2010], "dotted circle": [0x25cc, 0x25cc] },
  flagged: Hard,
  rules: [
    rule("LB4", [BK], "÷", []),
    rule("LB5", [CR], "×", [LF]),
    rule("LB5", [or(CR, LF, NL)], "÷", []),
    rule("LB6", [], "×", [Hard]),
    rule("LB7", [], "×", [or(SP, ZW)]),
    rule("LB8", [ZW, many(SP)], "÷", []),
    rule("LB8a", [ZWJ], "×", []),
    ignore("LB9", not(Hard, SP, ZW), Attached, asLetter),
    rule("LB11", [], "×", [WJ]),
    rule("LB11", [WJ], "×", []),
    rule("LB12", [GL], "×", []),
    rule("LB12a", [not(SP, BA, HY, HH)], "×", [GL], { until: "18.0.0" }),
    rule("LB12a", [not(SP, HY, HH)], "×", [GL], { since: "18.0.0" }),
    rule("LB13", [], "×", [or(CL, CP, EX, SY)]),
    rule("LB13", [], "×", [IS], ONLY_15),
    rule("LB14", [OP, many(SP)], "×", []),
    rule("LB15a", [or(sot, Hard, OP, QU, GL, SP, ZW), and(QU, Pi), many(SP)], "×", []),
    rule("LB15b", [], "×", [and(QU, Pf), or(SP, GL, WJ, CL, QU, CP, EX, IS, SY, Hard, ZW, eot)]),
    rule("LB15c", [SP], "÷", [IS, NU], SINCE_16),
    rule("LB15d", [], "×", [IS], SINCE_16),
    rule("LB16", [or(CL, CP), many(SP)], "×", [NS]),
    rule("LB17", [B2, many(SP)], "×", [B2]),
    rule("LB18", [SP], "÷", []),
    rule("LB19", [], "×", [QU], ONLY_15),
    rule("LB19", [QU], "×", [], ONLY_15),
    rule("LB19", [], "×", [and(QU, not(Pi))], SINCE_16),
    rule("LB19", [and(QU, not(Pf))], "×", [], SINCE_16),
    rule("LB19a", [NotEastAsian], "×", [QU], SINCE_16),
    rule("LB19a", [], "×", [QU, or(NotEastAsian, eot)], SINCE_16),
    rule("LB19a", [QU], "×", [NotEastAsian], SINCE_16),
    rule("LB19a", [or(sot, NotEastAsian), QU], "×", [], SINCE_16),
    rule("LB20", [], "÷", [CB]),
    rule("LB20", [CB], "÷", []),
    rule("LB20a", [WordStart, or(HY, has("range", "hyphen"))], "×", [AL], ONLY_16),
    rule("LB20a", [WordStart, or(HY, HH)], "×", [Letter], SINCE_17),
    rule("LB21", [], "×", [or(BA, HH, HY, NS)]),
    rule("LB21", [BB], "×", []),
    rule("LB21a", [HL, or(HY, BA)], "×", [], ONLY_15),
    rule("LB21a", [HL, or(HY, and(BA, NotEastAsian))], "×", [not(HL)], ONLY_16),
    rule("LB21a", [HL, or(HY, HH)], "×", [not(HL)], SINCE_17),
    rule("LB21b", [SY], "×", [HL]),
    rule("LB22", [], "×", [IN]),
    rule("LB23", [Letter], "×", [NU]),
    rule("LB23", [NU], "×", [Letter]),
    rule("LB23a", [PR], "×", [or(ID, EB, EM)]),
    rule("LB23a", [or(ID, EB, EM)], "×", [PO]),
    rule("LB24", [or(PR, PO)], "×", [Letter]),
    rule("LB24", [Letter], "×", [or(PR, PO)]),
    // For 15.1 these are the rules of the annex's example 7, which its tests assume, and which 16.0 took over.
    rule("LB25", [NU, many(or(SY, IS)), maybe(or(CL, CP))], "×", [or(PO, PR)]),
    rule("LB25", [or(PO, PR)], "×", [maybe(OP), NU]),
    rule("LB25", [or(PO, PR)], "×", [OP, IS, NU], SINCE_16),
    rule("LB25", [HY], "×", [NU]),
    rule("LB25", [IS], "×", [NU], SINCE_16),
    rule("LB25", [NU, many(or(SY, IS))], "×", [NU]),
    rule("LB26", [JL], "×", [or(JL, JV, H2, H3)]),
    rule("LB26", [or(JV, H2)], "×", [or(JV, JT)]),
    rule("LB26", [or(JT, H3)], "×", [JT]),
    rule("LB27", [Korean], "×", [PO]),
    rule("LB27", [PR], "×", [Korean]),
    rule("LB28", [Letter], "×", [Letter]),
    rule("LB28a", [AP], "×", [Aksara]),
    rule("LB28a", [Aksara], "×", [or(VF, VI)]),
    rule("LB28a", [Aksara, VI], "×", [or(AK, DottedCircle)]),
    rule("LB28a", [Aksara], "×", [Aksara, VF]),
    rule("LB29", [IS], "×", [Letter]),
    rule("LB30", [or(Letter, NU)], "×", [and(OP, NotEastAsian)]),
    rule("LB30", [and(CP, NotEastAsian)], "×", [or(Letter, NU)]),
    rule("LB30a", [or(sot, not(RI)), many(RI, RI), RI], "×", [RI]),
    rule("LB30b", [EB], "×", [EM]),
    rule("LB30b", [and(has("Extended_Pictographic", "Y"), has("General_Category", "Cn"))], "×", [EM]),
    rule("LB31", [], "÷", []),
  ],
};
