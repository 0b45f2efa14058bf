import type { Entry, Value } from "./entries.ts";
import { readNumbers } from "./numbers.ts";
import { hex } from "./points.ts";

/**
 * Reads lists of integers. From the front, the numbers give each list's length. From the back they give each member as
 * its difference, zigzag-coded, from the same member of the latest list of that length.
 */
export function readSequences(packed: string): number[][] {
  const numbers = readNumbers(packed);
  const latest: number[][] = [];
  const sequences: number[][] = [];
  for (let at = 0; at < numbers.length; at++) {
    const length = numbers[at]!;
    const before = latest[length];
    const sequence: number[] = [];
    for (let member = 0; member < length; member++) {
      const zigzag = numbers.pop()!;
      sequence.push((before ? before[member]! : 0) + ((zigzag >> 1) ^ -(zigzag & 1)));
    }
    sequences.push((latest[length] = sequence));
  }
  return sequences;
}

export function textOf(sequence: number[]): string {
  return String.fromCodePoint(...sequence);
}

/** Without `values`, each is `"Y"`. */
export function sequenceEntries(sequences: number[][], values?: Value[]): Entry[] {
  return sequences.map((sequence, at) => ({ sequence: sequence.map(hex), value: values ? values[at]! : "Y" }));
}

/** A sequence with several entries gives the value of its first. */
export function sequenceGetter(sequences: number[][], values: Value[]): (text: string) => Value | undefined {
  const byText = new Map(sequences.map((sequence, at) => [textOf(sequence), values[at]] as const).reverse());
  return (text) => byText.get(text);
}
