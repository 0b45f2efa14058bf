import { hex } from "./points.ts";
import { eachRun, type Slots } from "./table.ts";

export type Value = string | readonly string[];

export interface Entry {
  range?: string;
  codePoint?: string;
  sequence?: string[];
  value: Value;
}

export function entry(first: number, last: number, value: Value): Entry {
  return first < last ? { range: `${hex(first)}..${hex(last)}`, value } : { codePoint: hex(first), value };
}

/** `width` is the number of code points in one place of the table. */
export function tableEntries(index: Slots, blocks: Slots, values: readonly Value[], width = 1): Entry[] {
  const entries: Entry[] = [];
  eachRun(index, blocks, (first, last, slot) =>
    entries.push(entry(first * width, (last + 1) * width - 1, values[slot]!)),
  );
  return entries;
}
