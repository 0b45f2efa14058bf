import { hex } from "./numbers.ts";
import { eachRun } from "./table.ts";

export type Value = string | readonly string[];

export interface Entry {
  range?: string;
  codePoint?: string;
  sequence?: string[];
  value: Value;
}

function entry(first: number, last: number, value: Value): Entry {
  return first < last ? { range: `${hex(first)}..${hex(last)}`, value } : { codePoint: hex(first), value };
}

export function entriesByRun(packed: string, values: readonly Value[]): Entry[] {
  const entries: Entry[] = [];
  eachRun(packed, (start, end, slot) => slot && entries.push(entry(start, end - 1, values[slot]!)));
  return entries;
}

/** For tables in which one slot stands for many values, such as "the code point plus 32". */
export function entriesByPoint<T>(
  packed: string,
  stored: readonly T[],
  valueOf: (stored: T, codePoint: number) => Value,
): Entry[] {
  const runs: [first: number, last: number, value: Value][] = [];
  eachRun(packed, (start, end, slot) => {
    for (let codePoint = start; slot && codePoint < end; codePoint++) {
      const value = valueOf(stored[slot]!, codePoint);
      const previous = runs[runs.length - 1];
      if (previous?.[1] === codePoint - 1 && `${previous[2]}` === `${value}`) previous[1]++;
      else runs.push([codePoint, codePoint, value]);
    }
  });
  return runs.map((run) => entry(...run));
}

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** A default export. Its `extras` are made on first use and are not enumerable, which keeps them out of its JSON. */
export function property(fields: object, extras: Record<string, () => unknown>): object {
  for (const [name, get] of Object.entries(extras)) Object.defineProperty(fields, name, { get });
  return fields;
}
