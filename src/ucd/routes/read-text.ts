import { memo } from "../../support/memo.ts";
import { syllableName } from "../../runtime/hangul.ts";
import { overlay } from "../canonical.ts";
import { excerpt, fieldOf, lineError } from "../lines.ts";
import type { RangeLine } from "../lines.ts";
import { toHex } from "../runs.ts";
import type { Run } from "../runs.ts";
import { continuedNames } from "../unicode-data.ts";
import { namePatterns } from "./helpers.ts";
import { isHangulRange } from "./read-enumerated.ts";
import { syllableRuns } from "./read-mappings.ts";
import { runsFrom, settle } from "./reader.ts";
import type { Assignment, Reader } from "./reader.ts";

/** In UnicodeData.txt an empty field means none. In Jamo.txt it is the empty name of U+110B. */
export const readText: Reader = ({ rows, spec }) => ({
  runs: runsFrom(rows, (line) =>
    spec.file === "UnicodeData.txt" ? line.fields[spec.field!] || undefined : fieldOf(line, spec.field!, true),
  ),
});

/** The ranges that existed before DerivedName.txt did, in Unicode 10.0 (the Standard, section 4.8, rule NR2). */
const EARLY_PATTERNS: [label: string, pattern: string][] = [
  ["<CJK Ideograph", "CJK UNIFIED IDEOGRAPH-*"],
  ["<Tangut Ideograph", "TANGUT IDEOGRAPH-*"],
];

const UNNAMED_CATEGORIES = ["Cc", "Co", "Cs"];

/** Whether UnicodeData.txt has a range whose names only DerivedName.txt can give. */
export function hasUnknownNames(unicodeData: string): boolean {
  return [...unicodeData.matchAll(/(<[^<>;\n]+?),\s*First>\s*;\s*(\w+)/gi)].some(
    ([, label, category]) =>
      label !== "<Hangul Syllable" &&
      !UNNAMED_CATEGORIES.includes(category!) &&
      !EARLY_PATTERNS.some(([start]) => label!.startsWith(start)),
  );
}

function patternOf(line: RangeLine, patterns: readonly Run[] | undefined): Run["value"] | undefined {
  const [, label, category] = line.fields as [string, string, string];
  if (isHangulRange(line) || UNNAMED_CATEGORIES.includes(category)) return undefined;
  const stated = patterns?.find(({ first, last }) => first <= line.first && line.first <= last)?.value;
  const pattern = stated ?? EARLY_PATTERNS.find(([start]) => label.startsWith(start))?.[1];
  if (pattern !== undefined) return pattern;
  const remedy = patterns
    ? "extracted/DerivedName.txt has no pattern for it"
    : "add extracted/DerivedName.txt to the source";
  throw lineError(line, `the names in ${excerpt(label)} can't be told from its label: ${remedy}`);
}

/** A name that ends in its own code point is written with a star, so that its neighbours merge with it. */
function withStar(written: string, codePoint: number): string {
  // A name that was copied from a web page may have no-break spaces.
  const name = written.includes("\u00A0") ? written.replaceAll("\u00A0", " ") : written;
  const suffix = name.at(-5) === "-" || name.at(-6) === "-" ? `-${toHex(codePoint)}` : undefined;
  return suffix && name.endsWith(suffix) ? `${name.slice(0, -suffix.length)}-*` : name;
}

export const readName: Reader = ({ rows, context }) => {
  const patterns = namePatterns.read(context);
  const stated: Assignment[] = [];
  for (const line of rows) {
    const name = fieldOf(line, 1);
    const further = continuedNames(line);
    const value = name.startsWith("<") ? patternOf(line, patterns) : withStar(name, line.first);
    if (value !== undefined) stated.push({ first: line.first, last: line.last - further.length, value, line });
    further.forEach((next, index) => {
      const first = line.first + 1 + index;
      stated.push({ first, last: first, value: withStar(next, first), line });
    });
  }
  return { runs: overlay(syllableRuns(rows, syllableName), settle(stated)) };
};

export const readNameAlias: Reader = ({ rows }) => {
  const byCodePoint = new Map<number, Set<string>>();
  for (const line of rows) {
    if (line.first !== line.last) throw lineError(line, "an alias names one code point, not a range");
    // The file had only corrections, and no third field, before Unicode 6.1.
    const type = (line.fields[2] || "correction").toLowerCase();
    if (!/^[a-z_]+$/.test(type)) throw lineError(line, `"${excerpt(type)}" is not a type of alias`);
    memo(byCodePoint, line.first, () => new Set()).add(`${fieldOf(line, 1)};${type}`);
  }
  const runs = [...byCodePoint].map(([first, aliases]) => ({ first, last: first, value: [...aliases] }));
  return { runs: runs.toSorted((a, b) => a.first - b.first) };
};
