import { memo } from "../../support/memo.ts";
import type { Range } from "../../ucd/runs.ts";
import { type CharSet, charSet, complement } from "./char-set.ts";

export interface Place {
  ignoreCase: boolean;
  /** In a lookbehind, which matches from right to left. */
  backward: boolean;
}

/** A code point in ASCII, so that neither a page's charset nor a tool that searches the bundle can change it. */
export function printPoint(point: number): string {
  const hex = point.toString(16);
  if (point <= 0xff) {
    const character = String.fromCharCode(point);
    return /[\dA-Za-z]/.test(character) ? character : `\\x${hex.padStart(2, "0")}`;
  }
  // Without braces, a lead and a trail surrogate that stand side by side would be read as one code point.
  return point > 0xffff || (point >= 0xd800 && point <= 0xdfff) ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

export function printRanges(ranges: readonly Range[]): string {
  return ranges
    .map(([first, last]) => printPoint(first) + (last > first + 1 ? "-" : "") + (last > first ? printPoint(last) : ""))
    .join("");
}

const sizeOf = ({ ranges }: CharSet): number => ranges.reduce((size, [first, last]) => size + last - first + 1, 0);

function printClass(set: CharSet, ignoreCase: boolean): string {
  const rest = complement(set);
  const [listed, negated] = [`[${printRanges(set.ranges)}]`, `[^${printRanges(rest.ranges)}]`];
  // A newer engine may pair an unassigned code point with an old letter, and then treats both as listed.
  // So the side to list is the one without the unassigned, which are most of all code points.
  return (ignoreCase ? sizeOf(rest) < sizeOf(set) : negated.length < listed.length) ? negated : listed;
}

/** The alternatives of a trie over what follows the first `depth` code points, which all of `strings` share. */
function branches(strings: readonly (readonly number[])[], depth: number, backward: boolean): string[] {
  const byNext = new Map<number, (readonly number[])[]>();
  for (const points of strings) if (depth < points.length) memo(byNext, points[depth]!, () => []).push(points);

  const byTail = new Map<string, Range[]>();
  for (const [next, group] of [...byNext].sort(([a], [b]) => a - b)) {
    const rest = branches(group, depth + 1, backward);
    const mayStop = rest.length > 0 && group.some(({ length }) => length === depth + 1);
    const isAtom = rest.length === 1 && group.every(({ length }) => length <= depth + 2);
    const tail = rest.length > 1 || (mayStop && !isAtom) ? `(?:${rest.join("|")})` : (rest[0] ?? "");
    // A greedy `?` tries the longer string first.
    memo(byTail, mayStop ? `${tail}?` : tail, () => []).push([next, next]);
  }
  return [...byTail].map(([tail, heads]) => {
    const head = heads.length === 1 ? printPoint(heads[0]![0]) : `[${printRanges(charSet(heads).ranges)}]`;
    return backward ? tail + head : head + tail;
  });
}

/** One atom for the flag `u` that tries the set's members from the longest to the shortest. */
export function printSet(set: CharSet, { ignoreCase, backward }: Place): string {
  if (set.strings.size === 0) return printClass(set, ignoreCase);
  const strings = [...set.strings.values()].map((points) => (backward ? points.toReversed() : points));
  const alternatives = branches(strings, 0, backward);
  if (set.ranges.length > 0) alternatives.push(printClass(set, ignoreCase));
  if (set.strings.has("")) alternatives.push("");
  return `(?:${alternatives.join("|")})`;
}
