import type { Entry, Value } from "./entries.ts";
import { hex, readNumbers } from "./numbers.ts";
import { classOf, escapePoint, rangesOf } from "./set.ts";

function readSequences(packed: string): number[][] {
  const numbers = readNumbers(packed);
  const sequences: number[][] = [];
  for (let at = 0; at < numbers.length;) sequences.push(numbers.slice(at + 1, (at += numbers[at]! + 1)));
  return sequences;
}

function textOf(sequence: number[]): string {
  return String.fromCodePoint(...sequence);
}

/** Without `values`, each is `"Y"`. */
export function sequenceEntries(packed: string, values?: Value[]): Entry[] {
  return readSequences(packed).map((sequence, at) => ({ sequence: sequence.map(hex), value: values?.[at] ?? "Y" }));
}

export function sequenceGetter(packed: string, values: Value[]): (text: string) => Value | undefined {
  const byText = new Map(
    readSequences(packed)
      .map((sequence, at) => [textOf(sequence), values[at]] as const)
      .reverse(),
  );
  return (text) => byText.get(text);
}

export function stringsOf(points: string, sequences: string): readonly string[] {
  const strings = new Set<string>();
  for (const [first, last] of rangesOf(points)) {
    for (let codePoint = first; codePoint <= last; codePoint++) strings.add(textOf([codePoint]));
  }
  for (const sequence of readSequences(sequences)) strings.add(textOf(sequence));
  return Object.freeze([...strings]);
}

export function stringsHas(strings: () => readonly string[]): (text: string) => boolean {
  let members: Set<string> | undefined;
  return (text) => (members ??= new Set(strings())).has(text);
}

export function stringsRegex(points: string, sequences: string): RegExp {
  const longestFirst = readSequences(sequences).sort((a, b) => b.length - a.length);
  const choices = longestFirst.map((sequence) => sequence.map(escapePoint).join(""));
  return new RegExp(`(?:${[...choices, classOf(rangesOf(points))].join("|")})`, "u");
}
