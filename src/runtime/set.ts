import { hex } from "./numbers.ts";
import { eachRun } from "./table.ts";

export type Ranges = readonly (readonly [first: number, last: number])[];

export function rangesOf(packed: string): Ranges {
  const ranges: (readonly [number, number])[] = [];
  eachRun(packed, (start, end, slot) => slot && ranges.push(Object.freeze([start, end - 1] as const)));
  return Object.freeze(ranges);
}

/** With braces, a lead and a trail surrogate that stand side by side stay two code points. */
export function escapePoint(codePoint: number): string {
  return `\\u{${hex(codePoint)}}`;
}

export function classOf(ranges: Ranges): string {
  return `[${ranges.map(([first, last]) => escapePoint(first) + (first < last ? `-${escapePoint(last)}` : "")).join("")}]`;
}

export function regexOf(ranges: Ranges): RegExp {
  return new RegExp(classOf(ranges), "u");
}
