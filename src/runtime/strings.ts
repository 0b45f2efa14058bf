// A set of strings: its single code points as ranges, and its sequences.
import { textOf } from "./sequences.ts";
import { classOf, escapePoint, type Ranges } from "./set.ts";

export function stringsOf(ranges: Ranges, sequences: number[][]): readonly string[] {
  const strings = new Set<string>();
  for (const [first, last] of ranges) {
    for (let codePoint = first; codePoint <= last; codePoint++) strings.add(textOf([codePoint]));
  }
  for (const sequence of sequences) strings.add(textOf(sequence));
  return Object.freeze(Array.from(strings));
}

export function stringsTester(strings: () => readonly string[]): (text: string) => boolean {
  let members: Set<string> | undefined;
  return (text) => (members || (members = new Set(strings()))).has(text);
}

/** The alternatives for what follows the first `depth` code points, which all of `sequences` share. */
function branches(sequences: number[][], depth: number): string[] {
  const byNext = new Map<number, number[][]>();
  for (const sequence of sequences) {
    const next = sequence[depth];
    if (next === undefined) continue;
    if (!byNext.has(next)) byNext.set(next, []);
    byNext.get(next)!.push(sequence);
  }
  return Array.from(byNext, ([next, group]) => {
    const rest = branches(group, depth + 1);
    // Stopping here comes last, so that the longest match wins.
    if (group.some((sequence) => sequence.length === depth + 1)) rest.push("");
    return escapePoint(next) + (rest.length > 1 ? `(?:${rest.join("|")})` : rest[0]);
  });
}

export function stringsRegex(ranges: Ranges, sequences: number[][]): RegExp {
  return new RegExp(`(?:${branches(sequences, 0).concat(classOf(ranges)).join("|")})`, "u");
}
