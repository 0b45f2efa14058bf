// UAX #29, "Grapheme Cluster Boundary Rules", for extended clusters.
import { has, many, not, or, rule, type Segmentation, setsOf, sot } from "../segmentation/rule.ts";

// oxfmt-ignore
const CLASSES = [
  "Other", "CR", "LF", "Control", "Extend", "ZWJ", "Regional_Indicator", "Prepend", "SpacingMark",
  "L", "V", "T", "LV", "LVT",
] as const;
const CONJUNCT_CLASSES = ["None", "Consonant", "Linker", "Extend"] as const;

const { CR, LF, Control, Extend, ZWJ, Prepend, SpacingMark, ...rest } = setsOf("Grapheme_Cluster_Break", CLASSES);
const { L, V, T, LV, LVT, Regional_Indicator: RI } = rest;
const { Consonant, Linker, Extend: ConjunctExtend } = setsOf("Indic_Conjunct_Break", CONJUNCT_CLASSES);
const Extenders = many(or(ConjunctExtend, Linker));
const Pictographic = has("Extended_Pictographic", "Y");

export const graphemes: Segmentation = {
  classes: { Grapheme_Cluster_Break: () => CLASSES, Indic_Conjunct_Break: () => CONJUNCT_CLASSES },
  rules: [
    rule("GB3", [CR], "×", [LF]),
    rule("GB4", [or(Control, CR, LF)], "÷", []),
    rule("GB5", [], "÷", [or(Control, CR, LF)]),
    rule("GB6", [L], "×", [or(L, V, LV, LVT)]),
    rule("GB7", [or(LV, V)], "×", [or(V, T)]),
    rule("GB8", [or(LVT, T)], "×", [T]),
    rule("GB9", [], "×", [or(Extend, ZWJ)]),
    rule("GB9a", [], "×", [SpacingMark]),
    rule("GB9b", [Prepend], "×", []),
    rule("GB9c", [Consonant, Extenders, Linker, Extenders], "×", [Consonant], { until: "18.0.0" }),
    rule("GB9c", [Linker, many(ConjunctExtend)], "×", [Consonant], { since: "18.0.0" }),
    rule("GB11", [Pictographic, many(Extend), ZWJ], "×", [Pictographic]),
    rule("GB12", [sot, many(RI, RI), RI], "×", [RI]),
    rule("GB13", [not(RI), many(RI, RI), RI], "×", [RI]),
    rule("GB999", [], "÷", []),
  ],
};
