// A slow, direct reading of UAX #14 and UAX #29, which shares nothing with the rule lists or their compiler.
// Each function says whether there is a boundary between `all[at - 1]` and `all[at]`.

const is = (value, names) => value !== undefined && names.split(" ").includes(value);

/** Looks around a position in a list of classes: `get(-1)` is before it, and `get(0)` after. */
function around(classes, at) {
  const get = (offset) => classes[at + offset];
  /** The offset of the first class, going back from `offset`, that is none of these. */
  const back = (offset, names) => (is(get(offset), names) ? back(offset - 1, names) : offset);
  return { get, back, left: (names) => is(get(-1), names), right: (names) => is(get(0), names) };
}

/** The characters without those that are attached to the one before, and where `at` is among them. */
function folded(all, at, isAttached) {
  const kept = all.filter((_, index) => index === 0 || !isAttached(index));
  return [kept, kept.indexOf(all[at])];
}

const column = (all, key) => all.map((character) => character[key]);
const followsOdd = ({ back }, name) => (-1 - back(-1, name)) % 2 === 1;

function graphemes(all, at, version) {
  const view = around(column(all, "GCB"), at);
  const { left, right, back } = view;
  if (left("CR") && right("LF")) return false;
  if (left("Control CR LF") || right("Control CR LF")) return true;
  if (left("L") && right("L V LV LVT")) return false;
  if (left("LV V") && right("V T")) return false;
  if (left("LVT T") && right("T")) return false;
  if (right("Extend ZWJ SpacingMark") || left("Prepend")) return false;
  const conjunct = around(column(all, "InCB"), at);
  if (conjunct.right("Consonant") && conjunct.get(conjunct.back(-1, "Extend")) === "Linker") {
    if (version >= 18 || conjunct.get(conjunct.back(-1, "Extend Linker")) === "Consonant") return false;
  }
  if (left("ZWJ") && all[at].ExtPict && all[at + back(-2, "Extend")]?.ExtPict) return false;
  return !(right("Regional_Indicator") && followsOdd(view, "Regional_Indicator"));
}

function words(all, position) {
  const NEWLINE = "Newline CR LF";
  const raw = around(column(all, "WB"), position);
  if (raw.left("CR") && raw.right("LF")) return false;
  if (raw.left(NEWLINE) || raw.right(NEWLINE)) return true;
  if (raw.left("ZWJ") && all[position].ExtPict) return false;
  if (raw.left("WSegSpace") && raw.right("WSegSpace")) return false;
  const [kept, at] = folded(all, position, (i) => is(all[i].WB, "Extend Format ZWJ") && !is(all[i - 1].WB, NEWLINE));
  if (at < 0) return false;

  const view = around(column(kept, "WB"), at);
  const { left, right, get } = view;
  const LETTER = "ALetter Hebrew_Letter";
  const isWithin = (outer, inner) =>
    [-1, 0].some((middle) => is(get(middle - 1), outer) && is(get(middle), inner) && is(get(middle + 1), outer));
  if (left(`${LETTER} Numeric`) && right(`${LETTER} Numeric`)) return false;
  if (isWithin(LETTER, "MidLetter MidNumLet Single_Quote")) return false;
  if (left("Hebrew_Letter") && right("Single_Quote")) return false;
  if (isWithin("Hebrew_Letter", "Double_Quote")) return false;
  if (isWithin("Numeric", "MidNum MidNumLet Single_Quote")) return false;
  if (left("Katakana") && right("Katakana")) return false;
  if (left(`${LETTER} Numeric Katakana ExtendNumLet`) && right("ExtendNumLet")) return false;
  if (left("ExtendNumLet") && right(`${LETTER} Numeric Katakana`)) return false;
  return !(right("Regional_Indicator") && followsOdd(view, "Regional_Indicator"));
}

function sentences(all, position) {
  const PARAGRAPH = "Sep CR LF";
  const raw = around(column(all, "SB"), position);
  if (raw.left("CR") && raw.right("LF")) return false;
  if (raw.left(PARAGRAPH)) return true;
  const [kept, at] = folded(all, position, (i) => is(all[i].SB, "Extend Format") && !is(all[i - 1].SB, PARAGRAPH));
  if (at < 0) return false;

  const classes = column(kept, "SB");
  const { left, right, get, back } = around(classes, at);
  if (left("ATerm") && right("Numeric")) return false;
  if (is(get(-2), "Upper Lower") && left("ATerm") && right("Upper")) return false;
  const terminator = get(back(back(-1, "Sp"), "Close"));
  if (!is(terminator, "ATerm STerm")) return false;
  const telling = classes.slice(at).find((name) => is(name, `OLetter Upper Lower ${PARAGRAPH} ATerm STerm`));
  if (terminator === "ATerm" && telling === "Lower") return false;
  if (right(`SContinue ATerm STerm Sp ${PARAGRAPH}`)) return false;
  return left("Sp") || !right("Close");
}

function resolved(character) {
  const { lb, gc } = character;
  if (lb === "SA") return { ...character, lb: is(gc, "Mn Mc") ? "CM" : "AL" };
  return { ...character, lb: is(lb, "AI SG XX") ? "AL" : lb === "CJ" ? "NS" : lb };
}

function lines(given, position, version) {
  const HARD = "BK CR LF NL";
  const all = given.map(resolved);
  const raw = around(column(all, "lb"), position);
  if (raw.left("CR") && raw.right("LF")) return false;
  if (raw.left(HARD)) return true;
  if (raw.right(`${HARD} SP ZW`)) return false;
  if (raw.get(raw.back(-1, "SP")) === "ZW") return true;
  if (raw.left("ZWJ")) return false;
  const [bases, at] = folded(all, position, (i) => is(all[i].lb, "CM ZWJ") && !is(all[i - 1].lb, `${HARD} SP ZW`));
  if (at < 0) return false;

  const kept = bases.map((character) => (is(character.lb, "CM ZWJ") ? { lb: "AL", ea: "Na" } : character));
  const view = around(column(kept, "lb"), at);
  const { left, right, get, back } = view;
  const isEastAsian = (offset) => is(kept[at + offset]?.ea, "F W H");
  const isQuote = (offset, category) => get(offset) === "QU" && kept[at + offset].gc === category;
  const isEdgeOr = (offset, names) => get(offset) === undefined || is(get(offset), names);
  const beforeSpaces = back(-1, "SP");

  if (left("WJ GL") || right("WJ")) return false;
  if (right("GL") && !left(version >= 18 ? "SP HY HH" : "SP BA HY HH")) return false;
  if (right("CL CP EX SY") || (version < 16 && right("IS"))) return false;
  if (get(beforeSpaces) === "OP") return false;
  if (isQuote(beforeSpaces, "Pi") && isEdgeOr(beforeSpaces - 1, `${HARD} OP QU GL SP ZW`)) return false;
  if (isQuote(0, "Pf") && isEdgeOr(1, `SP GL WJ CL QU CP EX IS SY ${HARD} ZW`)) return false;
  if (right("IS")) return left("SP") && get(1) === "NU";
  if (is(get(beforeSpaces), "CL CP") && right("NS")) return false;
  if (get(beforeSpaces) === "B2" && right("B2")) return false;
  if (left("SP")) return true;
  const mayPart = (offset, category) =>
    version >= 16 && isQuote(offset, category) && isEastAsian(offset - 1) && isEastAsian(offset + 1);
  if ((right("QU") && !mayPart(0, "Pi")) || (left("QU") && !mayPart(-1, "Pf"))) return false;
  if (left("CB") || right("CB")) return true;
  if (version >= 16 && isEdgeOr(-2, `${HARD} SP ZW CB GL`)) {
    if (version >= 17 && left("HY HH") && right("AL HL")) return false;
    if (version < 17 && (left("HY") || kept[at - 1].codePoint === 0x2010) && right("AL")) return false;
  }
  if (right("BA HH HY NS") || left("BB")) return false;
  if (get(-2) === "HL") {
    if (version < 16 && left("HY BA")) return false;
    if (version === 16 && (left("HY") || (left("BA") && !isEastAsian(-1))) && !right("HL")) return false;
    if (version >= 17 && left("HY HH") && !right("HL")) return false;
  }
  if ((left("SY") && right("HL")) || right("IN")) return false;
  if ((left("AL HL") && right("NU PR PO AL HL")) || (left("NU PR PO IS") && right("AL HL"))) return false;
  if (left("PR") && right("ID EB EM JL JV JT H2 H3")) return false;
  if (left("ID EB EM JL JV JT H2 H3") && right("PO")) return false;

  if (right("PO PR") && get(back(left("CL CP") ? -2 : -1, "SY IS")) === "NU") return false;
  if (right("NU") && (get(back(-1, "SY IS")) === "NU" || left(version < 16 ? "PO PR HY" : "PO PR HY IS"))) return false;
  if (left("PO PR") && right("OP") && get(version >= 16 && get(1) === "IS" ? 2 : 1) === "NU") return false;

  if ((left("JL") && right("JL JV H2 H3")) || (left("JV H2") && right("JV JT"))) return false;
  if (left("JT H3") && right("JT")) return false;
  const isAksara = (offset, names = "AK AS") => is(get(offset), names) || kept[at + offset]?.codePoint === 0x25cc;
  if ((left("AP") && isAksara(0)) || (isAksara(-1) && right("VF VI"))) return false;
  if (isAksara(-2) && left("VI") && isAksara(0, "AK")) return false;
  if (isAksara(-1) && isAksara(0) && get(1) === "VF") return false;
  if (left("AL HL NU") && right("OP") && !isEastAsian(0)) return false;
  if (left("CP") && !isEastAsian(-1) && right("AL HL NU")) return false;
  if (right("RI") && followsOdd(view, "RI")) return false;
  return !(right("EM") && (left("EB") || (kept[at - 1].ExtPict && kept[at - 1].gc === "Cn")));
}

/** For each kind of segment, its rules and the properties that they read. */
export const REFERENCE = {
  graphemes: { breaksAt: graphemes, reads: ["GCB", "InCB", "ExtPict"] },
  words: { breaksAt: words, reads: ["WB", "ExtPict", "gc"] },
  sentences: { breaksAt: sentences, reads: ["SB"] },
  lines: { breaksAt: lines, reads: ["lb", "gc", "ea", "ExtPict"] },
};
