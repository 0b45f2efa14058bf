import { FIRST_SYLLABLE, LAST_SYLLABLE, syllableParts } from "../../runtime/hangul.ts";
import { overlay } from "../canonical.ts";
import { SELF } from "../catalogue.ts";
import type { PropertySpec } from "../catalogue.ts";
import { blameLine, excerpt, fieldOf, lineError, parseSequence } from "../lines.ts";
import type { RangeLine } from "../lines.ts";
import { runsOf, toHex } from "../runs.ts";
import type { Run } from "../runs.ts";
import { isHangulRange } from "./read-enumerated.ts";
import { runsFrom } from "./reader.ts";
import type { Reader } from "./reader.ts";

const CANONICAL_HEX = /^[1-9A-F]?[0-9A-F]{4}(?: [1-9A-F]?[0-9A-F]{4})*$/;

function pointsOf(text: string, line: RangeLine, { kind, name }: PropertySpec): string[] {
  const points = CANONICAL_HEX.test(text) ? text.split(" ") : parseSequence(text, blameLine(line)).map(toHex);
  if (kind === "point-map" && points.length !== 1)
    throw lineError(line, `${name} takes one code point, not "${excerpt(text)}"`);
  return points;
}

/** Leaves out a code point that maps to itself where that is the default. */
export function withoutIdentities(runs: readonly Run[], fallback: unknown): readonly Run[] {
  if (fallback !== SELF) return runs;
  return runs.filter(({ first, last, value }) => first !== last || value.length !== 1 || value[0] !== toHex(first));
}

export function mappingsFrom(
  rows: readonly RangeLine[],
  spec: PropertySpec,
  textOf: (line: RangeLine) => string | undefined,
): Run[] {
  return runsFrom(rows, (line) => {
    const text = textOf(line);
    return text === undefined ? undefined : pointsOf(text, line, spec);
  });
}

/** In UnicodeData.txt an empty field means no mapping. In a shared file it is one, to nothing. */
export const readMapping: Reader = ({ rows, spec }) => {
  const textOf = (line: RangeLine): string | undefined =>
    spec.file === "UnicodeData.txt" ? line.fields[spec.field!] || undefined : fieldOf(line, spec.field!, spec.shared);
  return { runs: withoutIdentities(mappingsFrom(rows, spec, textOf), spec.fallback) };
};

/** An empty titlecase field means the uppercase mapping (UAX #44, "UnicodeData.txt"). */
export const readSimpleTitlecase: Reader = ({ rows, spec }) => ({
  runs: withoutIdentities(
    mappingsFrom(rows, spec, ({ fields }) => fields[14] || fields[12] || undefined),
    SELF,
  ),
});

/** Status C is common to both foldings, S is simple, F is full, and T, for Turkic, is in neither. */
export const readCaseFolding: Reader = ({ rows, spec }) => {
  const textOf = (line: RangeLine): string | undefined => {
    const status = fieldOf(line, 1).toUpperCase();
    if (!/^[CFST]$/.test(status)) throw lineError(line, `"${excerpt(line.fields[1]!)}" is not a status: C, F, S or T`);
    return status === "C" || status === (spec.kind === "point-map" ? "S" : "F") ? fieldOf(line, 2) : undefined;
  };
  return { runs: withoutIdentities(mappingsFrom(rows, spec, textOf), SELF) };
};

/** The unconditional rows of SpecialCasing.txt, over the simple mapping. */
export const readSpecialCasing: Reader = ({ rows, spec, base }) => {
  const special = mappingsFrom(rows, spec, (line) => {
    fieldOf(line, 3, true);
    return line.fields[4] ? undefined : fieldOf(line, spec.field!);
  });
  return { runs: withoutIdentities(overlay(runsOf(base!), special), SELF) };
};

/** One run for each Hangul syllable of the rows, with a value that an algorithm gives (the Standard, section 3.12). */
export function syllableRuns(rows: readonly RangeLine[], valueOf: (codePoint: number) => Run["value"]): Run[] {
  const runs: Run[] = [];
  let next = FIRST_SYLLABLE;
  for (const line of rows.filter(isHangulRange)) {
    if (line.first < FIRST_SYLLABLE || line.last > LAST_SYLLABLE)
      throw lineError(line, "Hangul syllables lie in AC00..D7A3");
    for (next = Math.max(next, line.first); next <= line.last; next++)
      runs.push({ first: next, last: next, value: valueOf(next) });
  }
  return runs;
}

export const readDecomposition: Reader = ({ rows, spec }) => {
  const stated = mappingsFrom(rows, spec, (line) => {
    const field = line.fields[spec.field!]!;
    const points = field.replace(/^<\w+>\s*/, "");
    if (field && !points) throw lineError(line, `the decomposition "${field}" has no code points`);
    return points || undefined;
  });
  return {
    runs: withoutIdentities(
      overlay(
        syllableRuns(rows, (codePoint) => syllableParts(codePoint).map(toHex)),
        stated,
      ),
      SELF,
    ),
  };
};
